/* The Location that a RequestRedirect filter sends. */
#ifndef GWHOST_REQUEST_REDIRECT_H
#define GWHOST_REQUEST_REDIRECT_H

#include "request/match.h"

struct redirect_location {
    bool secure;
    uint16_t port;
    const char *host, *path;
};

/* The path after a redirect or a rewrite, for a request that matched `match`, which may be NULL. */
const char *path_replaced(struct arena *arena, const struct new_path *replacement, const struct match *match,
                          const char *path);

/* For a candidate whose rule has a redirect. Strings are in the arena or belong to the arguments. */
struct redirect_location redirect_target(struct arena *arena, const struct candidate *candidate,
                                         const struct request *request);

/* As a URL, without the scheme's default port. `query` may be NULL. */
const char *location_text(struct arena *arena, struct redirect_location location, const char *query);

#endif
