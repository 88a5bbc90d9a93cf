/* The order in which every tool lists attachments. */
#ifndef GWHOST_TOPOLOGY_ATTACHMENT_ORDER_H
#define GWHOST_TOPOLOGY_ATTACHMENT_ORDER_H

#include "topology/topology.h"

typedef VECTOR(const struct attachment *) attachment_vector;

/* By hostname, parent, listener, Route and cluster. */
void attachments_sort(attachment_vector *attachments);

#endif
