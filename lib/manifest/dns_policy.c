#include "manifest/dns_policy.h"

#include "base/text.h"

#define WEIGHT_RANGE .most = INT32_MAX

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
