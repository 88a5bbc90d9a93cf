/* --list-rules and --explain. An explanation is also Markdown, from which doc/lint-rules.md is made. */
#include "base/text.h"
#include "output/json.h"
#include "output/lint/formats.h"
#include "output/table.h"

void rules_write_list(struct writer *writer, bool json)
{
    if (json) {
        struct json_writer list = {.writer = writer};
        json_list(&list, "rules");
        for (const struct lint_rule *rule = lint_rules; rule->name; rule++)
            json_record(&list, json_pack("{ss ss ss ss}", "rule", rule->name, "severity", level_name(rule->level),
                                         "summary", rule->summary, "explanation", rule->explanation));
        json_finish(&list);
        return;
    }
    struct table table;
    table_start(&table, writer, "RULE LEVEL SUMMARY", false);
    for (const struct lint_rule *rule = lint_rules; rule->name; rule++) {
        table_cell(&table, rule->name);
        table_cell(&table, level_name(rule->level));
        table_cell(&table, rule->summary);
    }
    table_finish(&table);
}

static void write_example(struct writer *writer, const char *title, const char *text)
{
    if (!*text)
        return;
    writer_format(writer, "\n%s\n\n", title);
    writer_lines(writer, "    ", text + (text_starts(text, "---\n") ? strlen("---\n") : 0));
}

void rule_write_explanation(struct writer *writer, const struct lint_rule *rule)
{
    writer_styled(writer, STYLE_BOLD, rule->name);
    writer_format(writer, " (%s): %s\n\n", level_name(rule->level), rule->summary);
    writer_wrapped(writer, rule->explanation, 0);
    write_example(writer, "Given:", rule->given);
    write_example(writer, "Bad:", rule->bad);
    write_example(writer, "Good:", rule->good);
}
