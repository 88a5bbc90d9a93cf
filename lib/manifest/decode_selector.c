#include "manifest/decode_selector.h"

static const char *const operators[] = {"In", "NotIn", "Exists", "DoesNotExist", NULL};

static const struct field expression_fields[] = {
    {"key", SHAPE_TEXT, .required = true},
    {"operator", SHAPE_TEXT, .required = true, .choices = operators},
    {"values", SHAPE_TEXT, .list = true},
    {0},
};

const struct field selector_fields[] = {
    {"matchLabels", SHAPE_LABELS, .wrong_names = "labels"},
    {"matchExpressions", SHAPE_RECORD, .list = true, .fields = expression_fields},
    {0},
};

static struct requirement decode_expression(struct decoder *decoder, const struct node *node)
{
    const struct node *list = node_get(node, "values");
    const char **values = ARENA_NEW(decoder->arena, const char *, node_length(list));
    for (size_t i = 0; i < node_length(list); i++)
        values[i] = arena_string(decoder->arena, node_is_scalar(&list->items[i]) ? list->items[i].text : "");
    struct requirement requirement = requirement_make(
        decoder->arena, decoder_text(decoder, node, "key", ""),
        (enum selector_operator)decoder_choice(node, "operator", operators), values, node_length(list));
    bool needs_values = requirement.test <= SELECTOR_NOT_IN;
    if (needs_values != (requirement.value_count > 0)) {
        const char *fix =
            needs_values ? "add values, or use Exists or DoesNotExist" : "remove the values, or use In or NotIn";
        decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, node_key_mark(node, "values"), fix),
                       "the operator %s %s values", operators[requirement.test], needs_values ? "needs" : "takes no");
    }
    return requirement;
}

const struct selector *selector_decode(struct decoder *decoder, const struct node *node)
{
    if (!node)
        return NULL;
    struct pairs labels = decoder_pairs(decoder, node_get(node, "matchLabels"), NULL);
    const struct node *expressions = node_get(node, "matchExpressions");
    size_t count = labels.count + node_length(expressions);
    struct requirement *requirements = ARENA_NEW(decoder->arena, struct requirement, count);
    for (size_t i = 0; i < labels.count; i++) {
        const char **value = arena_duplicate(decoder->arena, &labels.items[i].value, sizeof *value);
        requirements[i] = (struct requirement){labels.items[i].key, SELECTOR_IN, value, value, 1};
    }
    for (size_t i = 0; i < node_length(expressions); i++)
        requirements[labels.count + i] = decode_expression(decoder, &expressions->items[i]);
    return ARENA_MAKE(decoder->arena, struct selector, requirements, count);
}
