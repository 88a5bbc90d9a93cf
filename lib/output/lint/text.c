/* The default format: one line for each finding in a pipe, and a block with source lines on a terminal. */
#include "base/text.h"
#include "manifest/unevaluated_settings.h"
#include "output/diagnostic_text.h"
#include "output/lint/excerpt.h"
#include "output/lint/formats.h"

#define GUTTER "       | "
#define ELLIPSIS "..."

/* The offset of the character after the one at `offset`, or before it if `direction` is -1. */
static size_t adjacent_character(const char *line, size_t length, size_t offset, int direction)
{
    do
        offset += (size_t)direction;
    while (offset > 0 && offset < length && (line[offset] & 0xc0) == 0x80);
    return offset;
}

/* Moves from `offset` towards one end of the line, over as many characters as fit into `columns`. */
static size_t extend(const char *line, size_t length, size_t offset, int direction, size_t columns)
{
    for (size_t used = 0; offset != (direction < 0 ? 0 : length);) {
        size_t next = adjacent_character(line, length, offset, direction);
        used += direction < 0 ? text_width(line + next, offset - next) : text_width(line + offset, next - offset);
        if (used > columns)
            break;
        offset = next;
    }
    return offset;
}

/* A line that is too long is cut around the caret. If the terminal wrapped it, the caret would point elsewhere. */
static void write_excerpt(struct writer *writer, struct position position, struct excerpt excerpt, enum style style)
{
    const char *line = excerpt.text;
    size_t length = strlen(line), at = excerpt.caret, room = writer_width(writer) - strlen(GUTTER);
    if (!length)
        return;
    size_t start = 0, end = extend(line, length, 0, 1, room);
    if (end < length) {
        room -= 2 * strlen(ELLIPSIS);
        start = extend(line, length, at, -1, room / 2);
        end = extend(line, length, start, 1, room);
    }
    writer_style(writer, STYLE_DIM);
    fprintf(writer->stream, "%6lu | %s", (unsigned long)position.mark.line, start ? ELLIPSIS : "");
    writer_style(writer, STYLE_PLAIN);
    writer_bytes(writer, line + start, end - start);
    writer_format(writer, "%s\n", end < length ? ELLIPSIS : "");
    writer_styled(writer, STYLE_DIM, GUTTER);
    writer_spaces(writer, (start ? strlen(ELLIPSIS) : 0) + text_width(line + start, at - start));
    writer_styled(writer, style, "^");
    writer_format(writer, "\n");
}

static void write_block(struct writer *writer, const struct diagnostic *finding, struct arena *arena)
{
    const char *reason = NULL, *headline = diagnostic_headline(arena, finding, &reason);
    const char *title = arena_format(arena, "%s[%s]:", level_name(finding->severity), finding_rule(finding));
    writer_styled(writer, level_style(finding->severity), title);
    writer_style(writer, STYLE_BOLD);
    writer_continue_wrapped(writer, headline, strlen(title), DETAIL_INDENT);
    writer_style(writer, STYLE_PLAIN);
    diagnostic_write_location(writer, finding->position);
    if (!unknown_as_setting(finding->unknown))
        write_excerpt(writer, finding->position, excerpt_of(arena, finding, false), level_style(finding->severity));

    diagnostic_write_detail(writer, "why", STYLE_BOLD, reason);
    struct related_position related[RELATED_MAX];
    for (size_t i = 0, count = finding_related(arena, finding, related); i < count; i++) {
        diagnostic_write_detail(writer, "see", STYLE_NOTE, related[i].message);
        diagnostic_write_location(writer, related[i].position);
        if (related[i].message == finding->related_message) /* a variable may be defined in a Secret */
            write_excerpt(writer, related[i].position, excerpt_of(arena, finding, true), STYLE_NOTE);
    }
    diagnostic_write_detail(writer, "fix", STYLE_GOOD, finding->fix);

    struct buffer notes = {0};
    if (finding->cluster)
        buffer_format(&notes, "in cluster %s", finding->cluster);
    if (finding->position.origin->helm_template)
        buffer_join(&notes, "; ", ARENA_JOIN(arena, "from ", finding->position.origin->helm_template));
    if (finding->inferred)
        buffer_join(&notes, "; ", "inferred from the values of a chart");
    if (finding->others)
        buffer_join(&notes, "; ",
                    arena_format(arena, "%zu more like it, %zu in all; --all lists them", finding->others,
                                 finding->others + 1));
    diagnostic_write_detail(writer, "note", STYLE_NOTE, notes.length ? buffer_finish(&notes, arena) : NULL);
    writer_format(writer, "\n");
}

static void write_line(struct writer *writer, const struct diagnostic *finding, struct arena *arena)
{
    diagnostic_write_head(writer, "gwhost-lint", finding->position, finding->severity);
    writer_format(writer, " %s", finding_with_fix(arena, finding));
    if (finding->cluster)
        writer_format(writer, " (in %s)", finding->cluster);
    writer_format(writer, " [%s]\n", finding_rule(finding));
}

void lint_write_text(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    size_t counts[LEVEL_ERROR + 1] = {0};
    for (size_t i = 0; i < report->findings->count; i++) {
        (writer_for_person(writer) ? write_block : write_line)(writer, &report->findings->items[i], arena);
        counts[report->findings->items[i].severity]++;
    }
    if (!writer_for_person(writer))
        return;
    struct buffer summary = {0};
    for (enum level level = LEVEL_ERROR; level >= LEVEL_NOTE; level--)
        if (counts[level])
            buffer_join(&summary, ", ",
                        arena_format(arena, "%zu %s%s", counts[level], level_name(level), text_plural(counts[level])));
    buffer_add(&summary, summary.length ? ". gwhost-lint --explain RULE says more about a rule." : "No findings.");
    writer_wrapped(writer, buffer_finish(&summary, arena), 0);
}
