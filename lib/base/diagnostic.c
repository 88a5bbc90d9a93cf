#include "base/diagnostic.h"

#include "base/hash_map.h"
#include "base/text.h"

const char *level_name(enum level level)
{
    static const char *const names[] = {"none", "note", "warning", "error"};
    return names[level];
}

struct diagnostic diagnostic_vformat(struct arena *arena, struct diagnostic fields, const char *format,
                                     va_list arguments)
{
    const char *end = strchr(format, '\n'), *old = fields.message;
    va_list again;
    va_copy(again, arguments);
    fields.message = arena_format_list(arena, format, arguments);
    if (end) { /* users' text may have newlines too, so the headline is measured by itself */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* it is a prefix of a format that the compiler has checked */
        const char *headline = arena_format_list(arena, arena_text(arena, format, (size_t)(end - format)), again);
#pragma GCC diagnostic pop
        const char *reason = fields.message + strlen(headline) + 1;
        fields.message = *reason ? ARENA_JOIN(arena, headline, ": ", reason) : headline;
        fields.reason_length = (uint32_t)strlen(reason);
    } else {
        const char *kept = old && fields.reason_length ? strstr(fields.message, old) : NULL;
        fields.reason_length = kept ? fields.reason_length + (uint32_t)strlen(kept + strlen(old)) : 0;
    }
    va_end(again);
    return fields;
}

struct diagnostic diagnostic_format(struct arena *arena, struct diagnostic fields, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fields = diagnostic_vformat(arena, fields, format, arguments);
    va_end(arguments);
    return fields;
}

struct diagnostic *diagnostic_add(diagnostic_vector *diagnostics, struct arena *arena, struct diagnostic fields,
                                  const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    VECTOR_PUSH(diagnostics, diagnostic_vformat(arena, fields, format, arguments));
    va_end(arguments);
    return &diagnostics->items[diagnostics->count - 1];
}

const char *diagnostic_headline(struct arena *arena, const struct diagnostic *diagnostic, const char **reason)
{
    const char *message = diagnostic->message;
    size_t length = strlen(message), rest = diagnostic->reason_length + strlen(": ");
    bool split = diagnostic->reason_length && rest <= length && text_starts(message + length - rest, ": ");
    *reason = split ? message + length - diagnostic->reason_length : NULL;
    return split ? arena_text(arena, message, length - rest) : message;
}

int diagnostic_compare(const struct diagnostic *a, const struct diagnostic *b)
{
    int order = COMPARE(!a->position.origin, !b->position.origin);
    order = order ? order : position_compare(a->position, b->position);
    order = order ? order : COMPARE(a->rule, b->rule);
    order = order ? order : COMPARE(b->severity, a->severity);
    return order ? order : strcmp(a->message, b->message);
}

static int diagnostic_order(const void *a, const void *b)
{
    return diagnostic_compare(a, b);
}

bool diagnostics_same_mistake(const struct diagnostic *a, const struct diagnostic *b)
{
    const struct origin *first = a->position.origin, *second = b->position.origin;
    return a->object_id && b->object_id && first->source_map && first->source_map == second->source_map &&
           first != second && mark_equal(a->position.mark, b->position.mark) && a->rule == b->rule;
}

void diagnostics_sort(diagnostic_vector *diagnostics)
{
    size_t kept = 0;
    VECTOR_SORT_UNIQUE(diagnostics, diagnostic_order);
    for (size_t i = 0; i < diagnostics->count; i++)
        if (!kept || !diagnostics_same_mistake(&diagnostics->items[kept - 1], &diagnostics->items[i]))
            diagnostics->items[kept++] = diagnostics->items[i];
    diagnostics->count = kept;
}

void diagnostics_merge_groups(diagnostic_vector *diagnostics)
{
    struct map groups = {0};
    struct arena keys = {0};
    size_t kept = 0;
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *diagnostic = &diagnostics->items[i];
        enum rule_id rule = diagnostic->releases ? RULE_NONE : diagnostic->rule; /* old CRDs are one cause */
        void **first = diagnostic->group && diagnostic->severity < LEVEL_ERROR
                           ? map_slot(&groups, arena_format(&keys, "%d %s", (int)rule, diagnostic->group))
                           : NULL;
        if (first && *first) {
            ((struct diagnostic *)*first)->others++;
            continue;
        }
        if (first)
            *first = &diagnostics->items[kept];
        diagnostics->items[kept++] = *diagnostic;
    }
    diagnostics->count = kept;
    map_free(&groups);
    arena_free(&keys);
}

static bool is_mergeable_note(const struct diagnostic *diagnostic, size_t max, bool findings)
{
    return diagnostic->rule && (findings ? diagnostic->severity : diagnostic->level) == LEVEL_NOTE &&
           (!diagnostic->unknown || max == 1);
}

void diagnostics_merge_notes(diagnostic_vector *diagnostics, size_t max, bool findings)
{
    size_t counts[LINT_RULE_COUNT + 1] = {0}, kept = 0;
    struct diagnostic *first[LINT_RULE_COUNT + 1] = {0};
    for (size_t i = 0; i < diagnostics->count; i++)
        counts[diagnostics->items[i].rule] += is_mergeable_note(&diagnostics->items[i], max, findings);
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *diagnostic = &diagnostics->items[i];
        bool merged = counts[diagnostic->rule] > max && is_mergeable_note(diagnostic, max, findings);
        if (merged && first[diagnostic->rule]) {
            first[diagnostic->rule]->others += 1 + diagnostic->others;
            continue;
        }
        if (merged)
            first[diagnostic->rule] = &diagnostics->items[kept];
        diagnostics->items[kept++] = *diagnostic;
    }
    diagnostics->count = kept;
}

size_t diagnostics_count(const diagnostic_vector *diagnostics, enum level level)
{
    size_t count = 0;
    for (size_t i = 0; i < diagnostics->count; i++)
        count += diagnostics->items[i].level == level;
    return count;
}
