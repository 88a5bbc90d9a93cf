/* Digests of what decides the answers of Gateways: equal digests mean equal answers. */
#ifndef GWHOST_DIFF_GATEWAY_DIGEST_H
#define GWHOST_DIFF_GATEWAY_DIGEST_H

#include "request/responder.h"

/* For one cluster. Set the first two, and leave the rest zero. */
struct gateway_hasher {
    struct router *router;
    const struct topology *topology;
    struct digester digester;
    struct digest *listeners; /* by number; zero until it is needed */
    struct map certificates;  /* by the id of their source */
    struct map guards;        /* policies of authentication, by the id of their target */
    bool guards_known;
};

struct digest hash_listener(struct gateway_hasher *hasher, const struct listener *listener);

void hash_listener_parts(struct gateway_hasher *hasher, const struct listener *listener,
                         struct digest parts[DIGEST_PARTS]);

/* With all its rules if `rule` is NULL. */
struct digest hash_attachment(struct gateway_hasher *hasher, const struct attachment *attachment,
                              const struct rule *rule);

/* What the Route itself says, whatever it attaches to. */
struct digest hash_route(struct gateway_hasher *hasher, const struct route *route);

/* Of all its listeners. */
struct digest hash_parent(struct gateway_hasher *hasher, const struct parent *parent);

/*
 * What lets only some clients through to a rule, which may be NULL: the validation of their certificates, and the kinds
 * of the policies of security or authentication that target it. NULL if there is nothing.
 */
const char *guards_describe(struct gateway_hasher *hasher, struct arena *arena, const struct listener *listener,
                            const struct route *route, const struct rule *rule);

void gateway_hasher_free(struct gateway_hasher *hasher);

#endif
