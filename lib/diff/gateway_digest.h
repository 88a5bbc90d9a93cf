/* Digests of what decides the answers of Gateways: equal digests mean equal answers. */
#ifndef GWHOST_DIFF_GATEWAY_DIGEST_H
#define GWHOST_DIFF_GATEWAY_DIGEST_H

#include "request/responder.h"

/* For one cluster. Set the first two, and leave the rest zero. */
struct signer {
    struct router *router;
    const struct topology *topology;
    struct digester digester;
    struct digest *listeners; /* by number; zero until it is needed */
    struct map certificates;  /* by the id of their source */
    struct map guards;        /* policies of authentication, by the id of their target */
    bool guards_known;
};

struct digest sign_listener(struct signer *signer, const struct listener *listener);

void sign_listener_facets(struct signer *signer, const struct listener *listener, struct digest facets[FACETS]);

/* With all its rules if `rule` is NULL. */
struct digest sign_attachment(struct signer *signer, const struct attachment *attachment, const struct rule *rule);

/* What the Route itself says, whatever it attaches to. */
struct digest sign_route(struct signer *signer, const struct route *route);

struct digest sign_sketch(struct signer *signer, const struct object *sketch);

/* Of all its listeners. */
struct digest sign_parent(struct signer *signer, const struct parent *parent);

/*
 * What lets only some clients through to a rule, which may be NULL: the validation of their certificates, and the kinds
 * of the policies of security or authentication that target it. NULL if there is nothing.
 */
const char *signer_guards(struct signer *signer, struct arena *arena, const struct listener *listener,
                          const struct route *route, const struct rule *rule);

void signer_free(struct signer *signer);

#endif
