/* The table and tsv formats. The table shows a cause with many hostnames as one block instead of rows. */
#include "output/table.h"
#include "manifest/inputs_clusters.h"
#include "output/diff/formats.h"

#define HEADER "CHANGE HOSTNAME REQUESTS OLD NEW WHY"

static enum style style_of(enum change_kind kind)
{
    return kind == CHANGE_LOST                                 ? STYLE_BAD
           : kind == CHANGE_GAINED || kind == CHANGE_UNDECIDED ? STYLE_WARNING
           : is_plan_change(kind)                              ? STYLE_DIM
                                                               : STYLE_NOTE;
}

static void add_row(struct table *table, const struct diff *diff, const struct change *change, struct arena *scratch)
{
    table_styled(table, style_of(change->kind), change_names[change->kind]);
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

static void write_block(struct writer *writer, const struct change_group *group, struct arena *scratch)
{
    const char *cause = cause_message(group->cause, scratch);
    struct buffer text = {0};
    if (is_plan_change(group->kind)) {
        writer_format(writer, "%ss are %s for %zu names\n", change_names[group->kind], cause, group->hostnames.count);
    } else {
        writer_styled(writer, style_of(group->kind), change_names[group->kind]);
        cluster_describe(group->clusters.count ? clusters_describe(scratch, &group->clusters) : NULL, &text,
                         buffer_add);
        writer_format(writer, " on %zu hostnames: %s%s", group->hostnames.count, cause, buffer_text(&text));
        writer_end_at(writer, group->cause->position);
    }
    writer_format(writer, "  for example, %s\n", change_message(group->changes.items[0], scratch));
    text.length = 0;
    for (size_t i = 0; i < group->hostnames.count; i++)
        buffer_join(&text, ", ", group->hostnames.items[i]);
    writer_spaces(writer, 2);
    writer_wrapped(writer, buffer_text(&text), 2);
    buffer_free(&text);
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
        write_block(writer, &groups.items[i], scratch);
        written = true;
    }
    struct map shown_fixes = {0};
    for (size_t i = 0; i < groups.count; i++)
        write_fixes(writer, &groups.items[i], &shown_fixes, scratch);
    map_free(&shown_fixes);
}
