/* The table and tsv formats. The table shows a cause with many hostnames as one block instead of rows. */
#include "output/table.h"
#include "output/diff/formats.h"

#define HEADER "CHANGE HOSTNAME REQUESTS OLD NEW WHY"

static void add_row(struct table *table, const struct diff *diff, const struct change *change, struct arena *scratch)
{
    table_styled(table, change_style(change->kind), change_names[change->kind]);
    if (table->writer->aligned && change->hostnames.count > 1)
        table_cell(table, arena_format(scratch, "%s and %zu more", change->hostname, change->hostnames.count - 1));
    else
        table_list(table, change->general ? change->hostnames.items : &change->hostname,
                   change->general ? change->hostnames.count : 1);
    table_cell(table, change->requests);
    table_cell(table, change->answers[SIDE_OLD]);
    table_cell(table, change->answers[SIDE_NEW]);
    table_cell(table, change->uncertainty
                          ? arena_format(scratch, "%s; %s", cause_message(change->cause, scratch), change->uncertainty)
                          : cause_message(change->cause, scratch));
    if (diff->clusters)
        table_cell(table, change->cluster);
}

void diff_write_tsv(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct table table;
    table_start(&table, writer, HEADER, diff->clusters);
    for (size_t i = 0; i < diff->changes.count; i++)
        add_row(&table, diff, &diff->changes.items[i], scratch);
    table_finish(&table);
}

/* A fix that several rows share is printed once. */
static void write_fixes(struct writer *writer, const struct change_group *group, struct map *shown_fixes,
                        struct arena *scratch)
{
    for (size_t i = 0; i < (group_is_large(group) ? 1 : group->changes.count); i++) {
        const struct change *change = group->changes.items[i];
        if (!fix_is_new(shown_fixes, change, scratch))
            continue;
        writer_format(writer, "\n");
        writer_styled(writer, STYLE_BOLD, cause_message(change->cause, scratch));
        writer_end_at(writer, change->cause->position);
        writer_spaces(writer, 2);
        writer_wrapped(writer, change->fix, 2);
        writer_lines(writer, "      ", change->yaml ? change->yaml : "");
    }
}

void diff_write_table(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    change_group_vector groups = changes_group(&diff->changes, scratch);
    struct table table;
    bool written = false;
    table_start(&table, writer, HEADER, diff->clusters);
    for (size_t i = 0; i < groups.count; i++)
        for (size_t j = 0; !group_is_large(&groups.items[i]) && j < groups.items[i].changes.count; j++, written = true)
            add_row(&table, diff, groups.items[i].changes.items[j], scratch);
    table_finish(&table);
    for (size_t i = 0; i < groups.count; i++) {
        if (!group_is_large(&groups.items[i]))
            continue;
        if (written)
            writer_format(writer, "\n");
        struct folded_group folded = {&groups.items[i], group_fold(&groups.items[i], scratch)};
        folded_group_write(writer, diff, &folded, SIZE_MAX, scratch);
        written = true;
    }
    struct map shown_fixes = {0};
    for (size_t i = 0; i < groups.count; i++)
        write_fixes(writer, &groups.items[i], &shown_fixes, scratch);
    map_free(&shown_fixes);
}
