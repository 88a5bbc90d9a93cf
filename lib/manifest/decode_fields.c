#include "manifest/decode_fields.h"

#include "base/buffer.h"
#include "base/hash_map.h"
#include "base/text.h"
#include "base/timestamp.h"
#include "base/variable_syntax.h"
#include "name/validation_messages.h"

enum { MISTAKES_MAX = 200 };

/* What is written at a mark: a scalar, or a key with its value. This text goes into stored fingerprints. */
static const char *text_at(struct arena *arena, const struct node *node, struct mark mark)
{
    for (size_t i = 0; i < 2 * node_pairs(node) + node_length(node); i++) {
        const struct node *child = &node->items[i];
        bool paired = node->type == NODE_MAPPING && i % 2 == 0 && node_is_scalar(child + 1);
        const char *found = NULL;
        if (!node_is_scalar(child))
            found = text_at(arena, child, mark);
        else if (mark_equal(child->mark, mark))
            found = arena_format(arena, "%.256s%s%.256s", child->text, paired ? ": " : "", paired ? child[1].text : "");
        if (found)
            return found;
    }
    return NULL;
}

void decoder_report(struct decoder *decoder, struct diagnostic diagnostic, const char *format, ...)
{
    if (decoder->advisory) {
        diagnostic.effect = EFFECT_LINT_ONLY;
        diagnostic.outcome = NULL;
    }
    if (diagnostic.effect == EFFECT_LINT_ONLY && !decoder->options->for_lint)
        return;
    struct object *object = &decoder->object;
    va_list arguments;
    va_start(arguments, format);
    diagnostic = diagnostic_vformat(decoder->arena, object_diagnostic(object, diagnostic), format, arguments);
    va_end(arguments);

    diagnostic.level = diagnostic.effect == EFFECT_LINT_ONLY ? LEVEL_SILENT : LEVEL_WARNING;
    diagnostic.severity = diagnostic.releases == API_NONE ? LEVEL_SILENT
                          : diagnostic.severity           ? diagnostic.severity
                                                          : LEVEL_ERROR;
    if (decoder->options->for_lint && object->kind != KIND_SECRET && decoder->mistakes <= MISTAKES_MAX)
        diagnostic.key = text_at(decoder->arena, decoder->root, diagnostic.position.mark);
    if (diagnostic.effect == EFFECT_LEAVE_OUT)
        diagnostic.outcome = "the object is left out";
    decoder->latest = diagnostic;
    bool first_fault = diagnostic.effect == EFFECT_LEAVE_OUT && !object->fault;
    if (first_fault)
        object->fault = arena_duplicate(decoder->arena, &diagnostic, sizeof diagnostic);
    if (++decoder->mistakes > MISTAKES_MAX && !first_fault)
        return;
    diagnostic_add(decoder->diagnostics, decoder->arena, diagnostic, "%s: %s%s", object->id, diagnostic.message,
                   decoder->mistakes == MISTAKES_MAX ? " (further mistakes in this object are not shown)" : "");
}

bool decoder_has_reported(const struct decoder *decoder, struct mark mark)
{
    const diagnostic_vector *all = decoder->diagnostics;
    for (size_t i = all->count; i-- && all->items[i].object_id == decoder->object.id;)
        if (mark_equal(all->items[i].position.mark, mark))
            return true;
    return false;
}

bool decoder_variables(struct decoder *decoder, const struct node *node, bool needed)
{
    struct object *object = &decoder->object;
    const char *first = object->origin->has_variable && node->type == NODE_STRING ? variable_find(node->text) : NULL;
    if (decoder->advisory)
        return node->type == NODE_STRING && variable_find(node->text);
    for (const char *next = first; next && decoder->mistakes++ < MISTAKES_MAX;
         next = variable_find(next + variable_length(next))) {
        struct diagnostic use = {RULE_UNRESOLVED_VARIABLE, .position.mark = node->mark,
                                 .key = variable_name(decoder->arena, next),
                                 .outcome = needed ? "the object is left out" : NULL};
        diagnostic_add(decoder->diagnostics, decoder->arena, object_diagnostic(object, use), "%.*s",
                       (int)variable_length(next), next);
    }
    if (first && needed && !object->fault) {
        struct diagnostic fault = {RULE_UNRESOLVED_VARIABLE, .position.mark = node->mark, .fix = "give it with --var"};
        fault = diagnostic_format(decoder->arena, object_diagnostic(object, fault), "the value of %.*s is not known",
                                  (int)variable_length(first), first);
        object->fault = arena_duplicate(decoder->arena, &fault, sizeof fault);
    }
    object->has_variable |= first != NULL;
    return first != NULL;
}

