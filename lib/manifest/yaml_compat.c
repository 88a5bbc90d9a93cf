#include "manifest/yaml_compat.h"

#include "base/text.h"
#include "yaml/number.h"

enum { REPEATS_SHOWN = 10 };

static const char *key_phrase(struct decoder *decoder, const struct node *key)
{
    bool data = decoder->object.kind == KIND_SECRET && strpbrk(key->text, ":+/= "); /* no key of a Secret */
    return data ? "this key" : arena_format(decoder->arena, "the key \"%s\"", key->text);
}

static struct diagnostic repeat_diagnostic(const struct repeat *repeat, enum effect effect)
{
    return (struct diagnostic){RULE_DUPLICATE_KEY,
                               .effect = effect,
                               .position.mark = repeat->key.mark,
                               .fix = "keep one of them",
                               .related.mark = repeat->first,
                               .related_message = "first written here"};
}

static void report_lost_value(struct decoder *decoder, const struct repeat *repeat)
{
    struct diagnostic diagnostic = repeat_diagnostic(repeat, EFFECT_LEAVE_OUT);
    const char *loss = "so one of its values is lost";
    if (repeat->top_level) {
        diagnostic.fix = "if a new object starts here, put a line with --- before it; else keep one of them";
    } else if (text_compare(repeat->parent, "matchLabels") == 0 && repeat->value.type == NODE_STRING) {
        loss = arena_format(decoder->arena, "so only \"%s\" would count and the earlier value is shut out",
                            repeat->value.text);
        diagnostic.fix = "to admit several values, use matchExpressions with operator: In";
    } else if (!repeat->parent) {
        diagnostic.fix = "if a new entry of the list starts here, put \"- \" before it; else keep one of them";
    }
    decoder_report(decoder, diagnostic, "%s appears twice, %s", key_phrase(decoder, &repeat->key), loss);
}

/* Charts join lists of labels, and may mean the later to win. */
static void report_readable(struct decoder *decoder, const struct repeat *repeat)
{
    bool lost = repeat->type == REPEAT_OTHER_VALUE, kustomized = decoder->object.origin->kustomized;
    struct diagnostic diagnostic = repeat_diagnostic(repeat, lost || kustomized ? EFFECT_WARN : EFFECT_LINT_ONLY);
    diagnostic.severity = !kustomized ? LEVEL_WARNING : LEVEL_ERROR;
    diagnostic.outcome = lost ? "the last value is read" : NULL;
    if (repeat->type == REPEAT_MERGE_KEY)
        diagnostic.fix = "give one << a list, with the mapping that should win first";
    decoder_report(decoder, diagnostic, "%s appears twice%s, which Kustomize refuses%s",
                   key_phrase(decoder, &repeat->key), repeat->type == REPEAT_SAME_VALUE ? " with the same value" : "",
                   kustomized ? ""
                   : lost     ? ", though kubectl and Helm take the last value"
                              : ", though kubectl and Helm accept it");
}

static void report_merge(struct decoder *decoder, const struct repeat *repeat)
{
    bool kustomized = decoder->object.origin->kustomized;
    struct diagnostic diagnostic = repeat_diagnostic(repeat, kustomized ? EFFECT_LINT_ONLY : EFFECT_WARN);
    diagnostic.severity = LEVEL_WARNING;
    diagnostic.fix = "to keep this value, put << first; else remove the key";
    diagnostic.outcome = kustomized ? NULL : "the merged value is read";
    diagnostic.related_message = "the merge";
    decoder_report(decoder, diagnostic,
                   "%s comes before a << that also sets it\nkubectl and Helm take the merged value, and Kustomize "
                   "this one",
                   key_phrase(decoder, &repeat->key));
}

static bool loses_value(const struct repeat *repeat)
{
    return repeat->type == REPEAT_OTHER_VALUE && text_compare(repeat->parent, "labels") != 0 &&
           text_compare(repeat->parent, "annotations") != 0;
}

void yaml_compat_check_repeats(struct decoder *decoder, const struct repeat *repeats, size_t count)
{
    size_t lost = 0, others = 0;
    for (size_t i = 0; i < count && lost < REPEATS_SHOWN; i++) {
        if (loses_value(&repeats[i])) {
            report_lost_value(decoder, &repeats[i]);
            lost++;
        } else if (others++ < REPEATS_SHOWN) {
            (repeats[i].type == REPEAT_BY_MERGE ? report_merge : report_readable)(decoder, &repeats[i]);
        }
    }
}

bool yaml_compat_is_boolean_word(const struct node *node)
{
    return node->type == NODE_BOOLEAN && !text_equal_folded(node->text, "true") &&
           !text_equal_folded(node->text, "false");
}

/* Kustomize writes every annotation as a string, but a label as it was read. */
static void check_pair(struct decoder *decoder, const struct node *key, bool label)
{
    const struct origin *origin = decoder->object.origin;
    const struct node *value = key + 1;
    bool scalar = node_is_scalar(value);
    /* A chart may quote its values, and a template in a Secret parses as a mapping. */
    if (origin->from_chart || value->filled || (origin->kustomized && (!label || yaml_compat_is_boolean_word(value))) ||
        (!scalar && decoder->object.kind == KIND_SECRET) || decoder_has_reported(decoder, value->mark))
        return;
    struct diagnostic diagnostic = {
        RULE_INVALID_FIELD,
        .effect = EFFECT_WARN,
        .position.mark = value->mark,
        .fix = scalar ? "put the value in quotes" : "write one string",
        .outcome = scalar ? "it is read as text" : "it is ignored",
        .severity = origin->kustomized ? LEVEL_WARNING : LEVEL_ERROR /* what applies it need not be kubectl */};
    decoder_report(decoder, diagnostic, "the %s %s is %s, but kubectl accepts only a string",
                   label ? "label" : "annotation", key->text, node_type_name(value->type));
}

static void check_pairs(struct decoder *decoder, const struct node *pairs, bool labels)
{
    for (size_t i = 0; i < node_pairs(pairs); i++) {
        enum node_type type = node_value(pairs, i)->type;
        if (type != NODE_STRING && type != NODE_NULL && node_is_scalar(node_key(pairs, i)))
            check_pair(decoder, node_key(pairs, i), labels);
    }
}

void yaml_compat_check_metadata(struct decoder *decoder)
{
    const struct node *metadata = node_get(decoder->root, "metadata");
    check_pairs(decoder, node_get(metadata, "labels"), true);
    check_pairs(decoder, node_get(metadata, "annotations"), false);
}

void yaml_compat_report_zero(struct decoder *decoder, const struct node *number, const char *field, int64_t value)
{
    double looks = 0;
    bool octal = number_decimal(number->text, &looks) && looks != (double)value;
    struct diagnostic diagnostic = {RULE_INVALID_FIELD, .effect = octal ? EFFECT_WARN : EFFECT_LINT_ONLY,
                                    .position.mark = number->mark, .severity = LEVEL_WARNING};
    diagnostic.fix =
        octal ? arena_format(decoder->arena, "write %.0f or %lld, whichever is meant", looks, (long long)value)
              : arena_format(decoder->arena, "write %lld", (long long)value);
    decoder_report(decoder, diagnostic,
                   octal ? "%s is %s, which kubectl reads in octal, as %lld"
                         : "%s is %s, which kubectl reads as %lld, though a leading zero usually means octal",
                   field, number->text, (long long)value);
}
