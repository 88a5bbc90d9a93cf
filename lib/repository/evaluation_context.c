#include "repository/evaluation_context.h"

#include "base/path.h"
#include "base/text.h"
#include "repository/file_evidence.h"
#include "yaml/evidence.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

void evaluation_stop(struct evaluation *evaluation, struct mark mark, const char *message, const char *fix)
{
    if (!evaluation->stopped)
        diagnostic_add(evaluation->diagnostics, evaluation->arena,
                       (struct diagnostic){.level = LEVEL_ERROR,
                                           .position = (struct position){mark.line ? evaluation->origin : NULL, mark},
                                           .fix = fix},
                       "%s", message);
    evaluation->stopped = true;
}

bool evaluation_spend(struct evaluation *evaluation, size_t bytes, struct mark mark)
{
    evaluation->spent += bytes;
    if (evaluation->spent > EVALUATION_FREE + EVALUATION_FACTOR * evaluation->cache.parsed_bytes)
        evaluation_stop(
            evaluation, mark, EVALUATION_LIMIT_MESSAGE,
            "look for a base, a Kustomization or an alias that is included many times, or give only one overlay");
    return !evaluation->stopped;
}

bool evaluation_spend_object(struct evaluation *evaluation, const struct node *object, struct mark mark)
{
    size_t weight = node_expanded_size(object, OBJECT_MAX);
    if (weight >= NODE_TOO_DEEP)
        evaluation_stop(evaluation, mark, "this nests an object deeper than the limit of 128 levels", "flatten it");
    else if (weight > OBJECT_MAX)
        evaluation_stop(evaluation, mark, "this makes an object larger than the limit of 16 MiB", "copy less");
    return evaluation_spend(evaluation, weight, mark);
}

void evaluation_stop_oversized(struct evaluation *evaluation, const struct parsed_file *contents, struct mark mark)
{
    const char *file = contents->origin.file;
    if (!contents->line_count) {
        evaluation_stop(evaluation, mark, arena_format(evaluation->arena, "with %s, " INPUT_LIMIT_MESSAGE, file),
                        "give a smaller part of the repository");
        return;
    }
    for (size_t i = 0; i < contents->documents.count; i++) {
        struct parse_error error = contents->documents.items[i].error;
        if (error.limit)
            evaluation_stop(evaluation, error.mark, error.message, error.fix);
    }
    evaluation_stop(evaluation, mark,
                    arena_format(evaluation->arena, "%s has a List or an object larger than the limit of 16 MiB", file),
                    "split it, or name it on the command line");
}

struct parsed_file *evaluation_load(struct evaluation *evaluation, struct file_entry *file, enum parse_depth depth)
{
    struct parsed_file *contents = parsed_file_of(&evaluation->cache, file);
    parsed_file_load(&evaluation->cache, contents, depth);
    contents->is_input |= depth == PARSE_ALL;
    if (contents->error && !evaluation->stopped)
        path_report_error(contents->origin.file, contents->error, evaluation->arena, evaluation->diagnostics);
    evaluation->stopped |= contents->error != 0;
    return contents;
}

const struct node *evaluation_parse(struct evaluation *evaluation, const struct node *string, enum yaml_reader reader,
                                    struct parse_error *error)
{
    struct parsed_string {
        struct node documents;
        struct parse_error error;
        const char *text;
    } *known = map_get_bytes(&evaluation->parsed_strings[reader], &string->text, sizeof string->text);
    if (!known) {
        known = ARENA_NEW(evaluation->arena, struct parsed_string, 1);
        known->text = string->text;
        if (!embedded_parse(evaluation->arena, string, reader, &known->documents, &known->error) && known->error.limit)
            evaluation_stop(evaluation, known->error.mark, known->error.message, known->error.fix);
        evaluation_spend_object(evaluation, &known->documents, string->mark);
        *map_slot_bytes(&evaluation->parsed_strings[reader], &known->text, sizeof known->text) = known;
    }
    *error = known->error;
    return error->message ? NULL : &known->documents;
}

