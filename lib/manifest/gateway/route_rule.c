#include "manifest/gateway/route_rule.h"

#include "base/text.h"
#include "yaml/canonical.h"

enum { CONDITIONS_MAX = 16 };

static const char *const path_types[] = {"PathPrefix", "Exact", "RegularExpression", NULL};
static const char *const value_types[] = {"Exact", "RegularExpression", NULL};
static const char *const methods[] = {"GET",     "HEAD",    "POST",  "PUT",   "DELETE",
                                      "CONNECT", "OPTIONS", "TRACE", "PATCH", NULL};
static const char *const schemes[] = {"http", "https", NULL};
static const char *const statuses[] = {"301", "302", "303", "307", "308", NULL};
static const char *const replacements[] = {"ReplaceFullPath", "ReplacePrefixMatch", NULL};

static const struct field path_fields[] = {
    {"type", SHAPE_TEXT, .choices = path_types},
    {"value", SHAPE_TEXT, .longest = 1024, .wrong_names = "prefix, exact, path, pathPrefix"},
    {0},
};

static const struct field condition_fields[] = {
    {"name", SHAPE_TEXT, .required = true, .pattern = PATTERN_HEADER_NAME},
    {"value", SHAPE_TEXT, .required = true, .longest = 4096},
    {"type", SHAPE_TEXT, .choices = value_types},
    {0},
};

static const struct field parameter_fields[] = {
    {"name", SHAPE_TEXT, .required = true, .pattern = PATTERN_HEADER_NAME},
    {"value", SHAPE_TEXT, .required = true, .longest = 1024},
    {"type", SHAPE_TEXT, .choices = value_types},
    {0},
};

static const struct field http_match_fields[] = {
    {"path", SHAPE_RECORD, .narrows = true, .fields = path_fields, .wrong_names = "uri, prefix"},
    {"headers", SHAPE_RECORD, .list = true, .max_items = CONDITIONS_MAX, .fields = condition_fields},
    {"queryParams", SHAPE_RECORD, .list = true, .max_items = CONDITIONS_MAX, .fields = parameter_fields,
     .wrong_names = "query, params, queryParameters"},
    {"method", SHAPE_TEXT, .choices = methods},
    {0},
};

static const struct field method_fields[] = {
    {"service", SHAPE_TEXT, .longest = 1024},
    {"method", SHAPE_TEXT, .longest = 1024},
    {"type", SHAPE_TEXT, .choices = value_types},
    {0},
};

static const struct field grpc_match_fields[] = {
    {"method", SHAPE_RECORD, .narrows = true, .fields = method_fields, .wrong_names = "service"},
    {"headers", SHAPE_RECORD, .list = true, .max_items = CONDITIONS_MAX, .fields = condition_fields},
    {0},
};

static const struct field replacement_fields[] = {
    {"type", SHAPE_TEXT, .required = true, .choices = replacements},
    {"replaceFullPath", SHAPE_TEXT, .longest = 1024},
    {"replacePrefixMatch", SHAPE_TEXT, .longest = 1024},
    {0},
};

static const struct field redirect_fields[] = {
    {"scheme", SHAPE_TEXT, .choices = schemes},
    {"hostname", SHAPE_HOSTNAME, .wrong_names = "host"},
    {"port", SHAPE_INTEGER, PORT_RANGE},
    {"statusCode", SHAPE_INTEGER, .choices = statuses},
    {"path", SHAPE_PARTIAL, .fields = replacement_fields},
    {0},
};

static const struct field rewrite_fields[] = {
    {"hostname", .shape = SHAPE_HOSTNAME},
    {"path", SHAPE_PARTIAL, .advisory = true, .fields = replacement_fields},
    {0},
};

static const struct field filter_fields[] = {
    {"requestRedirect", SHAPE_PARTIAL, .fields = redirect_fields},
    {"urlRewrite", SHAPE_LAX, .fields = rewrite_fields},
    {0},
};

static const struct field backend_fields[] = {
    REFERENCE_FIELDS,
    {"port", SHAPE_INTEGER, .may_be_variable = true, PORT_RANGE},
    {"weight", SHAPE_INTEGER, .may_be_variable = true, .max = 1000000},
    {"filters", SHAPE_PARTIAL, .list = true, .max_items = 16, .fields = filter_fields},
    {0},
};

#define COMMON_RULE_FIELDS                               \
    {                                                    \
        "backendRefs",                                   \
        SHAPE_PARTIAL,                                   \
        .list = true,                                    \
        .max_items = 16,                                 \
        .fields = backend_fields,                        \
        .wrong_names = "backends"},                      \
    {                                                    \
        "name", SHAPE_TEXT, .pattern = PATTERN_SUBDOMAIN \
    }

