/* Listeners that the API server accepts but their controller, or every controller, refuses. */
#ifndef GWHOST_TOPOLOGY_UNSUPPORTED_LISTENERS_H
#define GWHOST_TOPOLOGY_UNSUPPORTED_LISTENERS_H

#include "base/diagnostic.h"
#include "topology/topology.h"
#include "topology/traefik_entry_points.h"

/*
 * Each sets `reason` and `unsupported` if the listener is refused, unless a current status accepts it. The first checks
 * the protocol and port. The second is for a listener that terminates TLS.
 */
void listener_check_port(struct listener *listener, const struct entry_points *entry_points, struct arena *arena);
void listener_check_tls(struct listener *listener, struct arena *arena);

/* Whether a certificateRef names a kind that certainly holds no certificate and key. Other projects' kinds may. */
bool reference_lacks_certificate(const struct reference *reference);

struct diagnostic explain_certificate_kind(struct arena *arena, const struct listener *listener,
                                           const struct reference *reference);

/* The annotation from which GKE takes the certificates of the listener's Gateway, or NULL. */
const struct pair *listener_certificate_map(const struct listener *listener);

/* Whether its protocol is an implementation's own: it has a domain prefix, or its controller is known to define it. */
bool listener_protocol_is_own(const struct listener *listener);

/* How clients of an HTTPS listener are validated, or NULL if they are not. */
const struct client_validation *listener_validation(const struct listener *listener);

#endif
