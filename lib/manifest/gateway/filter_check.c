/* From the x-kubernetes-validations of HTTPRouteRule, HTTPRouteFilter, HTTPPathModifier and the gRPC types. */
#include "manifest/gateway/crd_checks.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/gateway/crd_errors.h"

enum filter_type {
    FILTER_REQUEST_HEADERS,
    FILTER_RESPONSE_HEADERS,
    FILTER_MIRROR,
    FILTER_EXTENSION,
    FILTER_REDIRECT,
    FILTER_REWRITE,
    FILTER_CORS,
    FILTER_EXTERNAL_AUTH,
    FILTER_UNKNOWN,
};

static const struct {
    const char *name, *field;
    bool grpc, repeatable;
    enum api_feature feature;
} types[] = {
    [FILTER_REQUEST_HEADERS] = {"RequestHeaderModifier", "requestHeaderModifier", .grpc = true},
    [FILTER_RESPONSE_HEADERS] = {"ResponseHeaderModifier", "responseHeaderModifier", .grpc = true},
    [FILTER_MIRROR] = {"RequestMirror", "requestMirror", .grpc = true, .repeatable = true},
    [FILTER_EXTENSION] = {"ExtensionRef", "extensionRef", .grpc = true, .repeatable = true},
    [FILTER_REDIRECT] = {"RequestRedirect", .field = "requestRedirect"},
    [FILTER_REWRITE] = {"URLRewrite", .field = "urlRewrite"},
    [FILTER_CORS] = {"CORS", "cors", .feature = API_FEATURE_CORS},
    [FILTER_EXTERNAL_AUTH] = {"ExternalAuth", "externalAuth", .repeatable = true, .feature = API_FEATURE_EXTERNAL_AUTH},
};

static bool kind_has_type(const struct decoder *decoder, enum filter_type type)
{
    return types[type].grpc || decoder->object.kind == KIND_HTTP_ROUTE;
}

/* The first type but `except` whose field the filter has. */
static enum filter_type type_by_field(const struct decoder *decoder, const struct node *filter, enum filter_type except)
{
    for (enum filter_type type = 0; type != FILTER_UNKNOWN; type++)
        if (type != except && kind_has_type(decoder, type) && node_get(filter, types[type].field))
            return type;
    return FILTER_UNKNOWN;
}

/* A key that the schema has reported, or that is a variable, may be the one that seems to be missing. */
static bool has_uncertain_key(const struct decoder *decoder, const struct node *mapping)
{
    for (size_t i = 0; i < node_pairs(mapping); i++) {
        const struct node *key = node_key(mapping, i);
        if (!node_is_scalar(key) || variable_find(key->text) || decoder_has_reported(decoder, key->mark))
            return true;
    }
    return false;
}

static void report_unknown_type(struct decoder *decoder, const struct node *filter, const char *name)
{
    enum filter_type meant = type_by_field(decoder, filter, FILTER_UNKNOWN);
    struct spelling spelling = {.word = name};
    struct buffer all = {0};
    for (enum filter_type type = 0; type != FILTER_UNKNOWN; type++)
        if (kind_has_type(decoder, type)) {
            spelling_consider(&spelling, types[type].name);
            buffer_join(&all, ", ", types[type].name);
        }
    const char *best = meant != FILTER_UNKNOWN ? types[meant].name : spelling.best;
    const char *fix = best ? arena_format(decoder->arena, "did you mean %s?", best)
                           : arena_format(decoder->arena, "write one of %s", buffer_text(&all));
    buffer_free(&all);
    crd_error_report(decoder, node_key_mark(filter, "type"), fix, "%s has no filter of type \"%.256s\"",
                     kind_name(decoder->object.kind), name);
}

/* The type as it is written. Reports one that is missing or wrong. */
static enum filter_type read_type(struct decoder *decoder, const struct node *filter)
{
    const char *name = node_get_text(filter, "type");
    for (enum filter_type type = 0; type != FILTER_UNKNOWN; type++)
        if (name && kind_has_type(decoder, type) && text_equal(name, types[type].name))
            return type;
    if (filter->type != NODE_MAPPING || variable_find(name) || has_uncertain_key(decoder, filter))
        return FILTER_UNKNOWN;
    enum filter_type meant = type_by_field(decoder, filter, FILTER_UNKNOWN);
    if (name)
        report_unknown_type(decoder, filter, name);
    else
        crd_error_report(decoder, filter->mark,
                         meant == FILTER_UNKNOWN ? "add type, and the field of that type"
                                                 : arena_format(decoder->arena, "add type: %s", types[meant].name),
                         "a filter has no type");
    return FILTER_UNKNOWN;
}

