/* The rows, aligned or with tabs. People get a cause of many hostnames as one block instead. */
#include "output/table.h"
#include "manifest/inputs_clusters.h"
#include "output/diff/formats.h"

#define HEADER "CHANGE HOSTNAME REQUESTS OLD NEW WHY"

static enum style style_of(enum change_kind kind)
{
    return kind == CHANGE_LOST                                 ? STYLE_BAD
           : kind == CHANGE_GAINED || kind == CHANGE_UNDECIDED ? STYLE_DOUBTFUL
                                                               : STYLE_NOTE;
}

static void add_row(struct table *table, const struct diff *diff, const struct change *change, struct arena *scratch)
{
    table_styled(table, style_of(change->kind), change_names[change->kind]);
    if (table->aligned && change->hostnames.count > 1)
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

static void add_plan_row(struct table *table, const struct diff *diff, const struct plan_change *change)
{
    table_styled(table, STYLE_DIM, change_names[change->kind]);
    table_cell(table, change->name);
    table_cell(table, change->what);
    table_cell(table, change->values[SIDE_OLD]);
    table_cell(table, change->values[SIDE_NEW]);
    table_cell(table, plan_change_word(change));
    if (diff->clusters)
        table_cell(table, change->cluster);
}

void diff_write_tsv(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct table table;
    table_start(&table, writer, false, HEADER, diff->clusters);
    for (size_t i = 0; i < diff->changes.count; i++)
        add_row(&table, diff, &diff->changes.items[i], scratch);
    for (size_t i = 0; i < diff->plans.count; i++)
        add_plan_row(&table, diff, &diff->plans.items[i]);
    table_finish(&table);
}

static void write_names(struct writer *writer, const string_vector *names)
{
    struct buffer text = {0};
    for (size_t i = 0; i < names->count; i++)
        buffer_join(&text, ", ", names->items[i]);
    writer_spaces(writer, 2);
    writer_wrapped(writer, buffer_text(&text), 2);
    buffer_free(&text);
}

static void write_block(struct writer *writer, const struct change_group *group, struct arena *scratch)
{
    struct buffer text = {0};
    writer_styled(writer, style_of(group->kind), change_names[group->kind]);
    cause_describe(group->cause, &text, buffer_add);
    cluster_describe(group->clusters.count ? clusters_describe(scratch, &group->clusters) : NULL, &text, buffer_add);
    writer_format(writer, " on %zu hostnames: %s", group->hostnames.count, buffer_text(&text));
    writer_end_at(writer, group->cause->position);
    text.length = 0;
    change_describe(group->changes.items[0], &text, buffer_add);
    writer_format(writer, "  for example, %s\n", buffer_text(&text));
    write_names(writer, &group->hostnames);
    buffer_free(&text);
}

static void write_plan_block(struct writer *writer, const struct plan_group *group, struct arena *scratch)
{
    const struct plan_change *first = group->changes.items[0];
    writer_format(writer, "%ss are %s for %zu names\n  for example, %s\n", change_names[first->kind],
                  plan_change_word(first), group->names.count, plan_change_message(first, scratch));
    write_names(writer, &group->names);
}

/* Advice that several rows of a cause share is given once. */
static void write_advice(struct writer *writer, const struct change_group *group, struct map *given,
                         struct arena *scratch)
{
    for (size_t i = 0; i < (group_is_large(group) ? 1 : group->changes.count); i++) {
        const struct change *change = group->changes.items[i];
        if (!advice_is_new(given, change, scratch))
            continue;
        writer_format(writer, "\n");
        writer_styled(writer, STYLE_BOLD, cause_message(change->cause, scratch));
        writer_end_at(writer, change->cause->position);
        writer_spaces(writer, 2);
        writer_wrapped(writer, change->advice, 2);
        writer_lines(writer, "      ", change->lines ? change->lines : "");
    }
}

void diff_write_table(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    change_group_vector groups = changes_group(&diff->changes, scratch);
    plan_group_vector plans = plan_changes_group(&diff->plans, scratch);
    struct table table;
    bool written = false;
    table_start(&table, writer, true, HEADER, diff->clusters);
    for (size_t i = 0; i < groups.count; i++)
        for (size_t j = 0; !group_is_large(&groups.items[i]) && j < groups.items[i].changes.count; j++, written = true)
            add_row(&table, diff, groups.items[i].changes.items[j], scratch);
    for (size_t i = 0; i < plans.count; i++)
        for (size_t j = 0; !plan_group_is_large(&plans.items[i]) && j < plans.items[i].changes.count;
             j++, written = true)
            add_plan_row(&table, diff, plans.items[i].changes.items[j]);
    table_finish(&table);
    for (size_t i = 0; i < groups.count; i++) {
        if (!group_is_large(&groups.items[i]))
            continue;
        if (written)
            writer_format(writer, "\n");
        write_block(writer, &groups.items[i], scratch);
        written = true;
    }
    for (size_t i = 0; i < plans.count; i++) {
        if (!plan_group_is_large(&plans.items[i]))
            continue;
        if (written)
            writer_format(writer, "\n");
        write_plan_block(writer, &plans.items[i], scratch);
        written = true;
    }
    struct map given = {0};
    for (size_t i = 0; i < groups.count; i++)
        write_advice(writer, &groups.items[i], &given, scratch);
    map_free(&given);
}
