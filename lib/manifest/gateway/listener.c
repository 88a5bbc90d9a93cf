#include "manifest/gateway/listener.h"

#include "base/buffer.h"
#include "base/hash_map.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/gateway/crd_errors.h"

_Static_assert(KIND_OTHER < 32, "a listener has a bit for each primary kind");

static const char *const protocols[] = {"HTTP", "HTTPS", "TLS", "TCP", "UDP"};
static const char *const modes[] = {"Terminate", "Passthrough", NULL};
static const char *const route_from_values[] = {"Same", "All", "Selector", NULL};
static const char *const from_values[] = {"Same", "All", "Selector", "None", NULL};

static const struct field namespaces_fields[] = {
    {"from", SHAPE_TEXT, .choices = route_from_values},
    {"selector", SHAPE_RECORD, .fields = selector_fields},
    {0},
};

static const struct field kind_fields[] = {
    {"kind", SHAPE_TEXT, .required = true, .needs_value = true, .pattern = PATTERN_KIND},
    {"group", SHAPE_TEXT, .pattern = PATTERN_GROUP},
    {0},
};

static const struct field allowed_fields[] = {
    {"namespaces", SHAPE_RECORD, .fields = namespaces_fields},
    {"kinds", SHAPE_RECORD, .list = true, .max_items = 8, .fields = kind_fields},
    {0},
};

static const struct field tls_fields[] = {
    {"mode", SHAPE_TEXT, .choices = modes},
    {"certificateRefs", SHAPE_RECORD, .list = true, .max_items = 64, .fields = reference_fields,
     .wrong_names = "secretName, credentialName, certificates"},
    {.name = "options"},
    {.name = "frontendValidation"},
    {0},
};

const struct field listener_fields[] = {
    {"name", SHAPE_TEXT, .required = true, .pattern = PATTERN_SUBDOMAIN},
    {"port", SHAPE_INTEGER, .required = true, .may_be_variable = true, .optional_in = API_FEATURE_NO_LISTENER_PORT,
     PORT_RANGE},
    {"protocol", SHAPE_TEXT, .required = true, .needs_value = true, .pattern = PATTERN_PROTOCOL},
    {"hostname", SHAPE_HOSTNAME, .wrong_names = "host, hosts, domain, domains"},
    {"tls", SHAPE_RECORD, .fields = tls_fields},
    {"allowedRoutes", SHAPE_RECORD, .fields = allowed_fields},
    {0},
};

struct namespace_rule namespace_rule_decode(struct decoder *decoder, const struct node *allowed, enum from otherwise,
                                            struct mark mark)
{
    const struct node *namespaces = node_get(allowed, "namespaces"), *from = node_get(namespaces, "from");
    struct namespace_rule rule = {.from = otherwise, .mark = allowed ? allowed->mark : mark};
    if (from) {
        rule.from = (enum from)decoder_choice(namespaces, "from", from_values);
        rule.mark = from->mark;
    }
    if (rule.from == FROM_SELECTOR)
        rule.selector = selector_decode(decoder, node_get(namespaces, "selector"));
    if (rule.selector)
        rule.mark = node_key_mark(namespaces, "selector");
    return rule;
}

const char *kinds_describe(struct arena *arena, unsigned kinds)
{
    struct buffer text = {0};
    EACH_KIND (kind)
        if (kinds >> kind & 1)
            buffer_join(&text, " and ", kind_name(kind));
    return text.length ? buffer_finish(&text, arena) : "no kind of Route";
}

/* Makes the last report the reason why the listener is Invalid. */
static void set_fault(struct decoder *decoder, struct listener_spec *listener)
{
    if (!listener->fault)
        listener->fault = arena_duplicate(decoder->arena, &decoder->latest, sizeof decoder->latest);
}

static void invalidate(struct decoder *decoder, struct listener_spec *listener, struct mark mark, const char *problem,
                       const char *fix)
{
    struct diagnostic diagnostic = {RULE_LISTENER_INVALID, .effect = EFFECT_WARN, .position.mark = mark, .fix = fix,
                                    .outcome = "the listener is not accepted"};
    decoder_report(decoder, diagnostic, "the %s listener %s %s", listener->protocol_name, listener->name, problem);
    set_fault(decoder, listener);
}

