/* A listener as its Gateway or ListenerSet writes it. */
#ifndef GWHOST_MANIFEST_GATEWAY_LISTENER_H
#define GWHOST_MANIFEST_GATEWAY_LISTENER_H

#include "manifest/decode_selector.h"
#include "manifest/reference.h"

enum protocol { PROTOCOL_HTTP, PROTOCOL_HTTPS, PROTOCOL_TLS, PROTOCOL_TCP, PROTOCOL_UDP, PROTOCOL_OTHER };
enum from { FROM_SAME, FROM_ALL, FROM_SELECTOR, FROM_NONE }; /* the numbers go into stored fingerprints */

/* The "namespaces" of allowedRoutes or allowedListeners. */
struct namespace_rule {
    enum from from;
    struct mark mark; /* of the selector or "from"; else of the place where they would go */
    const struct selector *selector;
};

struct listener_spec {
    const char *name;
    const char *protocol_name;
    struct hostname hostname; /* "*" if unset; as written if `bad_hostname` */
    struct namespace_rule namespaces;
    const struct reference *certificates;
    const struct status_condition *verdict;
    const struct diagnostic *fault; /* why the listener is Invalid, or NULL */
    struct mark mark;               /* of the name */
    struct mark hostname_mark, port_mark, protocol_mark, kinds_mark, tls_mark; /* `mark` for a field that is absent */
    uint32_t certificate_count;
    enum protocol protocol;
    uint32_t carried, allowed; /* a bit for each enum kind: what the protocol carries, and what of that is allowed */
    uint16_t port;             /* 0 if it is a variable */
    bool terminates;           /* TLS */
    bool bad_hostname, bad_kinds;
    bool has_tls, has_references, has_options, miscased; /* the last: its protocol is not in upper case */
};

extern const struct field listener_fields[];

/* Reads spec.listeners, with what status.listeners says about each. */
const struct listener_spec *listeners_decode(struct decoder *decoder, const struct node *list);

/* Reads the "namespaces" of `allowed`; `mark` is where that mapping would go if it is absent. */
struct namespace_rule namespace_rule_decode(struct decoder *decoder, const struct node *allowed, enum from otherwise,
                                            struct mark mark);

/* "HTTPRoute and GRPCRoute", for a set of kinds. */
const char *kinds_describe(struct arena *arena, unsigned kinds);

static inline bool protocol_has_hostnames(enum protocol protocol)
{
    return protocol <= PROTOCOL_TLS;
}

static inline bool protocol_has_sni(enum protocol protocol)
{
    return protocol == PROTOCOL_HTTPS || protocol == PROTOCOL_TLS;
}

#endif