const char *decoder_text(struct decoder *decoder, const struct node *mapping, const char *key, const char *otherwise)
{
    const struct node *value = node_get(mapping, key);
    if (!value || !node_is_scalar(value) || (otherwise && node_is(value, otherwise)))
        return otherwise;
    const char **slot =
        &decoder->recent->slots[hash_bytes(0, value->text, value->count) % COUNT_OF(decoder->recent->slots)];
    if (!*slot || !text_equal(*slot, value->text))
        *slot = arena_text(decoder->arena, value->text, value->count);
    return *slot;
}

const char *decoder_word(struct decoder *decoder, const struct node *mapping, const char *key, const char *otherwise)
{
    return node_get_nonempty(mapping, key) ? decoder_text(decoder, mapping, key, NULL) : otherwise;
}

void decoder_identify(struct decoder *decoder, const struct node *metadata, const char *kind, const char *name)
{
    struct object *object = &decoder->object;
    object->namespace = "";
    if (kind_has(object->kind, TRAIT_NAMESPACED)) {
        const char *written = decoder_word(decoder, metadata, "namespace", NULL);
        object->namespace = written ? written : decoder->options->namespace;
        object->namespace_assumed = !written && (!object->origin->source_map || !decoder->options->namespace_given);
    }
    object->id = ARENA_JOIN(decoder->arena, kind, "/", object->namespace, *object->namespace ? "/" : "", name);
    object->name = object->id + strlen(object->id) - strlen(name);
}

void decoder_created(struct decoder *decoder, const struct node *metadata)
{
    const struct node *created = node_get(metadata, "creationTimestamp");
    const char *fix = "write a time such as 2026-01-31T12:00:00Z, or remove it";
    if (created && created->type == NODE_STRING && !timestamp_parse(created->text, &decoder->object.created))
        decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, created->mark, fix),
                       "metadata.creationTimestamp is not a time");
}

int64_t decoder_integer(const struct node *mapping, const char *key, int64_t otherwise)
{
    int64_t value = 0;
    return node_integer(node_get(mapping, key), &value) ? value : otherwise;
}

size_t decoder_choice(const struct node *mapping, const char *key, const char *const *choices)
{
    const char *text = node_get_text(mapping, key);
    for (size_t i = 0; text && choices[i]; i++)
        if (text_equal(text, choices[i]))
            return i;
    return 0;
}

struct pairs decoder_pairs(struct decoder *decoder, const struct node *mapping, bool (*wanted)(const char *key))
{
    struct pair *items = NULL;
    size_t count = 0;
    for (size_t i = 0; i < node_pairs(mapping); i++) {
        const struct node *key = node_key(mapping, i), *value = node_value(mapping, i);
        if (!node_is_scalar(key) || (wanted && !wanted(key->text)))
            continue;
        if (!node_is_scalar(value)) {
            const char *fix = "write one string, with commas between several values";
            decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, value->mark, fix), "%s must be a string, not %s",
                           key->text, node_type_name(value->type));
            continue;
        }
        decoder_variables(decoder, value, false);
        if (!items)
            items = ARENA_NEW(decoder->arena, struct pair, node_pairs(mapping) - i);
        const char *text = value->type == NODE_NULL ? "" : arena_string(decoder->arena, value->text);
        items[count++] = (struct pair){arena_string(decoder->arena, key->text), text, key->mark};
    }
    return (struct pairs){items, count};
}

