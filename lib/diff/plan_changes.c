#include "diff/plan_changes.h"

#include "base/text.h"

enum { NAMES_SHOWN = 6 };

struct comparison {
    const char *cluster;
    const struct map *const *exempt;
    struct causes *causes;
    change_vector *changes;
};

void cluster_plan_build(struct cluster_plan *plan, const struct fleet *fleet, struct arena *arena)
{
    static const struct report_filter all;
    static const struct dns_options options = {STRATEGY_AUTO, LAYOUT_AUTO, .ttl = ADDRESS_TTL, .cname_ttl = CNAME_TTL};
    diagnostic_vector *diagnostics = ARENA_NEW(arena, diagnostic_vector, 1);
    fleet = arena_duplicate(arena, fleet, sizeof *fleet);
    report_build(&plan->report, fleet, &all);
    plan_build(&plan->plan, fleet, &plan->report.attachments, PLAN_BOTH, &options, arena, diagnostics);
    for (size_t i = 0; i < diagnostics->count && !plan->failure; i++)
        plan->failure = diagnostics->items[i].level == LEVEL_ERROR ? diagnostics->items[i].message : NULL;
    arena_adopt(arena, diagnostics->items);
}

void cluster_plan_free(struct cluster_plan *plan)
{
    plan_free(&plan->plan);
    report_free(&plan->report);
}

static void add_change(const struct comparison *comparison, struct change change)
{
    enum cause_kind cause = !change.answers[SIDE_OLD]   ? CAUSE_PLAN_ADDED
                            : !change.answers[SIDE_NEW] ? CAUSE_PLAN_REMOVED
                                                        : CAUSE_PLAN_CHANGED;
    change.likely_kind = change.kind;
    change.cluster = comparison->cluster;
    change.cause = causes_keep(comparison->causes, (struct cause){cause});
    VECTOR_PUSH(comparison->changes, change);
}

static bool records_equal(const struct record *a, const struct record *b)
{
    bool alike = a->ttl == b->ttl && a->target_count == b->target_count && a->weighted == b->weighted &&
                 a->weight == b->weight && a->alias == b->alias && text_compare(a->geo, b->geo) == 0;
    for (size_t i = 0; alike && i < a->target_count; i++)
        alike = text_equal(a->targets[i], b->targets[i]);
    return alike;
}

static const char *describe_record(struct arena *arena, const struct record *record, const struct record *other)
{
    struct buffer text = {0};
    for (size_t i = 0; i < record->target_count; i++)
        buffer_join(&text, ", ", record->targets[i]);
    if (!record->target_count)
        buffer_format(&text, "the address of Gateway/%s", record->gateway);
    if (record->geo)
        buffer_format(&text, " (geo %s)", record->geo);
    if (record->weighted)
        buffer_format(&text, " (weight %lu)", (unsigned long)record->weight);
    if (other && other->ttl != record->ttl)
        buffer_format(&text, " (TTL %lu)", (unsigned long)record->ttl);
    buffer_add(&text, record->alias ? " (alias)" : "");
    return buffer_finish(&text, arena);
}

/* Where the address is not known, another Gateway means another address. */
static void compare_records(const struct comparison *comparison, const struct dns_plan *olds,
                            const struct dns_plan *news)
{
    struct arena *arena = comparison->causes->arena;
    for (size_t i = 0, j = 0; i < olds->records.count || j < news->records.count;) {
        int order = i == olds->records.count   ? 1
                    : j == news->records.count ? -1
                                               : record_order(&olds->records.items[i], &news->records.items[j]);
        const struct record *old = order <= 0 ? olds->records.items[i++] : NULL,
                            *new = order >= 0 ? news->records.items[j++] : NULL;
        const struct record *either = new ? new : old;
        if (!either || (!(old && new) && map_get(comparison->exempt[new != NULL], either->name)) ||
            (old && new &&records_equal(old, new) &&
             (old->target_count || text_compare(old->gateway, new->gateway) == 0)))
            continue;
        add_change(comparison, (struct change){CHANGE_RECORD,
                                               .hostname = either->name,
                                               either->type ? record_type_name(either->type) : "DNS",
                                               {old ? describe_record(arena, old, new) : NULL,
                                                new ? describe_record(arena, new, old) : NULL},
                                               .records = {old, new}});
    }
}

/* A listener that names no Secret has a certificate of its own. */
static const char *certificate_name(struct arena *arena, const struct planned_certificate *certificate)
{
    const struct listener *listener = certificate->listeners.items[0];
    return certificate->secret
               ? reference_id(arena, certificate->secret)
               : arena_format(arena, "listener %s of %s", listener->spec->name, listener_object(listener)->id);
}

/* The names of `own` that are neither in `other`, which may be NULL, nor exempt. NULL if there are none. */
static const char *names_only_in(struct arena *arena, const struct map *exempt, const struct planned_certificate *own,
                                 const struct planned_certificate *other)
{
    struct buffer text = {0};
    size_t count = 0;
    for (size_t i = 0, j = 0; i < own->names.count; i++) {
        while (other && j < other->names.count && strcmp(other->names.items[j], own->names.items[i]) < 0)
            j++;
        if ((!other || j == other->names.count || !text_equal(other->names.items[j], own->names.items[i])) &&
            !map_get(exempt, own->names.items[i]) && count++ < NAMES_SHOWN)
            buffer_join(&text, ", ", own->names.items[i]);
    }
    if (count > NAMES_SHOWN)
        buffer_format(&text, " and %zu more", count - NAMES_SHOWN);
    return count ? buffer_finish(&text, arena) : NULL;
}

static void add_certificate(const struct comparison *comparison, const struct planned_certificate *old,
                            const struct planned_certificate *new, const char *name)
{
    struct change change = {CHANGE_CERTIFICATE, .hostname = name, "names", .certificates = {old, new}};
    const char *removed = old ? names_only_in(comparison->causes->arena, comparison->exempt[SIDE_OLD], old, new) : NULL,
               *added = new ? names_only_in(comparison->causes->arena, comparison->exempt[SIDE_NEW], new, old) : NULL;
    change.answers[SIDE_OLD] = removed ? removed : old ? "" : NULL;
    change.answers[SIDE_NEW] = added ? added : new ? "" : NULL;
    if (removed || added)
        add_change(comparison, change);
}

static void compare_certificates(const struct comparison *comparison, const struct certificate_plan *olds,
                                 const struct certificate_plan *news)
{
    struct arena *arena = comparison->causes->arena;
    struct map by_name = {0};
    for (size_t i = 0; i < news->certificates.count; i++)
        *map_slot(&by_name, certificate_name(arena, news->certificates.items[i])) = news->certificates.items[i];
    for (size_t i = 0; i < olds->certificates.count; i++) {
        const char *name = certificate_name(arena, olds->certificates.items[i]);
        void **new = map_slot(&by_name, name);
        add_certificate(comparison, olds->certificates.items[i], *new, name);
        *new = NULL;
    }
    for (size_t i = 0; i < news->certificates.count; i++) {
        const char *name = certificate_name(arena, news->certificates.items[i]);
        if (map_get(&by_name, name))
            add_certificate(comparison, NULL, news->certificates.items[i], name);
    }
    map_free(&by_name);
}

void plans_compare(const struct cluster_plan *old, const struct cluster_plan *new, const char *cluster,
                   const struct map *const exempt[SIDES], struct causes *causes, change_vector *changes)
{
    struct comparison comparison = {cluster, exempt, causes, changes};
    compare_records(&comparison, &old->plan.dns, &new->plan.dns);
    compare_certificates(&comparison, &old->plan.certificates, &new->plan.certificates);
}