const struct field http_rule_fields[] = {
    {"matches", SHAPE_RECORD, .list = true, .max_items = MATCHES_MAX, .narrows = true, .fields = http_match_fields,
     .wrong_names = "match"},
    COMMON_RULE_FIELDS,
    {"filters", SHAPE_PARTIAL, .list = true, .max_items = 16, .fields = filter_fields},
    {.name = "timeouts"},
    {.name = "retry"},
    {.name = "sessionPersistence"},
    {0},
};

const struct field grpc_rule_fields[] = {
    {"matches", SHAPE_RECORD, .list = true, .max_items = MATCHES_MAX, .narrows = true, .fields = grpc_match_fields,
     .wrong_names = "match"},
    COMMON_RULE_FIELDS,
    {"filters", SHAPE_LAX, .list = true, .advisory = true, .max_items = 16},
    {.name = "sessionPersistence"},
    {0},
};

const struct field stream_rule_fields[] = {COMMON_RULE_FIELDS, {0}};

static struct conditions decode_conditions(struct decoder *decoder, const struct node *list, bool fold_case)
{
    struct condition *items = list ? ARENA_NEW(decoder->arena, struct condition, node_length(list)) : NULL;
    size_t count = 0;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *entry = &list->items[i];
        char *name = arena_string(decoder->arena, node_get_text(entry, "name"));
        if (fold_case)
            text_lower(name);
        bool repeated = false;
        for (size_t earlier = 0; earlier < count && earlier < CONDITIONS_MAX; earlier++)
            repeated |= text_equal(items[earlier].name, name);
        if (!repeated)
            items[count++] = (struct condition){name, decoder_text(decoder, entry, "value", ""),
                                                decoder_choice(entry, "type", value_types) != 0};
    }
    return (struct conditions){items, count};
}

/* `node` is NULL for the default match. */
static void decode_match(struct decoder *decoder, const struct node *node, struct match *match)
{
    match->headers = decode_conditions(decoder, node_get(node, "headers"), true);
    if (decoder->object.kind == KIND_GRPC_ROUTE) {
        const struct node *method = node_get(node, "method");
        match->type = decoder_choice(method, "type", value_types) ? PATH_REGEX : PATH_EXACT;
        match->path = decoder_text(decoder, method, "service", NULL);
        match->method = decoder_text(decoder, method, "method", NULL);
        return;
    }
    const struct node *path = node_get(node, "path");
    match->type = (enum path_type)decoder_choice(path, "type", path_types);
    match->path = decoder_text(decoder, path, "value", "/");
    match->method = decoder_text(decoder, node, "method", NULL);
    match->parameters = decode_conditions(decoder, node_get(node, "queryParams"), false);
    if (node_get(path, "value"))
        match->mark = node_key_mark(path, "value");
}

static const char *decode_precise_hostname(struct decoder *decoder, const struct node *filter)
{
    const struct node *node = node_get(filter, "hostname");
    struct hostname name = {0};
    if (node && !decoder_hostname(decoder, node, PROFILE_PRECISE, "it is kept as written", &name))
        return arena_string(decoder->arena, node->text);
    return name.text;
}

static struct new_path decode_new_path(struct decoder *decoder, const struct node *filter)
{
    const struct node *path = node_get(filter, "path");
    bool prefix = text_compare(node_get_text(path, "type"), "ReplacePrefixMatch") == 0;
    const char *key = prefix ? "replacePrefixMatch" : "replaceFullPath", *text = decoder_text(decoder, path, key, NULL);
    return (struct new_path){prefix ? NULL : text, prefix ? text : NULL,
                             text ? node_key_mark(path, key) : filter->mark};
}

static bool sets_host(const struct node *filter)
{
    const struct node *headers = node_get(node_get(filter, "requestHeaderModifier"), "set");
    for (size_t i = 0; i < node_length(headers); i++)
        if (node_get_text(&headers->items[i], "name") &&
            text_equal_folded(node_get_text(&headers->items[i], "name"), "host"))
            return true;
    return false;
}

/* Of each type, the first. */
struct filters {
    struct redirect *redirect;
    struct rewrite *rewrite;
    bool unknown_effect;
    const struct filter_set *others;
};