struct node evaluation_placeholder(struct evaluation *evaluation, const char *holder, struct mark mark)
{
    char *variable = arena_format(evaluation->arena, "$(from_%.64s)", holder ? holder : "source");
    for (char *next = variable + 2; next[1]; next++)
        *next = (char)(ascii_alphanumeric(*next) ? *next : '_');
    *map_slot(evaluation->deferred, arena_text(evaluation->arena, variable + 2, strlen(variable) - 3)) =
        evaluation->deferred;
    return node_string(variable, mark);
}

void trace_add(struct evaluation *evaluation, struct trace_event event)
{
    event.next = evaluation->trace->events;
    evaluation->trace->events = arena_duplicate(evaluation->arena, &event, sizeof event);
}

struct trace *trace_start(struct evaluation *evaluation)
{
    struct trace *before = evaluation->trace;
    evaluation->trace = ARENA_NEW(evaluation->arena, struct trace, 1);
    return before;
}

void trace_walk(struct evaluation *evaluation, struct trace *trace,
                void (*visit)(void *context, const struct trace_event *event), void *context)
{
    VECTOR(struct trace *) waiting = {0};
    trace->visit = ++evaluation->visits;
    ARENA_PUSH(evaluation->arena, &waiting, trace);
    while (waiting.count) {
        for (const struct trace_event *event = waiting.items[--waiting.count]->events; event; event = event->next) {
            if (event->type != TRACE_NESTED) {
                visit(context, event);
            } else if (event->trace->visit != trace->visit) {
                event->trace->visit = trace->visit;
                ARENA_PUSH(evaluation->arena, &waiting, event->trace);
            }
        }
    }
}

PRINTF_LIKE(3, 0)
static struct diagnostic *report(struct evaluation *evaluation, struct diagnostic fields, const char *format,
                                 va_list arguments)
{
    struct diagnostic *diagnostic = ARENA_NEW(evaluation->arena, struct diagnostic, 1);
    fields.position.origin = evaluation->origin;
    *diagnostic = diagnostic_vformat(evaluation->arena, fields, format, arguments);
    evaluation_spend(evaluation, OBJECT_COST + strlen(diagnostic->message), fields.position.mark);
    trace_add(evaluation, (struct trace_event){TRACE_DIAGNOSTIC, .diagnostic = diagnostic});
    return diagnostic;
}

struct diagnostic *report_rule(struct evaluation *evaluation, enum rule_id rule, struct diagnostic fields,
                               const char *format, ...)
{
    bool invalid = rule == RULE_KUSTOMIZATION_INVALID;
    fields.rule = rule;
    fields.level = invalid ? LEVEL_WARNING : fields.level;
    fields.severity = fields.severity ? fields.severity : invalid ? LEVEL_ERROR : fields.level;
    va_list arguments;
    va_start(arguments, format);
    struct diagnostic *diagnostic = report(evaluation, fields, format, arguments);
    va_end(arguments);
    return diagnostic;
}

struct diagnostic *report_unrendered(struct evaluation *evaluation, struct unknown unknown, struct diagnostic fields,
                                     const char *format, ...)
{
    if (unknown.inputs && evaluation_spend_object(evaluation, unknown.inputs, fields.position.mark)) {
        unknown.evidence |= unknown.routine ? 0 : node_evidence(unknown.inputs);
        unknown.inputs = arena_duplicate(evaluation->arena, unknown.inputs, sizeof *unknown.inputs);
    }
    fields.rule = RULE_NOT_RENDERED;
    fields.unknown = arena_duplicate(evaluation->arena, &unknown, sizeof unknown);
    va_list arguments;
    va_start(arguments, format);
    struct diagnostic *diagnostic = report(evaluation, fields, format, arguments);
    va_end(arguments);
    return diagnostic;
}

void unknown_add_entry(struct evaluation *evaluation, struct unknown *unknown, struct file_entry *entry)
{
    ARENA_PUSH(evaluation->arena, &unknown->files, entry->contents ? entry->contents->real : entry->real);
    unknown->evidence |= entry_evidence(&evaluation->tree, entry);
}

struct unknown unknown_file(struct evaluation *evaluation, enum unknown_cause cause, struct file_entry *entry)
{
    struct unknown unknown = {.cause = cause};
    unknown_add_entry(evaluation, &unknown, entry);
    return unknown;
}
