#include "manifest/ingress/nginx_annotations.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/ingress/nginx_annotation_table.h"
#include "name/ip_address.h"

#define PREFIX "nginx.ingress.kubernetes.io/"
#define UNDECIDED "its hosts are undecided"

struct annotation_reader {
    struct decoder *decoder;
    struct nginx_annotations *nginx;
    const struct pair **values;
    struct buffer guards, types, text;
};

static bool starts_with_any(const char *text, const char *starts)
{
    const char *start = NULL;
    for (size_t length = 0; list_next(&starts, &start, &length);)
        if (strncmp(text, start, length) == 0)
            return true;
    return false;
}

static bool is_foreign(const char *key)
{
    return starts_with_any(
        key,
        "ingress.kubernetes.io/, nginx.org/, nginx.com/, traefik.ingress.kubernetes.io/, traefik.frontend., "
        "alb.ingress.kubernetes.io/, appgw.ingress.kubernetes.io/, haproxy.org/, haproxy-ingress.github.io/, "
        "haproxy.router.openshift.io/, konghq.com/, projectcontour.io/, ingress.cilium.io/, k8s.apisix.apache.org/, "
        "higress.io/, ingress.pomerium.io/, zalando.org/skipper, networking.gke.io/, kubernetes.io/ingress.allow-http");
}

/* Annotations of other controllers that only place the load balancer, or set timeouts and limits. */
static bool is_foreign_tuning(const char *key)
{
    const char *name = strchr(key, '/') ? strchr(key, '/') + 1 : key;
    return strstr(name, "timeout") || strstr(name, "health") || strstr(name, "body-size") ||
           starts_with_any(name, "scheme, subnets, tags, target-type, target-group-attributes, load-balancer-, "
                                 "loadbalancer-, ip-address-type, success-codes");
}

bool annotation_may_route(const char *key)
{
    return text_starts(key, PREFIX) || is_foreign(key) || text_equal(key, "kubernetes.io/ingress.class");
}

bool annotation_is_compared(const char *key)
{
    const char *near = NULL;
    const struct annotation_row *row =
        text_starts(key, PREFIX) ? annotation_row_find(key + strlen(PREFIX), &near) : NULL;
    return row ? row->role != ANNOTATION_TUNING
               : annotation_may_route(key) && !(is_foreign(key) && is_foreign_tuning(key));
}

bool nginx_parse_bool(const char *text, bool otherwise)
{
    return text && list_has("1, t, T, true, True, TRUE", text)      ? true
           : text && list_has("0, f, F, false, False, FALSE", text) ? false
                                                                    : otherwise;
}

uint32_t nginx_number(const char *text, uint32_t min, uint32_t max, uint32_t otherwise)
{
    uint32_t number = 0;
    return text && bytes_number(text, strlen(text), max, &number) && number >= min ? number : otherwise;
}

/* Whether each $ starts a capture, or one of the listed variables of nginx. */
static bool has_only_variables(struct arena *arena, const char *text, const char *known, bool captures)
{
    for (; (text = strchr(text, '$')); text++)
        if (!(captures && ascii_among(text[1], "123456789")) &&
            !list_has(known, arena_text(arena, text + 1, variable_name_length(text + 1))))
            return false;
    return true;
}

static bool is_range(const char *text, size_t length)
{
    char range[2 * ADDRESS_TEXT_SIZE] = "";
    memcpy(range, text, length < sizeof range ? length : 0);
    return address_parse(text, length, NULL) || address_range_valid(range);
}

/* A regex, which starts with ~, is checked where it is compiled. */
static bool is_server_name(const char *text, size_t length)
{
    struct name_report report;
    name_validate(text, length, PROFILE_GATEWAY, &report);
    return *text == '~' || report.usable;
}

static bool has_only(const char *list, bool (*fits)(const char *item, size_t length))
{
    const char *item = NULL;
    for (size_t length = 0; list_next(&list, &item, &length);)
        if (!fits(item, length))
            return false;
    return true;
}

static bool is_url(const char *text)
{
    return starts_with_any(text, "http://, https://, $scheme://") && !strpbrk(text, " \t\n\r;\"'");
}

/* NULL if the value is valid; else what to write. */
static const char *value_fix(struct arena *arena, const struct annotation_row *row, const char *value)
{
    switch (row->value) {
    case VALUE_BOOLEAN:
        return nginx_parse_bool(value, false) == nginx_parse_bool(value, true) ? NULL : "write \"true\" or \"false\"";
    case VALUE_NUMBER:
        return nginx_number(value, 0, INT32_MAX, UINT32_MAX) != UINT32_MAX ? NULL : "write a whole number, in quotes";
    case VALUE_STATUS:
        return nginx_number(value, 300, row->key == NGINX_TEMPORAL_CODE ? 307 : 308, 0) ? NULL
               : row->key == NGINX_TEMPORAL_CODE ? "write a status from 300 to 307"
                                                 : "write a status from 300 to 308";
    case VALUE_TOKEN:
        return bytes_token(value, strlen(value)) ? NULL : "write one name, without spaces";
    case VALUE_PATH:
        return *value == '/' && !strpbrk(value, "$ \t\n\r;?#") ? NULL : "write a plain path that starts with /";
    case VALUE_TARGET:
        return (is_url(value) || ascii_among(*value, "/$")) && !strpbrk(value, " \t\n\r;?#%\"'\\{") &&
                       has_only_variables(arena, value, "", true)
                   ? NULL
                   : "write a path, with $1 to $9 for what the rule's path captures";
    case VALUE_URL:
        return is_url(value) && has_only_variables(arena, value, "scheme, host, request_uri", false)
                   ? NULL
                   : "write a URL of http or https";
    case VALUE_HOST:
        return !strpbrk(value, "$ /\t\n\r") ? NULL : "write a hostname";
    case VALUE_NAMES:
        return has_only(value, is_server_name) ? NULL : "write hostnames, with commas between them";
    case VALUE_RANGES:
        return has_only(value, is_range) ? NULL
                                         : "write addresses or ranges such as 192.0.2.0/24, with commas between them";
    case VALUE_PROTOCOL: {
        char *upper = text_upper(arena_string(arena, value));
        return list_has("HTTP, HTTPS, AUTO_HTTP, GRPC, GRPCS, FCGI", upper)
                   ? NULL
                   : "write HTTP, HTTPS, AUTO_HTTP, GRPC, GRPCS or FCGI";
    }
    default:
        return NULL;
    }
}