static void report_missing_field(struct decoder *decoder, const struct node *filter, enum filter_type type)
{
    const char *field = types[type].field;
    struct mark mark = node_key_mark(filter, "type");
    const char *fix = arena_format(decoder->arena, "add %s, with its settings indented under it", field);
    for (size_t i = 0; i < node_pairs(filter); i++) {
        const struct node *key = node_key(filter, i);
        if (!node_is(key, field) && IS_TYPO_OF(key->text, field)) {
            mark = key->mark;
            fix = arena_format(decoder->arena, "write %s for %s", field, key->text);
        }
    }
    crd_error_report(decoder, mark, fix, "a filter of type %s has no %s", types[type].name, field);
}

/* Whether the filter has the field of its type. */
static bool check_fields(struct decoder *decoder, const struct node *filter, enum filter_type type)
{
    bool own = node_get(filter, types[type].field);
    enum filter_type other = own && filter->count == 2 ? FILTER_UNKNOWN : type_by_field(decoder, filter, type);
    if (other != FILTER_UNKNOWN) {
        const char *fix =
            own ? arena_format(decoder->arena, "give it a filter of its own, of type %s", types[other].name)
                : arena_format(decoder->arena, "write type: %s, or %s in place of %s", types[other].name,
                               types[type].field, types[other].field);
        crd_error_report(decoder, node_key_mark(filter, own ? types[other].field : "type"), fix,
                         "a filter of type %s cannot have %s", types[type].name, types[other].field);
    } else if (!own && !has_uncertain_key(decoder, filter)) {
        report_missing_field(decoder, filter, type);
    }
    return own;
}

static void check_new_path(struct decoder *decoder, const struct node *path)
{
    const char *type = node_get_text(path, "type");
    bool prefix = text_compare(type, "ReplacePrefixMatch") == 0;
    if (!prefix && text_compare(type, "ReplaceFullPath") != 0)
        return;
    const char *own = prefix ? "replacePrefixMatch" : "replaceFullPath";
    const char *other = prefix ? "replaceFullPath" : "replacePrefixMatch";
    if (node_get(path, other)) {
        const char *fix = node_get(path, own)
                              ? arena_format(decoder->arena, "keep only %s", own)
                              : arena_format(decoder->arena, "write type: %s, or %s in place of %s",
                                             prefix ? "ReplaceFullPath" : "ReplacePrefixMatch", own, other);
        crd_error_report(decoder, node_key_mark(path, other), fix, "a path of type %s cannot have %s", type, other);
    } else if (!node_get(path, own) && !has_uncertain_key(decoder, path)) {
        crd_error_report(decoder, node_key_mark(path, "type"),
                         arena_format(decoder->arena, "add %s with the new path", own), "a path of type %s has no %s",
                         type, own);
    }
}

static void check_settings(struct decoder *decoder, const struct node *filter, enum filter_type type)
{
    const struct node *settings = node_get(filter, types[type].field);
    if (types[type].feature)
        crd_error_report_some(decoder, types[type].feature, crd_error_at(node_key_mark(filter, "type"), NULL),
                              "a filter has the type %s", types[type].name);
    if (type == FILTER_REDIRECT || type == FILTER_REWRITE)
        check_new_path(decoder, node_get(settings, "path"));
    int64_t status = type == FILTER_REDIRECT ? decoder_integer(settings, "statusCode", 302) : 302;
    if (status != 301 && status != 302)
        crd_error_report_some(decoder, API_FEATURE_REDIRECT_STATUS,
                              crd_error_at(node_key_mark(settings, "statusCode"), NULL),
                              "a redirect has the statusCode %d", (int)status);
}

/* `first` has the first filter of each type before this one. */
static void check_conflicts(struct decoder *decoder, const struct node *filter, enum filter_type type,
                            const struct node *const *first)
{
    const struct node *conflicting = type == FILTER_REDIRECT  ? first[FILTER_REWRITE]
                                     : type == FILTER_REWRITE ? first[FILTER_REDIRECT]
                                                              : NULL;
    bool repeated = first[type] && !types[type].repeatable;
    if (!repeated && !conflicting)
        return;
    struct diagnostic diagnostic = crd_error_at(node_key_mark(filter, "type"), "merge them into one filter");
    diagnostic.related.mark = node_key_mark(repeated ? first[type] : conflicting, "type");
    diagnostic.related_message = "the other filter";
    if (!repeated) {
        diagnostic.fix = "keep one: a redirect can change the hostname and path itself";
        decoder_report(decoder, diagnostic, "a RequestRedirect and a URLRewrite cannot be in one list of filters");
    } else if (type == FILTER_CORS) {
        crd_error_report_some(decoder, API_FEATURE_REPEATED_CORS, diagnostic, "the filter CORS is repeated");
    } else {
        decoder_report(decoder, diagnostic, "the filter %s cannot be repeated", types[type].name);
    }
}

