#include "request/redirect.h"

#include "base/text.h"

enum { HTTP_PORT = 80, HTTPS_PORT = 443 };

const char *path_replaced(struct arena *arena, const struct new_path *replacement, const struct match *match,
                          const char *path)
{
    if (replacement->full_path)
        path = replacement->full_path;
    else if (replacement->prefix && match && match->type == PATH_PREFIX)
        path = arena_format(arena, "%.*s%s", (int)prefix_length(replacement->prefix), replacement->prefix,
                            path + prefix_length(match->path));
    return *path == '/' ? path : arena_format(arena, "/%s", path);
}

struct redirect_location redirect_target(struct arena *arena, const struct candidate *candidate,
                                         const struct request *request)
{
    const struct redirect *redirect = candidate->rule->redirect;
    const struct listener_spec *listener = candidate->attachment->listener->spec;
    struct redirect_location location = {
        .secure = redirect->scheme ? text_equal(redirect->scheme, "https") : listener->protocol == PROTOCOL_HTTPS,
        .port = redirect->port,
        .host = redirect->hostname ? redirect->hostname : request->host.text,
        .path = path_replaced(arena, &redirect->path, candidate->match, request->path),
    };
    /* A new scheme brings its well-known port; without one, the listener's port stays. */
    if (!location.port)
        location.port = !redirect->scheme ? candidate->attachment->listener->public_port
                        : location.secure ? HTTPS_PORT
                                          : HTTP_PORT;
    return location;
}

const char *location_text(struct arena *arena, struct redirect_location location, const char *query)
{
    bool usual = location.port == (location.secure ? HTTPS_PORT : HTTP_PORT);
    return ARENA_JOIN(arena, location.secure ? "https://" : "http://", location.host,
                      usual ? "" : arena_format(arena, ":%u", (unsigned)location.port), location.path, query ? "?" : "",
                      query ? query : "");
}
