#include "base/text.h"
#include "output/diagnostic_text.h"
#include "output/lint/formats.h"

enum { EXCERPT_BEFORE = 60, EXCERPT_MAX = 120 }; /* characters of a long line that are shown */

/* The offset that lies `characters` after `offset`, or the end of the line. */
static size_t step(const char *line, size_t length, size_t offset, size_t characters)
{
    for (; characters && offset < length; characters--)
        for (offset++; offset < length && (line[offset] & 0xc0) == 0x80;)
            offset++;
    return offset;
}

static void write_excerpt(struct writer *writer, struct position position, enum style style)
{
    size_t length = 0;
    const char *line = position_line(position, &length);
    if (!line)
        return;
    size_t column = position.mark.column - 1, skipped = column > EXCERPT_MAX ? column - EXCERPT_BEFORE : 0;
    size_t start = step(line, length, 0, skipped), at = step(line, length, start, column - skipped);
    size_t end = step(line, length, at, EXCERPT_BEFORE);
    writer_style(writer, STYLE_DIM);
    fprintf(writer->stream, "%6lu | ", (unsigned long)position.mark.line);
    writer_style(writer, STYLE_PLAIN);
    writer_bytes(writer, line + start, end - start);
    writer_format(writer, "%s\n", end < length ? "..." : "");
    writer_styled(writer, STYLE_DIM, "       | ");
    writer_spaces(writer, text_width(line + start, at - start));
    writer_styled(writer, style, "^");
    writer_format(writer, "\n");
}

static void write_details(struct writer *writer, const struct diagnostic *finding, struct arena *arena)
{
    write_excerpt(writer, finding->position, level_style(finding->severity));
    if (finding->related_message) {
        writer_format(writer, "  see: %s", finding->related_message);
        writer_end_at(writer, finding->related);
        write_excerpt(writer, finding->related, STYLE_NOTE);
    }
    if (finding->variable) {
        writer_format(writer, "  see: %s", finding_variable_message(arena, finding));
        writer_end_at(writer, finding->variable->definition);
    }
    if (finding->fix) {
        writer_styled(writer, STYLE_GOOD, "  fix:");
        writer_format(writer, " %s\n", finding->fix);
    }
    writer_format(writer, "\n");
}

static void write_summary(struct writer *writer, const size_t *counts)
{
    const char *separator = "";
    for (enum level level = LEVEL_ERROR; level >= LEVEL_NOTE; level--) {
        if (counts[level])
            writer_format(writer, "%s%zu %s%s", separator, counts[level], level_name(level),
                          text_plural(counts[level]));
        separator = counts[level] ? ", " : separator;
    }
    writer_format(writer, "%s\n", *separator ? ". gwhost-lint --explain RULE says more about a rule." : "No findings.");
}

/* In a pipe, each finding is one line, for grep and for editors. */
void lint_write_text(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    bool detailed = writer_for_person(writer);
    size_t counts[LEVEL_ERROR + 1] = {0};
    for (size_t i = 0; i < report->findings->count; i++) {
        const struct diagnostic *finding = &report->findings->items[i];
        diagnostic_write_head(writer, NULL, finding->position, finding->severity);
        writer_text(writer, (detailed ? finding_message : finding_sentence)(arena, finding));
        if (finding->cluster)
            writer_format(writer, " (in %s)", finding->cluster);
        writer_style(writer, STYLE_DIM);
        writer_format(writer, " [%s]", lint_rule_of(finding->rule)->name);
        writer_style(writer, STYLE_PLAIN);
        writer_format(writer, "\n");
        if (detailed)
            write_details(writer, finding, arena);
        counts[finding->severity]++;
    }
    if (detailed)
        write_summary(writer, counts);
}
