/* Listeners that the API server takes, and that their controller, or any, does not serve. */
#ifndef GWHOST_TOPOLOGY_UNSUPPORTED_LISTENERS_H
#define GWHOST_TOPOLOGY_UNSUPPORTED_LISTENERS_H

#include "base/diagnostic.h"
#include "topology/topology.h"
#include "topology/traefik_entry_points.h"

struct unsupported_listener {
    enum reason reason;
    enum rule_id rule;
    struct diagnostic why;
};

/* Both give NULL, or a refusal in the arena. The first is for its protocol or port, the second for one that terminates
 * TLS. */
const struct unsupported_listener *listener_check_port(const struct listener *listener,
                                                       const struct entry_points *entry_points, struct arena *arena);
const struct unsupported_listener *listener_check_tls(const struct listener *listener, struct arena *arena);

/* Whether a certificateRef is to a kind that certainly holds no certificate and key. Other projects' kinds may. */
bool reference_lacks_certificate(const struct reference *reference);

struct diagnostic explain_certificate_kind(struct arena *arena, const struct listener *listener,
                                           const struct reference *reference);

/* The annotation from which GKE takes the certificates of the listener's Gateway, or NULL. */
const struct pair *listener_certificate_map(const struct listener *listener);

/* Whether its protocol has a domain prefix, or is known to be one of its controller's own. */
bool listener_protocol_is_own(const struct listener *listener);

/* How clients of an HTTPS listener are validated, or NULL if they are not. */
const struct client_validation *listener_validation(const struct listener *listener);

#endif