/* A reference in a filter is to the Route's own namespace. */
static const struct filter_set *decode_other_filters(struct decoder *decoder, const struct node *list)
{
    struct buffer types = {0}, text = {0};
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *filter = &list->items[i], *extension = node_get(filter, "extensionRef");
        if (node_get(filter, "requestRedirect") || node_get(filter, "urlRewrite"))
            continue;
        const char *type = node_get_nonempty(extension, "kind") ? node_get_nonempty(extension, "kind")
                                                                : node_get_nonempty(filter, "type");
        buffer_join(&types, ", ", type ? type : "filter");
        if (node_get_nonempty(extension, "name"))
            buffer_join(&types, " ", node_get_nonempty(extension, "name"));
        if (extension || node_get(filter, "requestMirror") || node_get(filter, "externalAuth"))
            buffer_add(&text, decoder->object.namespace);
        node_add_canonical(&text, filter);
    }
    if (!types.length)
        return NULL;
    struct filter_set set = {buffer_finish(&types, decoder->arena), buffer_finish(&text, decoder->arena)};
    return arena_duplicate(decoder->arena, &set, sizeof set);
}

/* Also checks their hostnames. */
static struct filters decode_filters(struct decoder *decoder, const struct node *holder)
{
    const struct node *list = node_get(holder, "filters");
    bool http = decoder->object.kind == KIND_HTTP_ROUTE;
    struct filters filters = {.others = list && decoder->options->compare ? decode_other_filters(decoder, list) : NULL};
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *filter = &list->items[i], *node = http ? node_get(filter, "requestRedirect") : NULL;
        const struct node *rewrite = http ? node_get(filter, "urlRewrite") : NULL;
        const char *hostname = decode_precise_hostname(decoder, rewrite);
        filters.unknown_effect |= node_get(filter, "extensionRef") || sets_host(filter);
        if (rewrite && !filters.rewrite && decoder->options->rules)
            filters.rewrite =
                arena_duplicate(decoder->arena, &(struct rewrite){hostname, decode_new_path(decoder, rewrite)},
                                sizeof *filters.rewrite);
        if (!node || filters.redirect)
            continue;
        struct redirect *redirect = filters.redirect = ARENA_NEW(decoder->arena, struct redirect, 1);
        redirect->mark = node_key_mark(filter, "requestRedirect");
        redirect->scheme = decoder_text(decoder, node, "scheme", NULL);
        redirect->hostname = decode_precise_hostname(decoder, node);
        redirect->port = (uint16_t)decoder_integer(node, "port", 0);
        redirect->status = (uint16_t)decoder_integer(node, "statusCode", 302);
        redirect->path = decode_new_path(decoder, node);
    }
    return filters;
}

/* `backend` is NULL where the rules are only checked. */
static void decode_backend(struct decoder *decoder, const struct node *node, struct backend *backend)
{
    struct filters filters = decode_filters(decoder, node);
    if (backend)
        *backend = (struct backend){reference_decode(decoder, node, "", "Service"),
                                    filters.rewrite,
                                    node_key_mark(node, "port"),
                                    (uint32_t)decoder_integer(node, "weight", 1),
                                    (uint16_t)decoder_integer(node, "port", 0),
                                    filters.unknown_effect,
                                    filters.others};
}

static void decode_rule(struct decoder *decoder, const struct node *node, struct rule *rule)
{
    const struct node *matches = node_get(node, "matches");
    rule->name = decoder_text(decoder, node, "name", NULL);
    rule->mark = node ? node->mark : decoder->object.mark;
    rule->match_count = node_length(matches) ? matches->count : 1;
    struct match *match = ARENA_NEW(decoder->arena, struct match, rule->match_count);
    rule->matches = match;
    for (size_t i = 0; i < rule->match_count; i++) {
        const struct node *written = node_length(matches) ? &matches->items[i] : NULL;
        match[i].mark = written ? written->mark : rule->mark;
        decode_match(decoder, written, &match[i]);
    }
}

const struct rule *rules_decode(struct decoder *decoder, const struct node *list, uint32_t *count)
{
    size_t total = !list && decoder->object.kind == KIND_HTTP_ROUTE ? 1 : node_length(list);
    struct rule *rules = decoder->options->rules ? ARENA_NEW(decoder->arena, struct rule, total) : NULL;
    for (size_t i = 0; i < total; i++) {
        const struct node *node = list ? &list->items[i] : NULL, *backends = node_get(node, "backendRefs");
        struct filters filters = decode_filters(decoder, node);
        struct backend *decoded = rules ? ARENA_NEW(decoder->arena, struct backend, node_length(backends)) : NULL;
        for (size_t backend = 0; backend < node_length(backends); backend++)
            decode_backend(decoder, &backends->items[backend], decoded ? &decoded[backend] : NULL);
        if (!rules)
            continue;
        rules[i] = (struct rule){.backends = decoded,
                                 .redirect = filters.redirect,
                                 .rewrite = filters.rewrite,
                                 .filters = filters.others,
                                 .filtered = filters.unknown_effect,
                                 .backend_count = (uint32_t)node_length(backends)};
        decode_rule(decoder, node, &rules[i]);
    }
    *count = rules ? (uint32_t)total : 0;
    return rules;
}
