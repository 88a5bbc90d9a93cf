/* Implements struct responder for the Gateways of one cluster. */
#ifndef GWHOST_DIFF_GATEWAY_RESPONDER_H
#define GWHOST_DIFF_GATEWAY_RESPONDER_H

#include "request/responder.h"

/* The cluster must have been loaded with `rules` and `compare`. The responder is in the arena. */
struct responder *gateway_responder_new(const struct fleet *fleet, const struct topology *topology,
                                        enum sni_mode sni_mode, bool no_isolation, struct arena *arena,
                                        diagnostic_vector *diagnostics);

#endif
