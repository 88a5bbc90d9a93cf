#include "request/match.h"

#include "base/buffer.h"
#include "base/text.h"

size_t prefix_length(const char *prefix)
{
    size_t length = strlen(prefix);
    while (length && prefix[length - 1] == '/')
        length--;
    return length;
}

struct flavour regex_flavour(const struct controller_quirks *quirks, bool path)
{
    enum regex_dialect dialect = has_quirk(quirks, USES_RE2)            ? DIALECT_RE2
                                 : path && has_quirk(quirks, USES_PCRE) ? DIALECT_PCRE
                                                                        : DIALECT_ANY;
    if (has_quirk(quirks, path ? PATH_UNANCHORED : VALUES_UNANCHORED))
        return (struct flavour){dialect, ANCHORED_NEITHER};
    return (struct flavour){dialect,
                            path && has_quirk(quirks, PATH_ANCHORED_AT_START) ? ANCHORED_START : ANCHORED_BOTH};
}

/* The service and the method of a gRPC call are parts of a path, and each must match in full. */
static struct flavour flavour_for(const struct candidate *candidate, const char *pattern)
{
    const struct match *match = candidate->match;
    bool path = pattern == match->path || pattern == match->method;
    struct flavour flavour = regex_flavour(listener_quirks(candidate->attachment->listener), path);
    flavour.anchoring = path && candidate_is_grpc(candidate) ? ANCHORED_BOTH : flavour.anchoring;
    return flavour;
}

static bool value_matches(struct matcher *matcher, const struct candidate *candidate, bool regex, const char *wanted,
                          const char *value)
{
    if (!value || !regex)
        return value && text_equal(wanted, value);
    const char *problem = NULL;
    enum regex_result result =
        regex_match(&matcher->regexes, matcher->arena, flavour_for(candidate, wanted), wanted, value, &problem);
    const struct object *route = &candidate->attachment->route->object;
    if (problem)
        diagnostic_add(matcher->diagnostics, matcher->arena,
                       (struct diagnostic){.position = object_position(route, candidate->match->mark),
                                           .outcome = "it counts as not matching",
                                           .fix = "correct or simplify it",
                                           .level = LEVEL_WARNING},
                       "%s: the regex \"%s\" %s", route->id, wanted, problem);
    return result == REGEX_MATCH;
}

static bool path_matches(struct matcher *matcher, const struct candidate *candidate, const char *path)
{
    const struct match *match = candidate->match;
    if (match->type != PATH_PREFIX)
        return value_matches(matcher, candidate, match->type == PATH_REGEX, match->path, path);
    size_t length = prefix_length(match->path);
    return match->path[0] == '/' && strncmp(path, match->path, length) == 0 && (!path[length] || path[length] == '/');
}

/* A gRPC call has the path /SERVICE/METHOD. */
static bool grpc_call_matches(struct matcher *matcher, const struct candidate *candidate, const char *path)
{
    const struct match *match = candidate->match;
    const char *slash = strchr(path + 1, '/');
    bool regex = match->type == PATH_REGEX;
    if (!match->path && !match->method)
        return true;
    if (!slash || strchr(slash + 1, '/'))
        return false;
    const char *service = arena_text(&matcher->scratch, path + 1, (size_t)(slash - path - 1));
    return (!match->path ||
            value_matches(matcher, candidate, regex, match->path + (!regex && match->path[0] == '.'), service)) &&
           (!match->method || value_matches(matcher, candidate, regex, match->method, slash + 1));
}

static bool compiles(struct matcher *matcher, const struct candidate *candidate, const char *pattern)
{
    return !pattern ||
           regex_compiles(&matcher->regexes, matcher->arena, flavour_for(candidate, pattern).dialect, pattern);
}

static bool rule_dropped(struct matcher *matcher, const struct candidate *candidate)
{
    const struct controller_quirks *quirks = listener_quirks(candidate->attachment->listener);
    if (!has_quirk(quirks, BAD_REGEX_DROPS_RULE) || candidate_is_grpc(candidate))
        return false;
    enum regex_dialect dialect = has_quirk(quirks, USES_RE2) ? DIALECT_RE2 : DIALECT_ANY;
    const struct rule *rule = candidate->rule;
    for (const struct match *match = rule->matches; match < rule->matches + rule->match_count; match++)
        if (match->type == PATH_REGEX && !regex_compiles(&matcher->regexes, matcher->arena, dialect, match->path))
            return true;
    return false;
}

struct miss matcher_test(struct matcher *matcher, const struct candidate *candidate, const struct request *request)
{
    const struct match *match = candidate->match;
    bool grpc = candidate_is_grpc(candidate);
    arena_reset(&matcher->scratch);
    if (!(grpc ? grpc_call_matches : path_matches)(matcher, candidate, request->path))
        return (struct miss){MISS_PATH, NULL};
    if (!grpc && match->method && !text_equal(match->method, request->method))
        return (struct miss){MISS_METHOD, NULL};
    for (size_t i = 0; i < match->headers.count; i++) {
        const struct condition *header = &match->headers.items[i];
        if (!value_matches(matcher, candidate, header->regex, header->value, request_header(request, header->name)))
            return (struct miss){MISS_HEADER, header};
    }
    for (size_t i = 0; i < match->parameters.count; i++) {
        const struct condition *parameter = &match->parameters.items[i];
        if (!value_matches(matcher, candidate, parameter->regex, parameter->value,
                           request_parameter(&matcher->scratch, request, parameter->name)))
            return (struct miss){MISS_PARAMETER, parameter};
    }
    return (struct miss){rule_dropped(matcher, candidate) ? MISS_DROPPED : MISS_NONE, NULL};
}

static bool conditions_compile(struct matcher *matcher, const struct candidate *candidate, struct conditions conditions)
{
    for (size_t i = 0; i < conditions.count; i++)
        if (conditions.items[i].regex && !compiles(matcher, candidate, conditions.items[i].value))
            return false;
    return true;
}

bool matcher_compiles(struct matcher *matcher, const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    if (match->type == PATH_REGEX && (!compiles(matcher, candidate, match->path) ||
                                      (candidate_is_grpc(candidate) && !compiles(matcher, candidate, match->method))))
        return false;
    return conditions_compile(matcher, candidate, match->headers) &&
           conditions_compile(matcher, candidate, match->parameters);
}

void matcher_free(struct matcher *matcher)
{
    regex_cache_free(&matcher->regexes);
    arena_free(&matcher->scratch);
}

static void describe_conditions(struct buffer *text, const char *kind, struct conditions conditions)
{
    for (size_t i = 0; i < conditions.count; i++)
        buffer_format(text, ", %s %s%s%s", kind, conditions.items[i].name, conditions.items[i].regex ? "~" : "=",
                      conditions.items[i].value);
}

const char *match_describe(struct arena *arena, const struct candidate *candidate)
{
    static const char *const types[] = {
        [PATH_PREFIX] = "PathPrefix", [PATH_EXACT] = "Exact", [PATH_REGEX] = "RegularExpression"};
    const struct match *match = candidate->match;
    struct buffer text = {0};
    if (candidate_is_grpc(candidate)) {
        buffer_format(&text, "service %s, method %s", match->path ? match->path : "any",
                      match->method ? match->method : "any");
    } else {
        buffer_format(&text, "%s %s", types[match->type], match->path);
        if (match->method)
            buffer_format(&text, ", method %s", match->method);
    }
    describe_conditions(&text, "header", match->headers);
    describe_conditions(&text, "query", match->parameters);
    return buffer_finish(&text, arena);
}
