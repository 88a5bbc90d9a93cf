#include "diff/change.h"

#include "diff/compare_replies.h"

const char *const change_names[] = {"lost", "gained", "moved", "changed", "undecided", "record", "certificate", NULL};

struct reply change_reply(const struct change *change, enum side side, struct arena *arena)
{
    struct reply replies[SIDES];
    for (size_t each = 0; each < SIDES; each++)
        replies[each] = version_reply(&change->versions[each], arena, &change->example, change->frontends[each], true);
    replies_try_ties(arena, replies);
    return replies[side];
}

const char *request_url(struct arena *arena, const struct request *request)
{
    struct buffer url = {0};
    buffer_format(&url, "%s://%s", scheme_name(request->scheme), request->host.text);
    if (request->port != scheme_default_port(request->scheme))
        buffer_format(&url, ":%u", (unsigned)request->port);
    if (request_is_http(request))
        buffer_format(&url, "%s%s%s", request->path, request->query ? "?" : "", request->query ? request->query : "");
    return buffer_finish(&url, arena);
}
