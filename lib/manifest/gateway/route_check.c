/* Checks what the CRDs require of a Route, beyond the schema. Only for gwhost-lint. */
#include "manifest/gateway/crd_checks.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/gateway/crd_errors.h"
#include "manifest/gateway/string_patterns.h"

enum { ALL_MATCHES_MAX = 128, EARLY_MATCHES_MAX = 8, EARLY_TLS_HOSTNAMES_MAX = 16 };

static struct diagnostic repeat_at(struct mark mark, const char *fix, struct mark other, const char *other_message)
{
    struct diagnostic diagnostic = crd_error_at(mark, fix);
    diagnostic.related.mark = other;
    diagnostic.related_message = other_message;
    return diagnostic;
}

/* A port that is a variable is 0, and is the same only as itself. */
static bool same_port(const struct parent_ref *a, const struct node *a_node, const struct parent_ref *b,
                      const struct node *b_node)
{
    return a->port ? a->port == b->port
                   : text_compare(node_get_text(a_node, "port"), node_get_text(b_node, "port")) == 0;
}

/*
 * The standard CRDs distinguish parentRefs to one parent by sectionName, and the experimental ones also by port. Both
 * compare namespaces as written, so a default never equals an explicit one.
 */
static void check_repeated_parent(struct decoder *decoder, const struct node *list, const struct parent_ref *refs,
                                  size_t index)
{
    const struct parent_ref *ref = &refs[index];
    const struct node *node = &list->items[index];
    size_t mixed_port = index;
    for (size_t i = 0; i < index; i++) {
        const struct node *other = &list->items[i];
        if (!parent_ref_same_target(&refs[i], ref) || !node_get(other, "namespace") != !node_get(node, "namespace"))
            continue;
        bool one_port = !node_get(other, "port") != !node_get(node, "port");
        if (!refs[i].section != !ref->section ||
            (text_compare(refs[i].section, ref->section) == 0 && (one_port || same_port(&refs[i], other, ref, node)))) {
            decoder_report(decoder,
                           repeat_at(ref->target.mark, "give each its own sectionName, or keep only one",
                                     refs[i].target.mark, "the other parentRef"),
                           "two parentRefs name %s without distinct sectionNames",
                           reference_id(decoder->arena, &ref->target));
            return;
        }
        mixed_port = one_port ? i : mixed_port;
    }
    if (mixed_port != index)
        crd_error_report_some(decoder, API_FEATURE_SOME_PARENT_PORTS,
                              repeat_at(ref->target.mark, "give a port in both, or in neither",
                                        refs[mixed_port].target.mark, "the other parentRef"),
                              "only one of two parentRefs to %s has a port",
                              reference_id(decoder->arena, &ref->target));
}

/* The index of an earlier entry with the same name, else `index`. */
static size_t find_same_name(const struct node *list, size_t index)
{
    const char *name = crd_known_text(&list->items[index], "name");
    for (size_t i = 0; name && i < index && i < RULES_MAX; i++)
        if (text_compare(node_get_text(&list->items[i], "name"), name) == 0)
            return i;
    return index;
}

/* The list is a map by name, in which case matters. */
static void check_conditions(struct decoder *decoder, const struct node *match, const char *key)
{
    const struct node *list = node_get(match, key);
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *entry = &list->items[i], *first = &list->items[find_same_name(list, i)];
        if (first != entry)
            decoder_report(decoder,
                           repeat_at(node_key_mark(entry, "name"),
                                     "to match either value, give each a match of its own",
                                     node_key_mark(first, "name"), "first written here"),
                           "the %s of a match have the name \"%s\" twice", key, node_get_text(entry, "name"));
        else if (!node_get_nonempty(entry, "value"))
            crd_error_report(decoder, node_key_mark(entry, "value"), "write the value to match",
                             "a value in the %s of a match is empty", key);
    }
}

static void check_path(struct decoder *decoder, const struct node *path)
{
    const char *value = node_get_text(path, "value");
    if (!value || text_compare(node_get_text(path, "type"), "RegularExpression") == 0 ||
        (decoder->object.has_variable && variable_find(value)))
        return;
    const char *fix = pattern_path_mismatch(value);
    if (fix)
        crd_error_report(decoder, node_key_mark(path, "value"), fix, "the API server refuses the path \"%s\"", value);
}

static void check_method(struct decoder *decoder, const struct node *method)
{
    if (method && !node_get(method, "service") && !node_get(method, "method"))
        crd_error_report(decoder, method->mark, "add one, or remove the match",
                         "a method match names neither a service nor a method");
    if (text_compare(node_get_text(method, "type"), "RegularExpression") == 0)
        return;
    static const struct {
        const char *key;
        enum pattern pattern;
    } names[] = {{"service", PATTERN_GRPC_SERVICE}, {"method", PATTERN_GRPC_METHOD}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *text = crd_known_text(method, names[i].key);
        const char *fix = text ? pattern_mismatch(names[i].pattern, text, strlen(text)) : NULL;
        if (fix)
            crd_error_report(decoder, node_key_mark(method, names[i].key), fix, "the API server refuses the %s \"%s\"",
                             names[i].key, text);
    }
}

