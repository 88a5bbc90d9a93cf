#include "manifest/inputs_clusters.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/text.h"

#include <stdlib.h>

enum { NAMES_SHOWN = 12 };

bool clusters_keep(const struct clusters *clusters, const char *name)
{
    return !clusters->kept.count || strings_find(&clusters->kept, name, false);
}

const char *clusters_describe(struct arena *arena, const string_vector *names)
{
    struct buffer text = {0};
    for (size_t i = 0; i < names->count && i <= NAMES_SHOWN; i++)
        buffer_join_first(&text, i, NAMES_SHOWN, names->items[i]);
    return buffer_finish(&text, arena);
}

bool clusters_check_name(const string_vector *known, const char *name, const char *fix, struct arena *arena,
                         diagnostic_vector *diagnostics)
{
    struct spelling spelling = {.word = name};
    if (strings_find(known, name, false))
        return true;
    for (size_t i = 0; i < known->count; i++)
        spelling_consider(&spelling, known->items[i]);
    diagnostic_add(diagnostics, arena,
                   (struct diagnostic){.level = LEVEL_ERROR,
                                       .fix = spelling.best ? arena_format(arena, "did you mean %s?", spelling.best)
                                              : known->count
                                                  ? arena_format(arena, "it has %s", clusters_describe(arena, known))
                                                  : fix},
                   "the input has no cluster named \"%s\"", name);
    return false;
}
