#include "output/diff/formats.h"

bool fix_is_new(struct map *shown_fixes, const struct change *change, struct arena *arena)
{
    void **slot = change->fix ? map_slot(shown_fixes, arena_format(arena, "%zu\n%s\n%s", change->cause->number,
                                                                   change->fix, change->yaml ? change->yaml : ""))
                              : NULL;
    if (!slot || *slot)
        return false;
    *slot = shown_fixes;
    return true;
}

const struct diff_format diff_formats[] = {
    {"table", diff_write_table},   {"tsv", diff_write_tsv},
    {"json", diff_write_json},     {"markdown", diff_write_markdown},
    {"github", diff_write_github}, {"queries", diff_write_queries},
    {"accept", diff_write_accept}, {0},
};
