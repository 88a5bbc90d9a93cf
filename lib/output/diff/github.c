/* One annotation for each cause and kind of change, since GitHub shows only ten of a level; and one for each warning.
 */
#include "output/github.h"
#include "output/diff/formats.h"

enum { SENTENCES_MAX = 20, NAMES_MAX = 40 };

static void annotate_group(struct writer *writer, const struct diff *diff, const struct folded_group *folded,
                           struct arena *scratch)
{
    const struct change_group *group = folded->group;
    static const enum level levels[] = {
        [CHANGE_LOST] = LEVEL_ERROR,      [CHANGE_GAINED] = LEVEL_WARNING,    [CHANGE_MOVED] = LEVEL_NOTE,
        [CHANGE_CHANGED] = LEVEL_NOTE,    [CHANGE_UNDECIDED] = LEVEL_WARNING, [CHANGE_RECORD] = LEVEL_NOTE,
        [CHANGE_CERTIFICATE] = LEVEL_NOTE};
    struct buffer text = {0};
    if (!is_plan_change(group->kind))
        cause_describe(group->cause, &text, buffer_add);
    for (size_t i = 0; i < folded->changes.count && i < SENTENCES_MAX; i++) {
        const struct change *change = &folded->changes.items[i].change;
        buffer_join(&text, "\n", change_message(change, scratch));
        for (size_t j = 0; change->general && j < change->hostnames.count && j <= NAMES_MAX; j++)
            buffer_join(&text, j ? ", " : "\n", j < NAMES_MAX ? change->hostnames.items[j] : "...");
    }
    if (folded->changes.count > SENTENCES_MAX)
        buffer_format(&text, "\nand %zu more", folded->changes.count - SENTENCES_MAX);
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
    struct folded_report report = diff_fold(diff, scratch);
    for (size_t i = 0; i < report.groups.count; i++)
        annotate_group(writer, diff, &report.groups.items[i], scratch);
    diagnostic_vector warnings = warnings_to_show(diff, scratch);
    for (size_t i = 0; i < warnings.count; i++) {
        const struct diagnostic *warning = &warnings.items[i];
        github_annotate(writer, scratch, LEVEL_WARNING,
                        warning->position.origin ? position_resolve(warning->position) : (struct position){0},
                        "new warning", warning_message(warning, scratch));
    }
}
