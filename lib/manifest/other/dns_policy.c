#include "manifest/other/dns_policy.h"

#include "base/text.h"

#define WEIGHT_RANGE .max = INT32_MAX

static const char *const strategies[] = {"loadbalanced", "simple", NULL};

static const struct field target_fields[] = {REFERENCE_FIELDS, {"sectionName", .shape = SHAPE_TEXT}, {0}};

static const struct field balancing_fields[] = {
    {"weight", SHAPE_INTEGER, WEIGHT_RANGE},
    {"geo", .shape = SHAPE_TEXT},
    {"defaultGeo", .shape = SHAPE_BOOLEAN},
    {0},
};

static const struct field custom_fields[] = {
    {"selector", SHAPE_RECORD, .required = true, .fields = selector_fields},
    {"weight", SHAPE_INTEGER, WEIGHT_RANGE},
    {0},
};

static const struct field weighted_fields[] = {
    {"defaultWeight", SHAPE_INTEGER, WEIGHT_RANGE},
    {"custom", SHAPE_RECORD, .list = true, .fields = custom_fields},
    {0},
};

static const struct field geo_fields[] = {{"defaultGeo", .shape = SHAPE_TEXT}, {0}};

static const struct field legacy_balancing_fields[] = {
    {"weighted", SHAPE_RECORD, .fields = weighted_fields},
    {"geo", SHAPE_RECORD, .fields = geo_fields},
    {0},
};

static void decode_legacy(struct decoder *decoder, const struct node *balancing, struct dns_policy *policy)
{
    const struct node *weighted = node_get(balancing, "weighted"), *custom = node_get(weighted, "custom");
    policy->weight = (uint32_t)decoder_integer(weighted, "defaultWeight", WEIGHT_UNDER_POLICY);
    policy->default_geo = decoder_text(decoder, node_get(balancing, "geo"), "defaultGeo", NULL);
    struct custom_weight *weights = ARENA_NEW(decoder->arena, struct custom_weight, node_length(custom));
    for (size_t i = 0; i < node_length(custom); i++) {
        weights[i].selector = selector_decode(decoder, node_get(&custom->items[i], "selector"));
        weights[i].weight = (uint32_t)decoder_integer(&custom->items[i], "weight", policy->weight);
    }
    policy->custom_weights = weights;
    policy->custom_weight_count = node_length(custom);
}

/* 0 unless it is a whole number from 1 up. */
static uint32_t positive_number(const struct node *node)
{
    int64_t value = 0;
    return node && node_integer(node, &value) && value > 0 && value <= INT32_MAX ? (uint32_t)value : 0;
}

static bool health_path_valid(const char *path)
{
    size_t length = strlen(path);
    for (size_t i = 0; i < length; i++)
        if (!ascii_alphanumeric(path[i]) && !ascii_among(path[i], "_-.~:/?#[]@!$&'()*+,;="))
            return false;
    return length >= 3 && ascii_among(*path, "/?") && (ascii_alphanumeric(path[length - 1]) || path[length - 1] == '/');
}

/* The limits are those of HealthCheckSpec in api/v1alpha1/dnsrecord_types.go of Kuadrant/dns-operator. */
static const char *health_problem(const struct node *node, const struct health_check *health)
{
    if (node->type != NODE_MAPPING)
        return "write a mapping, such as {path: /healthz}";
    if (health->path && !health_path_valid(health->path))
        return "write a path such as /healthz";
    if (node_get(node, "port") && health->port != 80 && health->port != 443 &&
        (health->port < 1024 || health->port > 49151))
        return "write the port 80, 443, or one from 1024 to 49151";
    if (health->protocol && !list_has("HTTP, HTTPS", health->protocol))
        return "write the protocol HTTP or HTTPS";
    return node_get(node, "failureThreshold") && !health->failure_threshold ? "write a failureThreshold of 1 or more"
                                                                            : NULL;
}

/* No record depends on it, so a mistake here does not leave the policy out. */
static const struct health_check *decode_health_check(struct decoder *decoder, const struct node *spec)
{
    const struct node *node = node_get(spec, "healthCheck");
    if (!node)
        return NULL;
    struct health_check health = {
        .path =
            decoder_text(decoder, node, "path", decoder_text(decoder, node, "endpoint", NULL)), /* v1alpha1's name */
        .protocol = decoder_text(decoder, node, "protocol", NULL),
        .interval = decoder_text(decoder, node, "interval", NULL),
        .headers = decoder_text(decoder, node_get(node, "additionalHeadersRef"), "name", NULL),
        .port = positive_number(node_get(node, "port")),
        .failure_threshold = positive_number(node_get(node, "failureThreshold")),
        .mark = node_key_mark(spec, "healthCheck"),
    };
    health.problem = health_problem(node, &health);
    return arena_duplicate(decoder->arena, &health, sizeof health);
}

struct object *dns_policy_decode(struct decoder *decoder)
{
    /* The last releases of v1alpha1 already had the flat loadBalancing of v1. */
    const struct node *balancing = node_get(node_get(decoder->root, "spec"), "loadBalancing");
    bool legacy = text_equal(decoder->version, "v1alpha1");
    bool nested = legacy && !node_get(balancing, "weight") && !node_get_text(balancing, "geo");
    const struct field fields[] = {
        {"targetRef", SHAPE_PARTIAL, .required = true, .fields = target_fields},
        {"loadBalancing", SHAPE_RECORD, .fields = nested ? legacy_balancing_fields : balancing_fields},
        {"routingStrategy", SHAPE_TEXT, .choices = strategies},
        {"excludeAddresses", SHAPE_TEXT, .list = true},
        {0},
    };
    const struct node *spec = schema_check_spec(decoder, SHAPE_PARTIAL, fields);
    if (!spec)
        return NULL;

    struct dns_policy *policy = ARENA_NEW(decoder->arena, struct dns_policy, 1);
    const struct node *target = node_get(spec, "targetRef"), *providers = node_get(spec, "providerRefs");
    policy->target = reference_decode(decoder, target, GATEWAY_GROUP, "Gateway");
    policy->section = decoder_text(decoder, target, "sectionName", NULL);
    policy->provider = node_length(providers) ? decoder_text(decoder, &providers->items[0], "name", NULL) : NULL;
    policy->legacy = legacy;
    policy->delegate = node_true(node_get(spec, "delegate"));
    policy->health_check = decode_health_check(decoder, spec);
    policy->load_balanced = legacy ? decoder_choice(spec, "routingStrategy", strategies) == 0 : balancing != NULL;
    policy->geo_mark = balancing ? node_key_mark(balancing, "geo") : decoder->object.mark;
    if (nested) {
        decode_legacy(decoder, balancing, policy);
    } else {
        policy->weight = (uint32_t)decoder_integer(balancing, "weight", WEIGHT_UNDER_POLICY);
        policy->geo = decoder_text(decoder, balancing, "geo", NULL);
        policy->default_geo = node_true(node_get(balancing, "defaultGeo")) ? policy->geo : NULL;
    }

    const struct node *list = node_get(spec, "excludeAddresses");
    struct excluded_address *excluded = ARENA_NEW(decoder->arena, struct excluded_address, node_length(list));
    for (size_t i = 0; i < node_length(list); i++)
        excluded[i] = (struct excluded_address){arena_string(decoder->arena, list->items[i].text), list->items[i].mark};
    policy->excluded = excluded;
    policy->excluded_count = node_length(list);
    return &policy->object;
}
