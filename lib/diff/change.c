#include "diff/change.h"

#include "base/text.h"

const char *const change_names[] = {"lost", "gained", "moved", "changed", "undecided", "record", "certificate", NULL};

struct reply change_reply(const struct change *change, enum side side, struct arena *arena)
{
    return version_reply(&change->versions[side], arena, &change->example, change->places[side], true);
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

void change_describe(const struct change *change, struct buffer *text, text_quoter *quote)
{
    /* Before the old answer and the new; NULL where that one says nothing. */
    static const char *const phrases[][SIDES] = {
        [CHANGE_LOST] = {" is no longer served by ", ", and gets "},
        [CHANGE_GAINED] = {NULL, " is newly served by "},
        [CHANGE_MOVED] = {" moves from ", " to "},
        [CHANGE_CHANGED] = {" changes from ", " to "},
        [CHANGE_UNDECIDED] = {" may change from ", " to "},
    };
    if (change->hostname) {
        quote(text, change->hostname);
        if (change->hostnames.count > 1)
            buffer_format(text, ", like %zu more hostname%s,", change->hostnames.count - 1,
                          text_plural(change->hostnames.count - 1));
        buffer_add(text, change->requests ? " (" : "");
    }
    if (change->requests)
        quote(text, change->requests);
    buffer_add(text, change->hostname ? change->requests ? ")" : "" : change->requests ? "" : "some request");
    for (size_t side = !phrases[change->kind][SIDE_OLD]; change->answers[0] && side < SIDES; side++) {
        buffer_add(text, phrases[change->kind][side]);
        quote(text, change->answers[side]);
    }
    buffer_add(text, change->answers[0] ? "" : " may change");
    if (change->uncertainty) {
        buffer_add(text, change->answers[0] ? ", but " : ", since ");
        quote(text, change->uncertainty);
    }
}

void cause_describe(const struct cause *cause, struct buffer *text, text_quoter *quote)
{
    quote(text, cause->subject);
    buffer_format(text, " %s%s", cause->verb, cause->detail ? ": " : "");
    if (cause->detail)
        quote(text, cause->detail);
}

const char *change_message(const struct change *change, struct arena *arena)
{
    struct buffer text = {0};
    change_describe(change, &text, buffer_add);
    buffer_add(&text, "; ");
    cause_describe(change->cause, &text, buffer_add);
    return buffer_finish(&text, arena);
}