/* A hostname with variables is kept as written if it would be valid with a letter for each. */
static bool hostname_with_variables(struct decoder *decoder, const struct node *node, enum name_profile profile,
                                    struct diagnostic diagnostic, struct hostname *name)
{
    struct buffer sample = {0};
    struct name_report report;
    for (const char *next = node->text; *next; next += variable_length(next) ? variable_length(next) : 1)
        buffer_add_byte(&sample, (char)(variable_length(next) ? 'x' : *next));
    name_validate(buffer_text(&sample), sample.length, profile, &report);
    bool valid = !report.faults && node->count <= NAME_TEXT_SIZE / 2;
    if (valid) {
        *name = hostname_of(arena_string(decoder->arena, node->text));
    } else {
        diagnostic.fix = "correct the text around the variable";
        decoder_report(decoder, diagnostic, "the hostname \"%s\" is invalid whatever is filled in\n%s", node->text,
                       name_reasons_describe(decoder->arena, report.faults ? report.faults : NAME_TOO_LONG));
    }
    buffer_free(&sample);
    return valid;
}

bool decoder_hostname(struct decoder *decoder, const struct node *node, enum name_profile profile, const char *outcome,
                      struct hostname *name)
{
    struct diagnostic diagnostic = {RULE_HOSTNAME_INVALID, .effect = EFFECT_WARN, .position.mark = node->mark,
                                    .outcome = outcome};
    const char *text = node->type == NODE_NULL ? "" : node->text;
    if (profile == PROFILE_GATEWAY && node_is(node, "*")) {
        diagnostic.outcome = "it is read as unset";
        diagnostic.fix = "to match every hostname, leave the field out";
        decoder_report(decoder, diagnostic, "the API server refuses the hostname \"*\"");
        *name = HOSTNAME_ANY;
        return true;
    }

    if (decoder_variables(decoder, node, false))
        return hostname_with_variables(decoder, node, profile, diagnostic, name);

    struct name_report report;
    (decoder->options->for_lint ? name_validate_with_risks : name_validate)(text, strlen(text), profile, &report);
    if (report.usable)
        *name = hostname_from_report(decoder->arena, &report);
    if (report.faults) {
        diagnostic.fix = name_fix(decoder->arena, text, profile, &report);
        if (report.usable)
            diagnostic.outcome = arena_format(decoder->arena, "it is read as %s", name->text);
        decoder_report(decoder, diagnostic,
                       report.usable ? "the API server refuses the hostname \"%s\"\n%s"
                                     : "the hostname \"%s\" is invalid\n%s",
                       text, name_problem(decoder->arena, text, &report));
    } else if (report.risks) {
        diagnostic = (struct diagnostic){RULE_HOSTNAME_RISKY, .effect = EFFECT_LINT_ONLY, .position.mark = node->mark,
                                         .severity = LEVEL_WARNING,
                                         .fix = "choose a name that every client and certificate authority accepts"};
        decoder_report(decoder, diagnostic, "the hostname \"%s\" is risky\n%s", text,
                       name_reasons_describe(decoder->arena, report.risks));
    }
    return report.usable;
}

const struct status_condition *decoder_status_condition(struct decoder *decoder, const struct node *status,
                                                        const char *type)
{
    const struct node *conditions = node_get(status, "conditions");
    for (size_t i = 0; i < node_length(conditions); i++) {
        const struct node *condition = &conditions->items[i], *value = node_get(condition, "status");
        if (text_compare(node_get_text(condition, "type"), type) != 0 || !value || !node_is_scalar(value))
            continue;
        int64_t generation = decoder_integer(node_get(decoder->root, "metadata"), "generation", 0);
        bool accepted = node_true(value);
        if ((!accepted && !text_equal_folded(value->text, "False")) ||
            decoder_integer(condition, "observedGeneration", generation) < generation)
            continue;
        struct status_condition *verdict =
            ARENA_MAKE(decoder->arena, struct status_condition, accepted, "", "", value->mark);
        if (!accepted) {
            verdict->reason = decoder_text(decoder, condition, "reason", "");
            verdict->message = decoder_text(decoder, condition, "message", "");
        }
        return verdict;
    }
    return NULL;
}
