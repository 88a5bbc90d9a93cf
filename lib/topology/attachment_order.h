/* The order in which every tool lists attachments. */
#ifndef GWHOST_TOPOLOGY_ATTACHMENT_ORDER_H
#define GWHOST_TOPOLOGY_ATTACHMENT_ORDER_H

#include "topology/topology.h"

typedef VECTOR(const struct attachment *) attachment_vector;

/* By hostname, parent, listener, Route and cluster. */
void attachments_sort(attachment_vector *attachments);

/* For a loop over many that are sorted, and so scattered in memory: has a later one fetched into the cache. */
static inline void attachments_prefetch(const attachment_vector *attachments, size_t index)
{
    enum { AHEAD = 16 };
    if (index + AHEAD >= attachments->count)
        return;
    const struct attachment *nearer = attachments->items[index + AHEAD / 2];
    __builtin_prefetch(attachments->items[index + AHEAD]);
    __builtin_prefetch(nearer->hostname.text);
    __builtin_prefetch(nearer->route);
    __builtin_prefetch(attachments->items[index + AHEAD / 4]->route->object.id);
}

#endif
