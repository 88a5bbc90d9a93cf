/* Says what of the Ingresses goes into no answer. */
#ifndef GWHOST_INGRESS_REPORT_IGNORED_H
#define GWHOST_INGRESS_REPORT_IGNORED_H

#include "ingress/controller.h"

/* A note on annotations that only tune, a warning for a class that nothing has, and with `charts` a note on Ingresses
 * in values. */
void ingresses_report_unread(const struct fleet *fleet, const struct ingress_options *options, bool charts,
                             struct arena *arena, diagnostic_vector *diagnostics);

#endif