static void decode_protocol(struct decoder *decoder, const struct node *node, struct listener_spec *listener)
{
    for (listener->protocol = PROTOCOL_HTTP; listener->protocol < PROTOCOL_OTHER; listener->protocol++) {
        listener->protocol_name = protocols[listener->protocol];
        if (text_equal_folded(node->text, listener->protocol_name))
            break;
    }
    if (listener->protocol == PROTOCOL_OTHER)
        listener->protocol_name = arena_string(decoder->arena, node->text);
    listener->miscased = !text_equal(node->text, listener->protocol_name);
    if (!listener->miscased)
        return;
    struct diagnostic diagnostic = {RULE_INVALID_FIELD, .effect = EFFECT_WARN, .position.mark = node->mark,
                                    .fix = arena_format(decoder->arena, "write %s", listener->protocol_name),
                                    .outcome = "the listener is not accepted"};
    decoder_report(decoder, diagnostic, "controllers do not know the protocol \"%s\" of listener %s", node->text,
                   listener->name);
    set_fault(decoder, listener);
}

static void decode_hostname(struct decoder *decoder, const struct node *hostname, struct listener_spec *listener)
{
    listener->hostname = HOSTNAME_ANY;
    listener->hostname_mark = hostname ? hostname->mark : listener->mark;
    if (!hostname)
        return;
    if (!decoder_hostname(decoder, hostname, PROFILE_GATEWAY, "the listener is not accepted", &listener->hostname)) {
        listener->hostname = hostname_of(arena_string(decoder->arena, hostname->text));
        listener->bad_hostname = true;
        set_fault(decoder, listener);
    } else if (listener->protocol == PROTOCOL_TCP || listener->protocol == PROTOCOL_UDP) {
        if (!hostname_is_any(listener->hostname))
            invalidate(decoder, listener, hostname->mark, "cannot have a hostname",
                       "remove the hostname, or use protocol TLS to route by SNI");
    }
}

/* One plain Secret of its own namespace is enough for any controller to accept the listener. */
static bool is_plain(const struct node *references)
{
    return node_length(references) == 1 && !node_get(references->items, "namespace") &&
           !node_get_nonempty(references->items, "group") &&
           (!node_get(references->items, "kind") ||
            text_compare(node_get_text(references->items, "kind"), "Secret") == 0);
}

static void decode_tls(struct decoder *decoder, const struct node *node, struct listener_spec *listener)
{
    const struct node *tls = node_get(node, "tls"), *references = node_get(tls, "certificateRefs");
    struct mark mark = node_key_mark(node, "tls");
    bool passthrough = decoder_choice(tls, "mode", modes) == 1;
    bool secure = protocol_has_sni(listener->protocol);
    listener->has_tls = tls != NULL;
    listener->has_references = node_length(references) > 0;
    listener->has_options = node_pairs(node_get(tls, "options")) > 0;
    listener->tls_mark = tls ? mark : listener->mark;
    listener->terminates = secure && !passthrough;

    struct diagnostic diagnostic = {RULE_LISTENER_INVALID, .effect = EFFECT_LINT_ONLY, .position.mark = mark};
    if (tls && !secure && listener->protocol != PROTOCOL_OTHER) {
        invalidate(decoder, listener, mark, "cannot have tls", "remove tls, or use protocol HTTPS or TLS");
    } else if (passthrough && listener->protocol == PROTOCOL_HTTPS) {
        invalidate(decoder, listener, node_key_mark(tls, "mode"), "cannot have mode Passthrough",
                   "write mode: Terminate, or use protocol TLS with a TLSRoute");
    } else if (!tls && listener->protocol == PROTOCOL_TLS) {
        diagnostic.fix = "add tls with mode: Passthrough, or with certificateRefs";
        crd_error_report_some(decoder, API_FEATURE_NO_TLS_MODE, diagnostic, "the TLS listener %s has no tls.mode",
                              listener->name);
    } else if (tls && !passthrough && !node_length(references) && !listener->has_options &&
               !variable_find(node_get_text(tls, "options"))) {
        diagnostic.fix = "add certificateRefs with the name of a Secret";
        decoder_report(decoder, diagnostic, "listener %s terminates TLS, but has neither certificateRefs nor options",
                       listener->name);
    }
    crd_error_check_field(decoder, API_FEATURE_FRONTEND_VALIDATION, tls, "a listener's tls", "frontendValidation",
                          "from 1.4 on, it belongs in the Gateway's spec.tls.frontend, which applies to all HTTPS "
                          "listeners or for those of one port");

    if (!listener->terminates || (decoder->options->skip_plain_certificates && is_plain(references)))
        return;
    struct reference *certificates = ARENA_NEW(decoder->arena, struct reference, node_length(references));
    for (size_t i = 0; i < node_length(references); i++)
        certificates[i] = reference_decode(decoder, &references->items[i], "", "Secret");
    listener->certificates = certificates;
    listener->certificate_count = (uint32_t)node_length(references);
}

