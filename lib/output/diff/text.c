/* The default on a terminal: a wrapped sentence for each change, and after those of one cause, the line to look at. */
#include "output/diagnostic_text.h"
#include "output/diff/formats.h"

enum { NAMES_SHOWN = 40, SENTENCE_INDENT = 4 };

#define YAML_INDENT "         "

enum style change_style(enum change_kind kind)
{
    return kind == CHANGE_LOST                                 ? STYLE_BAD
           : kind == CHANGE_GAINED || kind == CHANGE_UNDECIDED ? STYLE_WARNING
           : is_plan_change(kind)                              ? STYLE_DIM
                                                               : STYLE_NOTE;
}

static void write_names(struct writer *writer, const string_vector *names, size_t max)
{
    struct buffer text = {0};
    for (size_t i = 0; i < names->count && i < max; i++)
        buffer_join(&text, ", ", names->items[i]);
    if (names->count > max)
        buffer_format(&text, ", and %zu more that -o tsv lists", names->count - max);
    diagnostic_write_detail(writer, "all", STYLE_NOTE, buffer_text(&text));
    buffer_free(&text);
}

static void write_cause(struct writer *writer, const struct diff *diff, const struct cause *cause,
                        struct arena *scratch)
{
    diagnostic_write_detail(writer, "why", STYLE_NOTE, cause_message(cause, scratch));
    if (!cause->position.origin)
        return;
    writer_styled(writer, STYLE_DIM, "   --> ");
    size_t column = DETAIL_INDENT + writer_position(writer, cause->position);
    writer_continue_wrapped(writer, cause->side == SIDE_OLD && !diff->migration ? "(old)" : "", column, DETAIL_INDENT);
}

void folded_group_write(struct writer *writer, const struct diff *diff, const struct folded_group *folded,
                        size_t names_max, struct arena *scratch)
{
    const char *label = change_names[folded->group->kind];
    struct buffer text = {0};
    for (size_t i = 0; i < folded->changes.count; i++, text.length = 0) {
        const struct change *change = &folded->changes.items[i].change;
        writer_styled(writer, change_style(change->kind), label);
        writer_text(writer, ":");
        change_describe_after(change, i ? &folded->changes.items[i - 1].change : NULL, &text, buffer_add);
        writer_continue_wrapped(writer, buffer_text(&text), strlen(label) + 1, SENTENCE_INDENT);
        if (change->general && change->hostnames.count > 1)
            write_names(writer, &change->hostnames, names_max);
    }
    buffer_free(&text);
    if (!is_plan_change(folded->group->kind))
        write_cause(writer, diff, folded->group->cause, scratch);
}

/* A long report scrolls its losses off the screen, so it ends with their number. */
static void write_totals(struct writer *writer, const struct folded_report *report, struct arena *scratch)
{
    struct buffer text = {0};
    const char *restated = restated_describe(report, scratch);
    if (report->groups.count > 1) {
        buffer_add(&text, "In all: ");
        counts_describe(report->counts, &text);
        buffer_add(&text, ".");
    }
    if (restated)
        buffer_join(&text, " ", restated);
    if (report->groups.count)
        writer_format(writer, "\n");
    if (text.length)
        writer_wrapped(writer, buffer_text(&text), 0);
    buffer_free(&text);
}

void diff_write_text(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct folded_report report = diff_fold(diff, scratch);
    struct map shown_fixes = {0};
    size_t yaml_width = writer_width(writer) - strlen(YAML_INDENT);
    for (size_t i = 0; i < report.groups.count; i++) {
        const struct folded_group *folded = &report.groups.items[i];
        if (i)
            writer_format(writer, "\n");
        folded_group_write(writer, diff, folded, NAMES_SHOWN, scratch);
        for (size_t j = 0; j < folded->changes.count; j++) {
            const struct change *change = &folded->changes.items[j].change;
            if (!fix_is_new(&shown_fixes, change, scratch))
                continue;
            diagnostic_write_detail(writer, "fix", STYLE_GOOD, change->fix);
            writer_lines(writer, YAML_INDENT, yaml_wrap(change->yaml ? change->yaml : "", yaml_width, scratch));
        }
    }
    map_free(&shown_fixes);
    write_totals(writer, &report, scratch);
}
