#include "ingress/suggested_yaml.h"

#include "base/text.h"

const char *yaml_scalar(struct arena *arena, const char *text)
{
    struct buffer quoted = {0};
    bool plain = *text == '/' || (ascii_letter(*text) && strlen(text) > strlen("false"));
    for (const char *next = text; *next; next++)
        plain &= ascii_alphanumeric(*next) || ascii_among(*next, "/.-_");
    if (plain)
        return text;
    buffer_add_byte(&quoted, '"');
    for (; *text; text++) {
        if ((unsigned char)*text < ' ')
            buffer_format(&quoted, "\\x%02x", (unsigned)*text);
        else
            buffer_format(&quoted, ascii_among(*text, "\"\\") ? "\\%c" : "%c", *text);
    }
    buffer_add_byte(&quoted, '"');
    return buffer_finish(&quoted, arena);
}

/* The usual ways to capture all below a prefix, with the number of the group that has it. */
static const struct tail {
    const char *text, *group;
} tails[] = {{"(/|$)(.*)", "$2"}, {"(?:/|$)(.*)", "$1"}, {"($|/)(.*)", "$2"},
             {"/?(.*)", "$1"},    {"/(.*)", "$1"},       {"/(.+)", "$1"}};

static const struct tail *tail_of(struct arena *arena, const char *path, const char **prefix)
{
    for (const struct tail *tail = tails; tail < tails + COUNT_OF(tails); tail++) {
        *prefix = text_ends(path, tail->text) ? arena_text(arena, path, strlen(path) - strlen(tail->text)) : NULL;
        if (*prefix && path_is_literal(*prefix)) {
            *prefix = **prefix ? *prefix : "/";
            return tail;
        }
    }
    return NULL;
}

/* The prefix of a rule that matches everything below it and at most strips it; else NULL. */
static const char *rule_as_prefix(struct arena *arena, const struct server *server, const struct path_rule *rule)
{
    const char *prefix = NULL;
    if (!server->regexes || path_is_literal(rule->path))
        return rule->path;
    return tail_of(arena, rule->path, &prefix) ? prefix : NULL;
}

/* An nginx regex is not anchored at its end, but one in Gateway API usually is. */
static void add_match(struct buffer *text, const struct migration_case *migration, const struct condition *header)
{
    const struct ingress_result *result = migration->result;
    const struct match_spec *match_spec = &result->reply.match_spec;
    struct arena *arena = migration->arena;
    const char *prefix =
        result->found.feature == FEATURE_NONE ? rule_as_prefix(arena, result->found.server, result->rule) : NULL;
    const char *type = match_spec->type == PATH_EXACT ? "Exact" : prefix ? "PathPrefix" : "RegularExpression";
    const char *value = match_spec->type == PATH_EXACT ? match_spec->path
                        : prefix                       ? prefix
                                                       : arena_format(arena, "(?i)(?:%s).*", result->rule->path);
    buffer_format(text, "- matches:\n  - path: {type: %s, value: %s}\n", type, yaml_scalar(arena, value));
    if (!header)
        return;
    buffer_format(text, "    headers:\n    - {name: %s, %svalue: %s}\n", yaml_scalar(arena, header->name),
                  header->regex ? "type: RegularExpression, " : "",
                  yaml_scalar(arena, header->regex ? arena_format(arena, ".*(?:%s).*", header->value) : header->value));
}

/* The value of `path` in a filter. NULL if none can make that of the rule's path. */
static const char *path_modifier(const struct migration_case *migration, const char *target)
{
    struct arena *arena = migration->arena;
    const char *prefix = NULL, *dollar = strchr(target, '$');
    const struct tail *tail = tail_of(arena, migration->result->rule->path, &prefix);
    if (!dollar)
        return arena_format(arena, "{type: ReplaceFullPath, replaceFullPath: %s}",
                            yaml_scalar(arena, *target ? target : "/"));
    if (!tail || migration->result->found.feature != FEATURE_NONE || !text_equal(dollar, tail->group) ||
        dollar == target || dollar[-1] != '/')
        return NULL;
    const char *start = arena_text(arena, target, (size_t)(dollar - target) - (dollar - target > 1));
    return arena_format(arena, "{type: ReplacePrefixMatch, replacePrefixMatch: %s}", yaml_scalar(arena, start));
}

