#include "output/plan/formats.h"
#include "output/tree_lines.h"

enum { DEPTH_MAX = 8 };

/* The share of its pool's traffic, in tenths of a percent. Weights that are all zero share equally. */
static unsigned share(const struct record *record, const struct record *const *pool, size_t count)
{
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += pool[i]->weight;
    return (unsigned)(total ? ((uint64_t)record->weight * 1000 + total / 2) / total : 1000 / count);
}

static void write_record(struct writer *writer, const struct record *record, unsigned tenths)
{
    if (record->geo)
        writer_format(writer, "geo %s: ", record->geo);
    if (record->weighted) {
        writer_format(writer, "%u", tenths / 10);
        if (tenths % 10)
            writer_format(writer, ".%u", tenths % 10);
        writer_format(writer, "%% (weight %u): ", (unsigned)record->weight);
    }
    writer_styled(writer, STYLE_DIM, record->type ? record_type_name(record->type) : "no address yet");
    for (size_t i = 0; i < record->target_count; i++)
        writer_format(writer, "%s%s", i ? ", " : " ", record->targets[i]);
    if (record->alias)
        writer_format(writer, "  (alias)");
    if (record->weighted && record->cluster)
        writer_format(writer, "  (%s)", record->cluster);
    writer_format(writer, "\n");
}

static void write_chain(struct branches *branches, const struct dns_plan *plan, const char *name, unsigned depth)
{
    const struct record *const *records = NULL;
    size_t count = depth < DEPTH_MAX ? dns_plan_find(plan, name, &records) : 0;
    for (size_t i = 0; i < count; i++) {
        branch_start(branches, depth, i + 1 == count);
        write_record(branches->writer, records[i], share(records[i], records, count));
        if (records[i]->type == RECORD_CNAME)
            write_chain(branches, plan, records[i]->targets[0], depth + 1);
    }
}

static void write_root(struct branches *branches, const struct dns_plan *plan, const struct record *record,
                       const char *cluster)
{
    writer_styled(branches->writer, STYLE_BOLD, record->name);
    writer_format(branches->writer, "  (Gateway/%s%s%s)\n", record->gateway, cluster ? " in " : "",
                  cluster ? cluster : "");
    write_chain(branches, plan, record->name, 1);
}

static void write_targets(struct branches *branches, const struct dns_plan *dns, bool separate)
{
    for (size_t i = 0; i < dns->targets.list.count; i++) {
        const struct dns_target *target = &dns->targets.list.items[i];
        for (size_t j = 0; j < target->record_count; j++)
            if (!j || dns->by_target.items[target->first_record + j].type == RECORD_TXT)
                write_root(branches, dns, &dns->by_target.items[target->first_record + j],
                           separate ? dns_target_cluster(target) : NULL);
    }
}

void plan_write_tree(struct writer *writer, const struct plan *plan, struct arena *arena)
{
    struct branches branches = {.writer = writer};
    bool separate = plan->part_count > 1;
    for (size_t i = 0; i < plan->part_count; i++)
        write_targets(&branches, &plan->parts[i], separate);
    for (size_t i = 0; i < plan->certificates.certificates.count; i++) {
        const struct planned_certificate *certificate = plan->certificates.certificates.items[i];
        const struct listener *listener = certificate->listeners.items[0];
        writer_styled(writer, STYLE_BOLD, certificate->secret ? reference_id(arena, certificate->secret) : "no Secret");
        writer_format(writer, "  (certificate for %s of %s%s%s)\n", listener->spec->name, listener_object(listener)->id,
                      separate ? " in " : "", separate ? certificate->cluster : "");
        for (size_t name = 0; name < certificate->names.count; name++) {
            branch_start(&branches, 1, name + 1 == certificate->names.count);
            writer_format(writer, "%s\n", certificate->names.items[name]);
        }
    }
}
