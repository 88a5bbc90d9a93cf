#include "output/intersect/formats.h"

#include "base/text.h"
#include "output/table.h"

static void write_rows(struct writer *writer, const struct report *report, struct arena *arena)
{
    (void)arena;
    struct table table;
    table_start(&table, writer, "HOSTNAME PARENT LISTENER PORT PROTOCOL ROUTE", report->fleet->named);
    for (size_t i = 0; i < report->attachments.count; i++) {
        const struct attachment *attachment = report->attachments.items[i];
        const struct listener *listener = attachment->listener;
        table_bytes(&table, attachment->shadowed_by ? STYLE_DIM : STYLE_PLAIN, attachment->hostname.text,
                    attachment->hostname.length);
        table_cell(&table, listener_object(listener)->id);
        table_cell(&table, listener->spec->name);
        table_number(&table, listener->spec->port);
        table_cell(&table, listener->spec->protocol_name);
        table_cell(&table, attachment->route->object.id);
        if (report->fleet->named)
            table_cell(&table, attachment_cluster(attachment));
    }
    table_finish(&table);
}

static void write_names(struct writer *writer, const struct report *report, struct arena *arena)
{
    (void)arena;
    const char *last = NULL;
    for (size_t i = 0; i < report->attachments.count; i++) {
        const char *name = report->attachments.items[i]->hostname.text;
        if (text_compare(name, last) != 0)
            writer_format(writer, "%s\n", name);
        last = name;
    }
}

const struct intersect_format intersect_formats[] = {
    {"table", write_rows},
    {"tsv", write_rows},
    {"json", intersect_write_json},
    {"name", write_names},
    {"tree", intersect_write_tree},
    {"dot", intersect_write_dot},
    {"mermaid", intersect_write_mermaid},
    {0},
};

const char *listener_summary(struct arena *arena, const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    bool named = protocol_has_hostnames(spec->protocol);
    return arena_format(arena, "%s (%s %u%s%s)", spec->name, spec->protocol_name, (unsigned)spec->port,
                        named ? ", " : "", named ? spec->hostname.text : "");
}
