#include "output/diff/formats.h"

bool advice_is_new(struct map *given, const struct change *change, struct arena *arena)
{
    void **slot = change->advice ? map_slot(given, arena_format(arena, "%zu\n%s\n%s", change->cause->number,
                                                                change->advice, change->lines ? change->lines : ""))
                                 : NULL;
    if (!slot || *slot)
        return false;
    *slot = given;
    return true;
}

const struct diff_format diff_formats[] = {
    {"table", diff_write_table},   {"tsv", diff_write_tsv},
    {"json", diff_write_json},     {"markdown", diff_write_markdown},
    {"github", diff_write_github}, {"queries", diff_write_queries},
    {"accept", diff_write_accept}, {0},
};
