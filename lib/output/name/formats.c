#include "output/name/formats.h"

#include "name/validation_messages.h"

enum { HELD_MAX = 64 << 10 };

const char *const profile_names[] = {"gateway", "precise", "host", "dns", "cert", "all", NULL};

static const char *verdict_of(const struct name_report *report)
{
    return report->faults ? "invalid" : report->risks ? "risky" : "ok";
}

/* The worst verdict and every reason, with the first normalised name. */
static const struct name_report *overall(const struct name_report *reports, struct name_report *sum)
{
    *sum = reports[0];
    for (size_t i = 1; i < PROFILE_COUNT; i++) {
        sum->faults |= reports[i].faults;
        sum->risks |= reports[i].risks;
    }
    return sum;
}

static void set_fields(json_t *record, const struct name_report *report)
{
    json_t *reasons = json_array();
    for (uint32_t reason = 1; reason < NAME_REASON_END; reason <<= 1)
        if ((report->faults | report->risks) & reason)
            json_array_append_new(reasons, json_string(name_reason_code(reason)));
    json_set(record, "verdict", json_string(verdict_of(report)));
    json_set(record, "normalised", json_text(report->usable ? report->normalised : NULL));
    json_set(record, "reasons", reasons);
}

static void add_json(struct name_writer *names, const char *text, size_t length, const struct name_report *reports,
                     const struct name_report *summary)
{
    json_t *record = json_pack("{so}", "name", json_bytes(text, length));
    set_fields(record, summary);
    if (names->all) {
        json_t *profiles = json_object();
        for (size_t i = 0; i < PROFILE_COUNT; i++) {
            json_t *one = json_object();
            set_fields(one, &reports[i]);
            json_set(profiles, profile_names[i], one);
        }
        json_set(record, "profiles", profiles);
    }
    json_record(&names->json, record);
}

static void add_row(struct name_writer *names, const char *text, size_t length, const struct name_report *reports,
                    const struct name_report *summary)
{
    struct table *table = &names->table;
    table_bytes(table, STYLE_PLAIN, text, length);
    for (size_t i = 0; i < (names->all ? PROFILE_COUNT : 1); i++)
        table_styled(table,
                     reports[i].faults  ? STYLE_BAD
                     : reports[i].risks ? STYLE_WARNING
                                        : STYLE_GOOD,
                     verdict_of(&reports[i]));
    if (!names->all)
        table_cell(table, summary->usable ? summary->normalised : NULL);
    names->cell.length = 0;
    for (uint32_t reason = 1; reason < NAME_REASON_END; reason <<= 1)
        if ((summary->faults | summary->risks) & reason)
            buffer_join(&names->cell, ",", name_reason_code(reason));
    table_cell(table, buffer_text(&names->cell));
    if (table->text.length > HELD_MAX)
        table_flush(table);
}

void name_writer_start(struct name_writer *names, struct writer *writer, bool json, bool all)
{
    *names = (struct name_writer){.is_json = json, .all = all, .json = {.writer = writer}};
    if (json)
        json_list(&names->json, "names");
    else
        table_start(&names->table, writer,
                    all ? "NAME GATEWAY PRECISE HOST DNS CERT REASONS" : "NAME VERDICT NORMALISED REASONS", false);
}

void name_writer_add(struct name_writer *names, const char *text, size_t length, const struct name_report *reports)
{
    struct name_report sum;
    (names->is_json ? add_json : add_row)(names, text, length, reports, names->all ? overall(reports, &sum) : reports);
}

void name_writer_flush(struct name_writer *names)
{
    if (!names->is_json)
        table_flush(&names->table);
}

void name_writer_finish(struct name_writer *names)
{
    if (names->is_json)
        json_finish(&names->json);
    else
        table_finish(&names->table);
    buffer_free(&names->cell);
}
