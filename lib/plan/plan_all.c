#include "plan/plan_all.h"

static void add_part(struct plan *plan, const struct dns_plan *dns, const struct certificate_plan *certificates,
                     struct arena *arena)
{
    for (size_t i = 0; i < dns->records.count; i++)
        VECTOR_PUSH(&plan->dns.records, dns->records.items[i]);
    for (size_t i = 0; i < dns->skips.count; i++)
        VECTOR_PUSH(&plan->dns.skips, dns->skips.items[i]);
    for (size_t i = 0; i < certificates->certificates.count; i++)
        ARENA_PUSH(arena, &plan->certificates.certificates, certificates->certificates.items[i]);
    for (size_t i = 0; i < certificates->skips.count; i++)
        ARENA_PUSH(arena, &plan->certificates.skips, certificates->skips.items[i]);
}

void plan_build(struct plan *plan, const struct fleet *fleet, const attachment_vector *attachments, enum plan_half half,
                const struct dns_options *options, struct arena *arena, diagnostic_vector *diagnostics)
{
    plan->clusters = fleet->named;
    plan->part_count = fleet->separate ? fleet->count : 1;
    plan->parts = fleet->separate ? ARENA_NEW(arena, struct dns_plan, fleet->count) : &plan->dns;
    const attachment_vector *own = fleet->separate ? attachments_by_cluster(attachments, fleet, arena) : attachments;
    for (size_t i = 0; i < plan->part_count; i++) {
        struct fleet part = fleet->separate ? fleet_of_one(fleet, &fleet->clusters[i]) : *fleet;
        struct certificate_plan certificates = {0};
        if (half != PLAN_CERTIFICATES)
            dns_plan_build(&plan->parts[i], &part, &own[i], options, arena, diagnostics);
        if (half != PLAN_DNS)
            certificate_plan_build(&certificates, &own[i], arena, diagnostics);
        if (fleet->separate)
            add_part(plan, &plan->parts[i], &certificates, arena);
        else
            plan->certificates = certificates;
    }
    skips_sort(&plan->dns.skips);
    if (fleet->separate)
        skips_sort(&plan->certificates.skips);
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; plan->parts != &plan->dns && i < plan->part_count; i++)
        dns_plan_free(&plan->parts[i]);
    dns_plan_free(&plan->dns);
}

const struct object *plan_variable_gateway(const struct plan *plan)
{
    for (size_t i = 0; i < plan->dns.targets.list.count; i++)
        if (addresses_have_variable(plan->dns.targets.list.items[i].addresses))
            return attachment_gateway(plan->dns.targets.list.items[i].first);
    return NULL;
}
