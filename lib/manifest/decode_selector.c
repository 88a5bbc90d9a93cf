#include "manifest/decode_selector.h"

#include "base/buffer.h"
#include "base/text.h"

#include <stdlib.h>

enum { VALUES_SHOWN = 20 };

static const char *const operators[] = {"In", "NotIn", "Exists", "DoesNotExist", NULL};

static const struct field regex_fields[] = {
    {"key", SHAPE_TEXT, .required = true},
    {"operator", SHAPE_TEXT, .required = true, .choices = operators},
    {"values", SHAPE_TEXT, .list = true},
    {0},
};

const struct field selector_fields[] = {
    {"matchLabels", SHAPE_LABELS, .mistaken = "labels"},
    {"matchExpressions", SHAPE_RECORD, .list = true, .fields = regex_fields},
    {0},
};

static struct requirement decode_regex(struct decoder *decoder, const struct node *node)
{
    const struct node *values = node_get(node, "values");
    struct requirement requirement = {
        .key = decoder_text(decoder, node, "key", ""),
        .test = (enum selector_operator)decoder_choice(node, "operator", operators),
        .values = ARENA_NEW(decoder->arena, const char *, node_length(values)),
        .value_count = node_length(values),
    };
    for (size_t i = 0; i < node_length(values); i++)
        requirement.values[i] = arena_string(decoder->arena, values->items[i].text);
    requirement.sorted =
        arena_duplicate(decoder->arena, requirement.values, node_length(values) * sizeof(const char *));
    array_sort(requirement.sorted, requirement.value_count, sizeof(const char *), string_order);
    bool needs_values = requirement.test <= SELECTOR_NOT_IN;
    if (needs_values != (requirement.value_count > 0)) {
        struct diagnostic diagnostic = {RULE_INVALID_FIELD, .effect = EFFECT_LEAVE_OUT,
                                        .position.mark = node_key_mark(node, "values"),
                                        .fix = needs_values ? "add values, or use Exists or DoesNotExist"
                                                            : "remove the values, or use In or NotIn"};
        decoder_report(decoder, diagnostic, "the operator %s %s values", operators[requirement.test],
                       needs_values ? "needs" : "takes no");
    }
    return requirement;
}

const struct selector *selector_decode(struct decoder *decoder, const struct node *node)
{
    if (!node)
        return NULL;
    struct pairs labels = decoder_pairs(decoder, node_get(node, "matchLabels"), NULL);
    const struct node *regexes = node_get(node, "matchExpressions");
    size_t count = labels.count + node_length(regexes);
    struct requirement *requirements = ARENA_NEW(decoder->arena, struct requirement, count);
    for (size_t i = 0; i < labels.count; i++) {
        const char **value = arena_duplicate(decoder->arena, &labels.items[i].value, sizeof *value);
        requirements[i] = (struct requirement){labels.items[i].key, SELECTOR_IN, value, value, 1};
    }
    for (size_t i = 0; i < node_length(regexes); i++)
        requirements[labels.count + i] = decode_regex(decoder, &regexes->items[i]);
    return arena_duplicate(decoder->arena, &(struct selector){requirements, count}, sizeof(struct selector));
}

bool requirement_holds(const struct requirement *requirement, const char *value)
{
    bool found = value && (requirement->test >= SELECTOR_EXISTS ||
                           bsearch(&value, requirement->sorted, requirement->value_count, sizeof value, string_order));
    return found == (requirement->test == SELECTOR_IN || requirement->test == SELECTOR_EXISTS);
}

bool selector_matches(const struct selector *selector, struct pairs labels)
{
    for (size_t i = 0; selector && i < selector->count; i++) {
        const struct pair *label = pairs_find(labels, selector->requirements[i].key);
        if (!requirement_holds(&selector->requirements[i], label ? label->value : NULL))
            return false;
    }
    return selector != NULL;
}

const char *selector_describe(struct arena *arena, const struct selector *selector)
{
    struct buffer text = {0};
    for (size_t i = 0; i < selector->count; i++) {
        const struct requirement *requirement = &selector->requirements[i];
        buffer_join(&text, ", ", requirement->test == SELECTOR_DOES_NOT_EXIST ? "!" : "");
        buffer_add(&text, requirement->key);
        if (requirement->test == SELECTOR_IN && requirement->value_count == 1) {
            buffer_format(&text, "=%s", requirement->values[0]);
        } else if (requirement->value_count) {
            buffer_add(&text, requirement->test == SELECTOR_IN ? " in (" : " notin (");
            for (size_t value = 0; value < requirement->value_count && value < VALUES_SHOWN; value++)
                buffer_format(&text, "%s%s", value ? ", " : "", requirement->values[value]);
            if (requirement->value_count > VALUES_SHOWN)
                buffer_format(&text, " and %zu more", requirement->value_count - VALUES_SHOWN);
            buffer_add(&text, ")");
        }
    }
    return buffer_finish(&text, arena);
}
