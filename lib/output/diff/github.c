/* One annotation for each cause and kind of change, since GitHub shows only ten of a level. */
#include "output/github.h"
#include "output/diff/formats.h"

enum { SENTENCES_MAX = 20 };

static void annotate_group(struct writer *writer, const struct diff *diff, const struct change_group *group,
                           struct arena *scratch)
{
    static const enum level levels[] = {
        [CHANGE_LOST] = LEVEL_ERROR,      [CHANGE_GAINED] = LEVEL_WARNING,    [CHANGE_MOVED] = LEVEL_NOTE,
        [CHANGE_CHANGED] = LEVEL_NOTE,    [CHANGE_UNDECIDED] = LEVEL_WARNING, [CHANGE_RECORD] = LEVEL_NOTE,
        [CHANGE_CERTIFICATE] = LEVEL_NOTE};
    struct buffer text = {0};
    if (!is_plan_change(group->kind))
        cause_describe(group->cause, &text, buffer_add);
    for (size_t i = 0; i < group->changes.count && i < SENTENCES_MAX; i++)
        buffer_join(&text, "\n", change_message(group->changes.items[i], scratch));
    if (group->changes.count > SENTENCES_MAX)
        buffer_format(&text, "\nand %zu more", group->changes.count - SENTENCES_MAX);
    const struct change *first = group->changes.items[0];
    if (first->fix)
        buffer_format(&text, "\n%s\n%s", first->fix, first->yaml ? first->yaml : "");
    /* GitHub annotates only the new version of a file. */
    bool has_position = (group->cause->side == SIDE_NEW || diff->migration) && group->cause->position.origin;
    github_annotate(writer, scratch, levels[group->kind],
                    has_position ? position_resolve(group->cause->position) : (struct position){0},
                    change_names[group->kind], buffer_finish(&text, scratch));
}

void diff_write_github(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    change_group_vector groups = changes_group(&diff->changes, scratch);
    for (size_t i = 0; i < groups.count; i++)
        annotate_group(writer, diff, &groups.items[i], scratch);
}