static void report_uncertain(struct annotation_reader *reader, const struct pair *pair, const char *clause,
                             const char *fix)
{
    struct decoder *decoder = reader->decoder;
    decoder_report(decoder,
                   (struct diagnostic){RULE_INVALID_FIELD, .effect = EFFECT_WARN, .position.mark = pair->mark,
                                       .fix = fix, .outcome = UNDECIDED},
                   "%s %s", pair->key, clause);
    if (!reader->nginx->uncertainty)
        reader->nginx->uncertainty = arena_format(decoder->arena, "%s of %s %s", pair->key, decoder->object.id, clause);
}

/* What a bad value does depends on the release: it is ignored, or the path or the whole Ingress is refused. */
static bool check_value(struct annotation_reader *reader, const struct annotation_row *row, const struct pair *pair)
{
    struct arena *arena = reader->decoder->arena;
    bool has_variable = reader->decoder->object.origin->has_variable && variable_find(pair->value);
    const char *fix = has_variable ? NULL : value_fix(arena, row, pair->value);
    if (fix)
        report_uncertain(reader, pair,
                         arena_format(arena, "has the value \"%.100s\", which is wrong or not modelled", pair->value),
                         fix);
    return !fix;
}

/* Whether the value is the same as the default. */
static bool is_default(const struct annotation_row *row, const char *value)
{
    return row->role != ANNOTATION_EVALUATED && ((row->value == VALUE_BOOLEAN && !nginx_parse_bool(value, true)) ||
                                                 (row->value == VALUE_PROTOCOL && text_equal_folded(value, "HTTP")));
}

static void read_annotation(struct annotation_reader *reader, const struct annotation_row *row, const struct pair *pair)
{
    if (row->role == ANNOTATION_TUNING) {
        ARENA_PUSH(reader->decoder->arena, &reader->nginx->tunings, row->name);
        return;
    }
    if (!*pair->value || is_default(row, pair->value))
        return;
    reader->nginx->first = reader->nginx->first ? reader->nginx->first : pair;
    if (check_value(reader, row, pair))
        reader->values[row->key] = pair;
    if (row->role == ANNOTATION_SNIPPET || row->role == ANNOTATION_UNMODELLED)
        report_uncertain(reader, pair, row->role == ANNOTATION_SNIPPET ? "can do anything" : "is not modelled",
                         "check by hand what it does");
    if (row->role != ANNOTATION_GUARD && row->role != ANNOTATION_FILTER)
        return;
    buffer_join(row->role == ANNOTATION_GUARD ? &reader->guards : &reader->types, ", ", row->name);
    buffer_format(&reader->text, "%s=%zu:%s", row->name, strlen(pair->value), pair->value);
}

static void read_pair(struct annotation_reader *reader, const struct pair *pair)
{
    struct decoder *decoder = reader->decoder;
    const char *near = NULL;
    if (is_foreign(pair->key) && is_foreign_tuning(pair->key))
        ARENA_PUSH(decoder->arena, &reader->nginx->tunings, pair->key);
    else if (is_foreign(pair->key))
        report_uncertain(reader, pair, "is for a controller that is not modelled",
                         "remove it if no controller uses it, or check by hand what it does");
    if (!text_starts(pair->key, PREFIX))
        return;
    if (!reader->values)
        reader->nginx->values = reader->values = ARENA_NEW(decoder->arena, const struct pair *, NGINX_KEYS);
    const struct annotation_row *row = annotation_row_find(pair->key + strlen(PREFIX), &near);
    if (row)
        read_annotation(reader, row, pair);
    else
        decoder_report(
            decoder,
            (struct diagnostic){RULE_UNKNOWN_FIELD, .effect = EFFECT_WARN, .position.mark = pair->mark,
                                .fix = near ? arena_format(decoder->arena, "did you mean %s?", near) : "remove it",
                                .outcome = "it is ignored"},
            "ingress-nginx 1.15 has no annotation %s", pair->key);
}

void nginx_annotations_decode(struct decoder *decoder, const struct node *annotations, struct nginx_annotations *nginx)
{
    struct annotation_reader reader = {decoder, .nginx = nginx};
    struct pairs written = decoder_pairs(decoder, annotations, annotation_may_route);
    struct pair *pairs = pairs_sorted(decoder->arena, written);
    for (size_t i = 0; i < written.count; i++) {
        const char *value = pairs[i].value; /* the controller trims it */
        size_t length = strlen(value);
        bytes_trim(&value, &length);
        pairs[i].value = arena_text(decoder->arena, value, length);
        read_pair(&reader, &pairs[i]);
    }
    nginx->guards = reader.guards.length ? buffer_finish(&reader.guards, decoder->arena) : NULL;
    if (!reader.text.length)
        return;
    struct filter_set filters = {reader.types.length ? buffer_finish(&reader.types, decoder->arena) : nginx->guards,
                                 buffer_finish(&reader.text, decoder->arena)};
    nginx->filters = arena_duplicate(decoder->arena, &filters, sizeof filters);
}
