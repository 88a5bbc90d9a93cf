/* The path and the host that a backend gets. */
#ifndef GWHOST_REQUEST_REWRITE_H
#define GWHOST_REQUEST_REWRITE_H

#include "request/router.h"

struct forwarded {
    const char *path, *host;
};

/* What the rewrites make of the request for one backend of the chosen rule. Both are NULL unless it is one of HTTP. */
struct forwarded routing_sent(struct arena *arena, const struct request *request, const struct routing_result *result,
                              const struct backend *backend);

/* Both are NULL unless the request is one of HTTP, reaches backends, and arrives at all of them in one known form. */
struct forwarded routing_forwarded(struct arena *arena, const struct request *request,
                                   const struct routing_result *result);

#endif
