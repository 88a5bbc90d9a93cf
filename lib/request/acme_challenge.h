/*
 * Simulates an HTTP-01 challenge: the Route that cert-manager's solver creates for a name, and the CA's request to port
 * 80 (RFC 8555, section 8.3). Source of the Route: pkg/issuer/acme/http/httproute.go in cert-manager.
 */
#ifndef GWHOST_REQUEST_ACME_CHALLENGE_H
#define GWHOST_REQUEST_ACME_CHALLENGE_H

#include "request/router.h"

#define ACME_PATH "/.well-known/acme-challenge"

/* A higher value got further. */
enum challenge_outcome {
    CHALLENGE_NO_PARENT,
    CHALLENGE_NO_HTTP,        /* the parent has no HTTP listener for the name */
    CHALLENGE_NOT_SELECTED,   /* the sectionName or port does not select `listener` */
    CHALLENGE_NOT_ADMITTED,   /* `listener` does not allow the Route's kind or namespace */
    CHALLENGE_OTHER_PORT,     /* the Route attaches to `listener`, which is not on port 80 */
    CHALLENGE_OTHER_LISTENER, /* it attaches on port 80, but the request goes to `listener` */
    CHALLENGE_OUTRANKED,      /* `winner` takes the request */
    CHALLENGE_REDIRECTED,     /* `winner` redirects the request to `secure` */
    CHALLENGE_UNKNOWN,
    CHALLENGE_ANSWERED,
};

struct challenge {
    enum challenge_outcome outcome;
    const struct parent *parent;
    const struct listener *listener;
    const struct listener *http_listener; /* the listener of the parent's Gateway that gets the request, or NULL */
    const struct listener *secure;        /* the HTTPS listener for the name, if the Route attaches to it */
    struct candidate winner;              /* among the input's Routes at `http_listener`; set only where it matters */
};

/* For one parentRef of the Route, which is created in the namespace of `owner`. `parent` is its admitted target. */
struct challenge challenge_follow(struct router *router, const struct object *owner, struct hostname name,
                                  const struct parent_ref *ref, const struct parent *parent);

/* The listener of the parent's Gateway that gets the request, or NULL. */
const struct listener *challenge_http_listener(const struct parent *parent, struct hostname name);

/* The Route of the input that takes the request there; no attachment if there is none. */
struct candidate challenge_winner(struct router *router, const struct listener *http_listener, struct hostname name);

#endif
