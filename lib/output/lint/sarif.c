/* SARIF 2.1.0, as OASIS specifies it. */
#include "base/text.h"
#include "output/json.h"
#include "output/lint/formats.h"

#define SCHEMA "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

/* Braces are doubled, or they would be placeholders (3.11.5); brackets are escaped where they could make a link
 * (3.11.6). */
static json_t *message_object(const char *text)
{
    struct buffer escaped = {0};
    bool link = strstr(text, "](");
    for (; *text; text++) {
        if (ascii_among(*text, "{}"))
            buffer_add_byte(&escaped, *text);
        else if (link && ascii_among(*text, "[]\\"))
            buffer_add_byte(&escaped, '\\');
        buffer_add_byte(&escaped, *text);
    }
    json_t *message = json_pack("{so}", "text", json_text(buffer_text(&escaped)));
    buffer_free(&escaped);
    return message;
}

static json_t *location_object(struct arena *arena, struct position position)
{
    struct buffer uri = {0};
    for (const char *next = path_relative(arena, position.origin->file); *next; next++) {
        if (ascii_alphanumeric(*next) || ascii_among(*next, "-._~/"))
            buffer_add_byte(&uri, *next);
        else
            buffer_format(&uri, "%%%02X", (unsigned char)*next);
    }
    json_t *physical = json_pack("{s{ss}}", "artifactLocation", "uri", buffer_finish(&uri, arena));
    if (position.mark.line) /* a folder has no region */
        json_set(physical, "region",
                 json_pack("{sI sI}", "startLine", (json_int_t)position.mark.line, "startColumn",
                           (json_int_t)position.mark.column));
    return json_pack("{so}", "physicalLocation", physical);
}

static json_t *tool_object(void)
{
    json_t *rules = json_array();
    for (const struct lint_rule *rule = lint_rules; rule->name; rule++)
        json_array_append_new(rules,
                              json_pack("{ss so so so s{ss}}", "id", rule->name, "shortDescription",
                                        message_object(rule->summary), "fullDescription",
                                        message_object(rule->explanation), "help", message_object(rule->explanation),
                                        "defaultConfiguration", "level", level_name(rule->level)));
    return json_pack("{s{ss ss so}}", "driver", "name", "gwhost-lint", "version", GWHOST_VERSION, "rules", rules);
}

static json_t *result_object(struct arena *arena, const struct diagnostic *finding, const char *fingerprint)
{
    json_t *result =
        json_pack("{ss sI ss so s[o] s{ss}}", "ruleId", finding_rule(finding), "ruleIndex",
                  (json_int_t)(lint_rule_of(finding->rule) - lint_rules), "level", level_name(finding->severity),
                  "message", message_object(finding_with_fix(arena, finding)), "locations",
                  location_object(arena, finding->position), "partialFingerprints", "gwhostFinding/v1", fingerprint);
    struct related_position related[RELATED_MAX];
    size_t count = finding_related(arena, finding, related);
    if (count)
        json_set(result, "relatedLocations", json_array());
    for (size_t i = 0; i < count; i++) {
        json_t *location = location_object(arena, related[i].position);
        json_set(location, "message", message_object(related[i].message));
        json_array_append_new(json_object_get(result, "relatedLocations"), location);
    }
    return result;
}

void lint_write_sarif(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    struct json_writer json = {.writer = writer};
    const char **fingerprints = findings_fingerprints(arena, report->findings);
    fputs("{\"$schema\": \"" SCHEMA
          "\", \"version\": \"2.1.0\", \"runs\": [{\n  \"columnKind\": \"unicodeCodePoints\",\n  \"tool\": ",
          writer->stream);
    json_write(&json, tool_object());
    fputs(",\n  \"results\": [", writer->stream);
    for (size_t i = 0; i < report->findings->count; i++)
        json_record(&json, result_object(arena, &report->findings->items[i], fingerprints[i]));
    fputs("\n  ]\n}]}\n", writer->stream);
    buffer_free(&json.text);
}
