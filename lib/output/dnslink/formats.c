#include "output/dnslink/formats.h"

#include "base/text.h"
#include "output/table.h"

void walks_write_rows(struct writer *writer, const walk_vector *walks)
{
    struct table table;
    table_start(&table, writer, "QUERY VERDICT PATH", false);
    for (size_t i = 0; i < walks->count; i++) {
        const struct link_walk *walk = &walks->items[i];
        table_cell(&table, walk->query);
        table_styled(&table, walk->path ? STYLE_GOOD : STYLE_BAD, walk_verdict_name(walk->verdict));
        table_cell(&table, walk->path);
    }
    table_finish(&table);
}

void link_sets_write_rows(struct writer *writer, const link_set_vector *sets)
{
    struct table table;
    table_start(&table, writer, "NAME ENTRY TTL", false);
    for (size_t i = 0; i < sets->count; i++) {
        for (size_t j = 0; j < sets->items[i]->valid; j++) {
            table_cell(&table, sets->items[i]->name);
            table_cell(&table, sets->items[i]->entries.items[j].value);
            table_number(&table, sets->items[i]->entries.items[j].ttl);
        }
    }
    table_finish(&table);
}

static void explain_step(struct writer *writer, const struct walk_step *step)
{
    const struct link_set *set = step->set;
    if (text_equal(set->owner, set->name))
        writer_format(writer, "  _dnslink.%s does not exist\n", set->name);
    writer_format(writer, "  %s", set->owner);
    for (size_t i = 0; i < set->aliases.count; i++)
        writer_format(writer, ", CNAME %s", set->aliases.items[i]);
    writer_format(writer, "%s\n",
                  !set->exists          ? " does not exist"
                  : !set->entries.count ? " has no dnslink= record"
                                        : "");
    for (size_t number = 0; number < set->entries.count; number++) {
        const struct link_entry *entry = &set->entries.items[number];
        writer_spaces(writer, 4);
        writer_styled(writer, entry == step->taken ? STYLE_GOOD : STYLE_DIM,
                      entry == step->taken ? "taken  "
                      : entry->problem     ? "invalid"
                                           : "skipped");
        writer_format(writer, "  %s", entry->value);
        if (entry->problem)
            writer_format(writer, ": %s\n", entry->problem);
        else
            writer_format(writer, "  (TTL %u)\n", (unsigned)entry->ttl);
    }
}

void walks_write_explanation(struct writer *writer, const walk_vector *walks)
{
    for (size_t i = 0; i < walks->count; i++) {
        const struct link_walk *walk = &walks->items[i];
        if (i)
            writer_format(writer, "\n");
        writer_styled(writer, STYLE_BOLD, walk->query);
        writer_format(writer, "\n");
        for (size_t j = 0; j < walk->steps.count; j++)
            explain_step(writer, &walk->steps.items[j]);
        writer_spaces(writer, 2);
        writer_styled(writer, walk->path ? STYLE_GOOD : STYLE_BAD, walk_verdict_name(walk->verdict));
        writer_format(writer, " (%u): %s\n", walk_verdict_status(walk->verdict),
                      walk->path ? walk->path : walk->message);
    }
}