/* Whether a dash separates a type from its field, which is one mistake and not two. */
static bool check_split(struct decoder *decoder, const struct node *filter, const struct node *next,
                        enum filter_type type)
{
    if (node_get(filter, types[type].field) || node_get(next, "type") || !node_get(next, types[type].field))
        return false;
    crd_error_report(decoder, node_key_mark(next, types[type].field), "remove the dash before it",
                     "%s is in another filter than its type", types[type].field);
    return true;
}

/* Returns its redirect, or NULL. */
static const struct node *check_list(struct decoder *decoder, const struct node *list)
{
    const struct node *first[FILTER_UNKNOWN] = {0};
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *filter = &list->items[i];
        enum filter_type type = read_type(decoder, filter);
        if (type == FILTER_UNKNOWN)
            continue;
        if (i + 1 < list->count && check_split(decoder, filter, filter + 1, type)) {
            i++;
        } else if (check_fields(decoder, filter, type)) {
            check_settings(decoder, filter, type);
            check_conflicts(decoder, filter, type, first);
            first[type] = first[type] ? first[type] : filter;
        }
    }
    return first[FILTER_REWRITE] ? NULL : first[FILTER_REDIRECT];
}

/* The path of the one filter of a list that replaces a prefix. With several, the CRDs' exists_one is false. */
static const struct node *prefix_replacement(const struct node *holder, enum filter_type type)
{
    const struct node *list = node_get(holder, "filters"), *found = NULL;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *path = node_get(node_get(&list->items[i], types[type].field), "path");
        if (!node_get(path, "replacePrefixMatch") ||
            text_compare(node_get_text(path, "type"), "ReplacePrefixMatch") != 0)
            continue;
        if (found)
            return NULL;
        found = path;
    }
    return found;
}

/* The same for a rule and then for its backends, of which again exactly one must have it. */
static const struct node *rule_prefix_replacement(const struct node *rule, enum filter_type type)
{
    const struct node *backends = node_get(rule, "backendRefs"), *found = prefix_replacement(rule, type);
    if (found)
        return found;
    for (size_t i = 0; i < node_length(backends); i++) {
        const struct node *path = prefix_replacement(&backends->items[i], type);
        if (path && found)
            return NULL;
        found = path ? path : found;
    }
    return found;
}

static void check_prefix_match(struct decoder *decoder, const struct node *rule)
{
    const struct node *matches = node_get(rule, "matches");
    if (!matches || (!matches->count && decoder->object.origin->from_chart)) /* the default is one PathPrefix */
        return;
    const struct node *match = matches->count == 1 ? node_get(matches->items, "path") : NULL;
    const char *type = node_get_text(match, "type");
    if (matches->count == 1 && (!type || text_equal(type, "PathPrefix")))
        return;
    const struct node *path = rule_prefix_replacement(rule, FILTER_REDIRECT);
    path = path ? path : rule_prefix_replacement(rule, FILTER_REWRITE);
    if (!path)
        return;
    struct diagnostic diagnostic =
        crd_error_at(type ? node_key_mark(match, "type") : node_key_mark(rule, "matches"),
                     type             ? "use ReplaceFullPath, or match with type: PathPrefix"
                     : matches->count ? "give each match a rule of its own"
                                      : "add the PathPrefix match, or remove the empty list");
    diagnostic.related.mark = node_key_mark(path, "type");
    diagnostic.related_message = "the prefix is replaced here";
    if (type)
        decoder_report(decoder, diagnostic, "ReplacePrefixMatch needs a match of type PathPrefix, not %s", type);
    else
        decoder_report(decoder, diagnostic, "ReplacePrefixMatch needs exactly one match, and the rule has %u",
                       (unsigned)matches->count);
}

void filters_check(struct decoder *decoder, const struct node *rule)
{
    const struct node *backends = node_get(rule, "backendRefs"), *own = node_get(rule, "filters");
    bool any = own != NULL;
    if (check_list(decoder, own) && node_length(backends))
        crd_error_report(decoder, node_key_mark(rule, "backendRefs"), "remove one of them",
                         "a rule cannot have both a RequestRedirect and backendRefs");
    for (size_t i = 0; i < node_length(backends); i++) {
        const struct node *list = node_get(&backends->items[i], "filters");
        any |= list != NULL;
        check_list(decoder, list);
    }
    if (any && decoder->object.kind == KIND_HTTP_ROUTE)
        check_prefix_match(decoder, rule);
}
