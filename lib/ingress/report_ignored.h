/* Reports the parts of the Ingresses that no answer uses. */
#ifndef GWHOST_INGRESS_REPORT_IGNORED_H
#define GWHOST_INGRESS_REPORT_IGNORED_H

#include "ingress/controller.h"

/* Notes tuning annotations and, with `charts`, Ingresses in chart values. Warns of an unused --ingress-class. */
void ingresses_report_ignored(const struct fleet *fleet, const struct ingress_options *options, bool charts,
                              struct arena *arena, diagnostic_vector *diagnostics);

#endif
