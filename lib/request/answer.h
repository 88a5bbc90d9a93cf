/* The outcome of a request, in a form that Gateways and Ingress controllers share. */
#ifndef GWHOST_REQUEST_ANSWER_H
#define GWHOST_REQUEST_ANSWER_H

#include "base/buffer.h"
#include "request/router.h"

/* The path and the host that a backend receives. */
struct forwarded {
    const char *path, *host;
};

struct answer_backend {
    struct reference target;
    uint32_t weight;
    uint16_t port; /* 0 if it has none, or it is not known */
    enum backend_state state;
    bool seen;                        /* its Service is in the input */
    struct forwarded sent;            /* after rewrites; both NULL unless the request is HTTP */
    const struct filter_set *filters; /* of its own, or NULL */
};

/* Strings belong to the input or to the arena that the answer was made in. Each may be NULL. */
struct answer {
    enum routing_verdict verdict;
    enum tristate sni_match, host_match;
    const char *cluster, *controller;
    const struct object *gateway;
    const char *parent, *listener, *protocol; /* the first is an id */
    uint16_t port;
    const char *hostname; /* the Route hostname that matched */

    const struct object *route;
    int rule; /* from 0, or -1 */
    struct position source;
    const struct answer_backend *backends;
    size_t backend_count;
    uint16_t status; /* of a redirect */
    const char *location;
    struct forwarded forwarded; /* both NULL unless all backends receive an HTTP request in one known form */
    const char *detail;         /* only if it was asked for */
    bool uncertain;             /* something that is not modelled may change the verdict */
    const char *uncertainty;    /* why the real answer may differ; only query_answer sets it */
};

/* Not for an invalid request. */
struct answer routing_answer(struct router *router, struct arena *arena, const struct request *request,
                             const struct routing_result *result, bool with_detail);

/* Kind/namespace/name:port */
void backend_add_name(struct buffer *text, const struct reference *target, uint16_t port);

#endif