static unsigned carried_kinds(const struct listener_spec *listener)
{
    switch (listener->protocol) {
    case PROTOCOL_HTTP:
    case PROTOCOL_HTTPS:
        return 1U << KIND_HTTP_ROUTE | 1U << KIND_GRPC_ROUTE;
    case PROTOCOL_TLS:
        return 1U << KIND_TLS_ROUTE | (listener->terminates ? 1U << KIND_TCP_ROUTE : 0);
    case PROTOCOL_TCP:
        return 1U << KIND_TCP_ROUTE;
    case PROTOCOL_UDP:
        return 1U << KIND_UDP_ROUTE;
    default:
        return 0;
    }
}

static void decode_kinds(struct decoder *decoder, const struct node *allowed, struct listener_spec *listener)
{
    const struct node *kinds = node_get(allowed, "kinds");
    listener->carried = carried_kinds(listener);
    listener->allowed = node_length(kinds) ? 0 : listener->carried;
    listener->kinds_mark = kinds ? node_key_mark(allowed, "kinds") : listener->mark;
    for (size_t i = 0; i < node_length(kinds); i++) {
        const struct node *entry = &kinds->items[i];
        const char *group = node_get_text(entry, "group"), *name = node_get_text(entry, "kind");
        if (group && !text_equal(group, GATEWAY_GROUP))
            continue; /* an implementation's own kind */
        unsigned bit = listener->carried & 1U << kind_find(name);
        listener->allowed |= bit;
        if (bit || listener->protocol == PROTOCOL_OTHER || listener->fault)
            continue;
        listener->bad_kinds = true;
        const char *fix = arena_format(decoder->arena, "it carries %s: allow only that, or change the protocol",
                                       kinds_describe(decoder->arena, listener->carried));
        struct diagnostic diagnostic = {RULE_LISTENER_INVALID, .effect = EFFECT_LINT_ONLY,
                                        .position.mark = node_key_mark(entry, "kind"), .fix = fix};
        decoder_report(decoder, diagnostic, "the %s listener %s cannot carry the kind %s", listener->protocol_name,
                       listener->name, name);
    }
}

static void decode_listener(struct decoder *decoder, const struct node *node, struct listener_spec *listener)
{
    const struct node *allowed = node_get(node, "allowedRoutes"), *protocol = node_get(node, "protocol");
    listener->name = decoder_text(decoder, node, "name", "");
    listener->mark = node_key_mark(node, "name");
    listener->port = (uint16_t)decoder_integer(node, "port", 0);
    listener->port_mark = node_key_mark(node, "port");
    listener->protocol_mark = protocol->mark;
    decode_protocol(decoder, protocol, listener);
    decode_hostname(decoder, node_get(node, "hostname"), listener);
    decode_tls(decoder, node, listener);
    decode_kinds(decoder, allowed, listener);
    listener->namespaces = namespace_rule_decode(decoder, allowed, FROM_SAME, listener->mark);
}

const struct listener_spec *listeners_decode(struct decoder *decoder, const struct node *list)
{
    struct listener_spec *listeners = ARENA_NEW(decoder->arena, struct listener_spec, node_length(list));
    struct map names = {0};
    for (size_t i = 0; i < node_length(list); i++) {
        struct listener_spec *listener = &listeners[i];
        decode_listener(decoder, &list->items[i], listener);
        void **first = map_slot(&names, listener->name);
        if (*first)
            invalidate(decoder, listener, listener->mark, "repeats the name of an earlier listener",
                       "give each listener its own name");
        else
            *first = listener;
    }

    const struct node *statuses = node_get(node_get(decoder->root, "status"), "listeners");
    for (size_t i = 0; i < node_length(statuses); i++) {
        const char *name = node_get_text(&statuses->items[i], "name");
        struct listener_spec *listener = name ? map_get(&names, name) : NULL;
        if (listener)
            listener->verdict = decoder_status_condition(decoder, &statuses->items[i], "Accepted");
    }
    map_free(&names);
    return listeners;
}