/* Returns how many count towards the limit of a Route: only an HTTPRoute has a default. */
static size_t check_matches(struct decoder *decoder, const struct node *rule)
{
    const struct node *list = node_get(rule, "matches");
    bool http = decoder->object.kind == KIND_HTTP_ROUTE;
    if (!list)
        return http;
    if (list->count > EARLY_MATCHES_MAX && list->count <= MATCHES_MAX)
        crd_error_report_some(decoder, http ? API_FEATURE_MANY_HTTP_MATCHES : API_FEATURE_MANY_GRPC_MATCHES,
                              crd_error_at(list->items[EARLY_MATCHES_MAX].mark, NULL),
                              "a rule has more than %d matches", EARLY_MATCHES_MAX);
    for (const struct node *match = list->items; match < list->items + list->count; match++) {
        check_conditions(decoder, match, "headers");
        if (http) {
            check_conditions(decoder, match, "queryParams");
            check_path(decoder, node_get(match, "path"));
        } else {
            check_method(decoder, node_get(match, "method"));
        }
    }
    return list->count <= MATCHES_MAX ? list->count : 0; /* a longer list has a finding of its own */
}

static bool lacks_port(const struct node *backend)
{
    const char *kind = node_get_text(backend, "kind");
    return !node_get(backend, "port") && !node_get_nonempty(backend, "group") && (!kind || text_equal(kind, "Service"));
}

static void check_backends(struct decoder *decoder, const struct node *rule)
{
    const struct node *list = node_get(rule, "backendRefs");
    if (!kind_has(decoder->object.kind, TRAIT_MATCHES) && !node_length(list) && !decoder->object.origin->from_chart) {
        if (list)
            crd_error_report(decoder, node_key_mark(rule, "backendRefs"), "add an entry",
                             "a rule's backendRefs is empty");
        else
            crd_error_report_some(decoder, API_FEATURE_NO_BACKENDS, crd_error_at(rule->mark, "add backendRefs"),
                                  "a rule has no backendRefs");
    }
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *backend = &list->items[i];
        if (lacks_port(backend) &&
            !decoder->object.origin->from_chart) /* which may fill in what its values do not show */
            crd_error_report(decoder, node_key_mark(backend, "name"),
                             "add port, with the number of a port of the Service",
                             "the backendRef to the Service %s has no port", node_get_text(backend, "name"));
    }
}

static void check_rule_names(struct decoder *decoder, const struct node *list)
{
    const struct node *named = NULL;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *rule = &list->items[i], *first = &list->items[find_same_name(list, i)];
        named = !named && node_get(rule, "name") ? rule : named;
        if (first == rule)
            continue;
        struct diagnostic diagnostic = repeat_at(node_key_mark(rule, "name"), "give each rule its own name",
                                                 node_key_mark(first, "name"), "first written here");
        if (decoder->options->release == API_1_1) /* where no other name would help */
            break;
        crd_error_report_some(decoder, API_FEATURE_REPEATED_RULE_NAME, diagnostic, "two rules have the name \"%s\"",
                              node_get_text(rule, "name"));
        return;
    }
    crd_error_check_field(decoder, API_FEATURE_RULE_NAME, named, "a rule", "name", NULL);
}

static void check_rules(struct decoder *decoder, const struct node *spec)
{
    const struct node *list = node_get(spec, "rules");
    enum kind kind = decoder->object.kind;
    if (list && !list->count && kind == KIND_HTTP_ROUTE && !decoder->object.origin->from_chart)
        crd_error_report_some(decoder, API_FEATURE_NO_RULES, crd_error_at(node_key_mark(spec, "rules"), "add a rule"),
                              "spec.rules is empty");
    check_rule_names(decoder, list);
    size_t matches = 0;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *rule = &list->items[i];
        check_backends(decoder, rule);
        if (!kind_has(kind, TRAIT_MATCHES))
            continue;
        filters_check(decoder, rule);
        if (kind == KIND_HTTP_ROUTE)
            crd_error_check_field(decoder, API_FEATURE_RETRY, rule, "a rule", "retry", NULL);
        size_t before = matches;
        matches += check_matches(decoder, rule);
        if (before <= ALL_MATCHES_MAX && matches > ALL_MATCHES_MAX)
            crd_error_report(decoder, rule->mark, "spread them over several Routes",
                             "the rules have more than the %d matches that the API allows in all", ALL_MATCHES_MAX);
    }
}

static void check_tls_hostnames(struct decoder *decoder, const struct node *spec, const struct route *route)
{
    const struct node *list = node_get(spec, "hostnames");
    if (route->hostnames_unset && !text_equal(decoder->version, "v1alpha2") && !decoder->object.origin->from_chart)
        crd_error_report(decoder, route->hostnames_mark, "add hostnames with the SNI names that it serves",
                         "spec.hostnames is required in a TLSRoute from v1alpha3 on");
    if (node_length(list) > EARLY_TLS_HOSTNAMES_MAX && list->count <= TLS_HOSTNAMES_MAX)
        crd_error_report_some(decoder, API_FEATURE_MANY_TLS_HOSTNAMES,
                              crd_error_at(list->items[EARLY_TLS_HOSTNAMES_MAX].mark, NULL),
                              "spec.hostnames has more than %d entries", EARLY_TLS_HOSTNAMES_MAX);
}

void route_check(struct decoder *decoder, const struct node *spec, const struct route *route)
{
    for (size_t i = 1; i < route->parent_count && i < PARENTS_MAX; i++)
        check_repeated_parent(decoder, node_get(spec, "parentRefs"), route->parents, i);
    if (decoder->object.kind == KIND_TLS_ROUTE)
        check_tls_hostnames(decoder, spec, route);
    crd_error_check_field(decoder, API_FEATURE_DEFAULT_GATEWAYS, spec, "spec", "useDefaultGateways", NULL);
    check_rules(decoder, spec);
}