static void add_backend(struct buffer *text, struct arena *arena, const struct upstream *upstream, uint32_t weight)
{
    const struct reference *target = &upstream->written->target;
    buffer_format(text, "  - {name: %s", yaml_scalar(arena, target->name));
    if (upstream->written->resource)
        buffer_format(text, ", group: %s, kind: %s", yaml_scalar(arena, target->group),
                      yaml_scalar(arena, target->kind));
    else
        buffer_add(text, upstream->port ? arena_format(arena, ", port: %u", (unsigned)upstream->port) : ", port: PORT");
    buffer_add(text, weight ? arena_format(arena, ", weight: %u}\n", (unsigned)weight) : "}\n");
}

/* For one test of a canary, or for the requests that pass none. `path` is its modifier, or NULL. */
static void add_rule(struct buffer *text, const struct migration_case *migration, const struct canary_test *test,
                     const char *path)
{
    const struct path_rule *rule = migration->result->rule;
    struct arena *arena = migration->arena;
    const char *host =
        nginx_text(ingress_annotations(migration->router->controller, rule->ingress), NGINX_UPSTREAM_HOST);
    uint32_t weights[2] = {1, 0};
    add_match(text, migration, test ? &test->condition : NULL);
    buffer_add(text, path || host ? "  filters:\n  - type: URLRewrite\n    urlRewrite:\n" : "");
    if (host)
        buffer_format(text, "      hostname: %s\n", yaml_scalar(arena, arena_text(arena, host, strcspn(host, ":"))));
    if (path)
        buffer_format(text, "      path: %s\n", path);
    buffer_add(text, "  backendRefs:\n");
    if (rule->canary)
        canary_weights(rule->canary, test ? test->feature : FEATURE_NONE, weights);
    if (weights[0])
        add_backend(text, arena, &rule->upstream, weights[1] ? weights[0] : 0);
    if (rule->canary && weights[1])
        add_backend(text, arena, &rule->canary->upstream, weights[0] ? weights[1] : 0);
}

const char *suggest_rule_yaml(const struct migration_case *migration)
{
    const struct ingress_result *result = migration->result;
    const char *target = rule_rewrite(migration->router->controller, result->rule, result->found.location->path),
               *path = target ? path_modifier(migration, target) : NULL;
    struct canary_test tests[CANARY_TESTS_MAX];
    struct buffer text = {0};
    if (target && !path)
        return NULL;
    for (size_t i = 0, count = result->rule->canary ? canary_tests(result->rule->canary, migration->arena, tests) : 0;
         i < count; i++)
        add_rule(&text, migration, &tests[i], path);
    add_rule(&text, migration, NULL, path);
    return buffer_finish(&text, migration->arena);
}

/* The modifier for the path of a redirect: "" if the path stays, NULL if none can do it. */
static const char *redirect_path(const struct migration_case *migration, const struct url *url)
{
    const struct ingress_result *result = migration->result;
    const char *written = result->feature == FEATURE_REDIRECT && result->annotation ? result->annotation->value : "";
    const char *host = strstr(written, "://"), *path = host ? host + 3 + strcspn(host + 3, "/$") : "";
    if (result->feature == FEATURE_WWW || result->feature == FEATURE_HTTPS || text_ends(written, "$request_uri"))
        return strchr(path, '/') ? NULL : "";
    return url->query && result->feature != FEATURE_SLASH
               ? NULL
               : path_modifier(migration, strchr(path, '$') ? path : url->path);
}

const char *suggest_redirect_yaml(const struct migration_case *migration)
{
    const struct ingress_result *result = migration->result;
    const struct answer *answer = &result->reply.answer;
    struct arena *arena = migration->arena;
    struct buffer text = {0};
    struct url url;
    const char *path = url_parse(arena, answer->location, &url) || !url.scheme ? NULL : redirect_path(migration, &url);
    if (!path || (answer->status != 301 && answer->status != 302 && answer->status != 303 && answer->status < 307))
        return NULL;
    if (result->feature != FEATURE_WWW && result->feature != FEATURE_HTTPS)
        add_match(&text, migration, NULL);
    buffer_format(&text, "%c filters:\n  - type: RequestRedirect\n    requestRedirect:\n", text.length ? ' ' : '-');
    if (!text_equal(url.scheme, scheme_name(migration->request->scheme)) ||
        (result->feature == FEATURE_REDIRECT && *result->annotation->value != '$'))
        buffer_format(&text, "      scheme: %s\n", url.scheme);
    if (!text_equal(url.host.text, migration->request->host.text))
        buffer_format(&text, "      hostname: %s\n", yaml_scalar(arena, url.host.text));
    if (url.port && result->feature != FEATURE_WWW)
        buffer_format(&text, "      port: %u\n", (unsigned)url.port);
    if (*path)
        buffer_format(&text, "      path: %s\n", path);
    buffer_format(&text, "      statusCode: %u\n", (unsigned)answer->status);
    return buffer_finish(&text, arena);
}
