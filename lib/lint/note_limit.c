#include "lint/note_limit.h"

static size_t count_notes(const diagnostic_vector *findings)
{
    size_t count = 0;
    for (size_t i = 0; i < findings->count; i++)
        count += findings->items[i].severity == LEVEL_NOTE;
    return count;
}

void findings_limit_notes(diagnostic_vector *findings, diagnostic_vector *diagnostics, struct arena *arena)
{
    diagnostics_sort(diagnostics);
    diagnostics_merge_groups(diagnostics);
    size_t others = diagnostics_count(diagnostics, LEVEL_NOTE);
    size_t room =
        NOTES_MAX - (others < NOTES_MAX / 2 ? others : NOTES_MAX / 2); /* each stale --accept line is a note */
    for (size_t max = NOTES_PER_RULE; max && (max == NOTES_PER_RULE || count_notes(findings) > room); max--)
        diagnostics_merge_notes(findings, max, true);
    size_t notes = count_notes(findings), seen = 0;
    if (notes <= room)
        return;
    VECTOR_KEEP(findings, i, findings->items[i].severity != LEVEL_NOTE || ++seen < room);
    diagnostic_add(diagnostics, arena, (struct diagnostic){.level = LEVEL_NOTE, .fix = "--all lists them"},
                   "the notes of %zu more rules are not shown", notes + 1 - room);
}
