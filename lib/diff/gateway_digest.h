/*
 * Digests of everything that decides the answers of Gateways: equal digests mean equal answers. Fingerprinted: all that
 * hash_route and hash_parent read, including the numeric values of enums.
 */
#ifndef GWHOST_DIFF_GATEWAY_DIGEST_H
#define GWHOST_DIFF_GATEWAY_DIGEST_H

#include "request/responder.h"

/* For one cluster. Set the first two fields, and leave the rest zero. */
struct gateway_hasher {
    struct router *router;
    const struct topology *topology;
    struct digester digester;
    struct digest *listeners; /* by number; zero until it is needed */
    struct map certificates;  /* by the id of their source */
    struct map guards;        /* security and authentication policies, by the id of their target */
    bool guards_known;
    struct path_index *paths; /* as in struct routing_summary */
    struct arena scratch;
};

struct digest hash_listener(struct gateway_hasher *hasher, const struct listener *listener);

void hash_listener_parts(struct gateway_hasher *hasher, const struct listener *listener,
                         struct digest parts[DIGEST_PARTS]);

/* With all its rules if `rule` is NULL. */
struct digest hash_attachment(struct gateway_hasher *hasher, const struct attachment *attachment,
                              const struct rule *rule);

/* Of the Route's own spec, whatever it attaches to. */
struct digest hash_route(struct gateway_hasher *hasher, const struct route *route);

/* Of all its listeners. */
struct digest hash_parent(struct gateway_hasher *hasher, const struct parent *parent);

/*
 * The access controls ("guards") of a rule, which may be NULL: the CAs for client certificates, and the kinds of the
 * security and authentication policies that target it. NULL if there are none. Fingerprinted.
 */
const char *guards_describe(struct gateway_hasher *hasher, struct arena *arena, const struct listener *listener,
                            const struct route *route, const struct rule *rule);

/* The finished path through a rule, which may be NULL, in the arena. Empty if the hasher has no `paths`. */
request_path attachment_path(struct gateway_hasher *hasher, struct arena *arena, const struct attachment *attachment,
                             const struct rule *rule);

void gateway_hasher_free(struct gateway_hasher *hasher);

#endif
