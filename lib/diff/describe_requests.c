#include "diff/describe_requests.h"

#include "base/text.h"

static bool is_narrower(const struct match_spec *a, const struct match_spec *b)
{
    static const int ranks[] = {[PATH_PREFIX] = 0, [PATH_REGEX] = 1, [PATH_EXACT] = 2};
    if (!a->path || !b->path)
        return a->path != NULL;
    return a->type != b->type ? ranks[a->type] > ranks[b->type]
                              : strlen(a->path) > strlen(b->path) || (!b->description && a->description &&
                                                                      *a->description && text_equal(a->path, b->path));
}

static void add_conditions(struct buffer *text, const char *kind, struct conditions own, struct conditions listed)
{
    for (size_t i = 0; i < own.count; i++) {
        bool repeated = false;
        for (size_t j = 0; j < listed.count; j++)
            repeated |= text_equal(own.items[i].name, listed.items[j].name) &&
                        text_equal(own.items[i].value, listed.items[j].value);
        if (!repeated)
            buffer_format(text, ", %s %s%s%s", kind, own.items[i].name, own.items[i].regex ? "~" : "=",
                          own.items[i].value);
    }
}

const char *describe_matches(struct arena *arena, const struct match_spec *old, const struct match_spec *new,
                             const struct request *example)
{
    static const char *const types[] = {
        [PATH_PREFIX] = "PathPrefix", [PATH_EXACT] = "Exact", [PATH_REGEX] = "RegularExpression"};
    const struct match_spec *narrower = is_narrower(new, old) ? new : old, *other = narrower == new ? old : new;
    struct buffer text = {0};
    if (!narrower->path || !request_is_http(example))
        return "";
    if (narrower->description && *narrower->description)
        buffer_add(&text, narrower->description);
    else
        buffer_format(&text, "%s %s", types[narrower->type], narrower->path);
    if (narrower->type == PATH_REGEX && !narrower->description && other->path && !text_equal(other->path, "/") &&
        !text_equal(other->path, narrower->path))
        buffer_format(&text, " within %s", other->path);
    if (strstr(example->path, "//"))
        buffer_add(&text, " with a double slash");
    if (example->query && !old->parameters.count && !new->parameters.count)
        buffer_add(&text, " with a query");
    if (old->method || new->method)
        buffer_format(&text, ", method %s", old->method ? old->method : new->method);
    add_conditions(&text, "header", old->headers, (struct conditions){0});
    add_conditions(&text, "header", new->headers, old->headers);
    add_conditions(&text, "query", old->parameters, (struct conditions){0});
    add_conditions(&text, "query", new->parameters, old->parameters);
    return buffer_finish(&text, arena);
}

const char *describe_scheme_port(struct arena *arena, const struct divergence *divergence)
{
    const struct request *example = &divergence->example;
    const char *span = request_is_stream(example)            ? ""
                       : divergence->spans == SPAN_ONE_LABEL ? " (one label)"
                       : divergence->spans == SPAN_DEEPER    ? " (several labels)"
                       : divergence->spans == SPAN_ADDRESS   ? " (by IP address)"
                                                             : "";
    if (example->port == scheme_default_port(example->scheme))
        return *span ? arena_format(arena, "%s%s", scheme_name(example->scheme), span) : scheme_name(example->scheme);
    return arena_format(arena, "%s:%u%s", scheme_name(example->scheme), (unsigned)example->port, span);
}
