#include "output/lint/formats.h"

#include "base/short_hash.h"
#include "lint/finding_key.h"
#include "output/table.h"

const char *finding_message(struct arena *arena, const struct diagnostic *finding)
{
    const char *message = finding->message, *source = finding->position.origin->helm_template;
    if (finding->inferred)
        message = arena_format(arena, "%s (inferred from the values of a chart)", message);
    if (finding->others)
        message =
            arena_format(arena, "%s (and %zu more like it, %zu in all)", message, finding->others, finding->others + 1);
    return source ? arena_format(arena, "%s (from %s)", message, source) : message;
}

const char *finding_with_fix(struct arena *arena, const struct diagnostic *finding)
{
    const char *message = finding_message(arena, finding);
    return finding->fix ? arena_format(arena, "%s; %s", message, finding->fix) : message;
}

size_t finding_related(struct arena *arena, const struct diagnostic *finding, struct related_position *related)
{
    size_t count = 0;
    if (finding->related_message)
        related[count++] = (struct related_position){finding->related, finding->related_message};
    if (finding->variable)
        related[count++] = (struct related_position){position_resolve(finding->variable->definition),
                                                     ARENA_JOIN(arena, "the value of ", finding->variable->name)};
    return count;
}

const char **findings_fingerprints(struct arena *arena, const diagnostic_vector *findings)
{
    const char **fingerprints = ARENA_NEW(arena, const char *, findings->count);
    struct map seen = {0};
    for (size_t i = 0; i < findings->count; i++) {
        const struct diagnostic *finding = &findings->items[i];
        const char *file = path_relative(arena, finding->position.origin->file);
        const char *identity = ARENA_JOIN(arena, finding_identity(arena, finding), "\n", file);
        size_t *count = MAP_GET_OR_ADD(&seen, identity, arena, size_t);
        fingerprints[i] = short_hash(arena, arena_format(arena, "%s\n%zu", identity, (*count)++), CODE_LONGEST);
    }
    map_free(&seen);
    return fingerprints;
}

static void write_rows(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    struct table table;
    table_start(&table, writer, "FILE LINE COLUMN SEVERITY RULE OBJECT MESSAGE", report->clusters);
    for (size_t i = 0; i < report->findings->count; i++) {
        const struct diagnostic *finding = &report->findings->items[i];
        table_cell(&table, finding->position.origin->file);
        table_number(&table, finding->position.mark.line);
        table_number(&table, finding->position.mark.column);
        table_cell(&table, level_name(finding->severity));
        table_cell(&table, finding_rule(finding));
        table_cell(&table, finding->object_id);
        table_cell(&table, finding_with_fix(arena, finding));
        if (report->clusters)
            table_cell(&table, finding->cluster);
    }
    table_finish(&table);
}

const struct lint_format lint_formats[] = {
    {"table", write_rows},         {"tsv", write_rows},
    {"json", lint_write_json},     {"text", lint_write_text},
    {"sarif", lint_write_sarif},   {"junit", lint_write_junit},
    {"github", lint_write_github}, {"gitlab", lint_write_gitlab},
    {"accept", lint_write_accept}, {0},
};
