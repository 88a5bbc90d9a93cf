#include "diff/plan_changes.h"

#include "base/text.h"
#include "cert/issuance.h"
#include "cert/listener_certificates.h"

enum { NAMES_SHOWN = 6 };

/* What one version says of the contents of its Secrets. It is read when a certificate first differs. */
struct secret_sources {
    const struct topology *topology; /* NULL if the version lacks the cluster */
    struct certificate_store store;
    struct issuances issuances;
};

struct comparison {
    const char *cluster;
    const struct map *const *exempt;
    struct causes *causes;
    change_vector *changes;
    struct secret_sources *sources; /* by side */
};

void cluster_plan_build(struct cluster_plan *plan, const struct fleet *fleet, struct arena *arena)
{
    static const struct report_filter all;
    static const struct dns_options options = {STRATEGY_AUTO, LAYOUT_AUTO, .ttl = ADDRESS_TTL, .cname_ttl = CNAME_TTL};
    diagnostic_vector *diagnostics = ARENA_NEW(arena, diagnostic_vector, 1);
    fleet = arena_duplicate(arena, fleet, sizeof *fleet);
    plan->topology = fleet->clusters;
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

/* Whether a Secret, its Certificate or an issuer annotation has the name or a wildcard for it. */
static bool secret_covers(struct secret_sources *sources, struct arena *arena, const struct reference *secret,
                          struct hostname name)
{
    if (!sources->topology)
        return false;
    if (!sources->store.topology) {
        certificate_store_start(&sources->store, sources->topology, arena);
        issuances_build(&sources->issuances, sources->topology, arena);
    }
    const struct secret_contents *contents = certificate_store_find(&sources->store, secret);
    if (contents && contents->presented)
        return suffix_index_certifies(&contents->presented->index, name);
    const struct secret_users *users = issuances_find(&sources->issuances, secret);
    return users && users->annotated && issuance_certifies(users->annotated, name);
}

/*
 * Whether a name that only one side needs leaves the certificate as it is, since both versions of it cover the name.
 * One that is no longer needed can be taken out of the certificate, unless a wildcard covers it.
 */
static bool needs_no_change(const struct comparison *comparison, enum side side, const struct planned_certificate *own,
                            const char *text)
{
    struct arena *arena = comparison->causes->arena;
    const struct listener_spec *spec = own->listeners.items[0]->spec;
    const char *parent = strchr(text, '.');
    /* Only a wildcard covers a label that is not valid. */
    struct hostname name = hostname_of(side == SIDE_OLD ? ARENA_JOIN(arena, "-", parent) : text);
    for (size_t i = 0; i < spec->certificate_count; i++)
        if (secret_covers(&comparison->sources[SIDE_OLD], arena, &spec->certificates[i], name) &&
            secret_covers(&comparison->sources[SIDE_NEW], arena, &spec->certificates[i], name))
            return true;
    return false;
}

/* The names that the certificate needs on one side only, and that are not exempt; or NULL. `other` may be NULL. */
static const char *names_only_in(const struct comparison *comparison, enum side side,
                                 const struct planned_certificate *own, const struct planned_certificate *other)
{
    struct buffer text = {0};
    size_t count = 0;
    for (size_t i = 0, j = 0; i < own->names.count; i++) {
        while (other && j < other->names.count && strcmp(other->names.items[j], own->names.items[i]) < 0)
            j++;
        if ((!other || j == other->names.count || !text_equal(other->names.items[j], own->names.items[i])) &&
            !map_get(comparison->exempt[side], own->names.items[i]) &&
            !needs_no_change(comparison, side, own, own->names.items[i]) && count++ < NAMES_SHOWN)
            buffer_join(&text, ", ", own->names.items[i]);
    }
    if (count > NAMES_SHOWN)
        buffer_format(&text, " and %zu more", count - NAMES_SHOWN);
    return count ? buffer_finish(&text, comparison->causes->arena) : NULL;
}

static void add_certificate(const struct comparison *comparison, const struct planned_certificate *old,
                            const struct planned_certificate *new, const char *name)
{
    struct change change = {CHANGE_CERTIFICATE, .hostname = name, "names", .certificates = {old, new}};
    const char *removed = old ? names_only_in(comparison, SIDE_OLD, old, new) : NULL,
               *added = new ? names_only_in(comparison, SIDE_NEW, new, old) : NULL;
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
    struct secret_sources sources[SIDES] = {{.topology = old->topology}, {.topology = new->topology}};
    struct comparison comparison = {cluster, exempt, causes, changes, sources};
    compare_records(&comparison, &old->plan.dns, &new->plan.dns);
    compare_certificates(&comparison, &old->plan.certificates, &new->plan.certificates);
    for (size_t side = 0; side < SIDES; side++) {
        certificate_store_free(&sources[side].store);
        issuances_free(&sources[side].issuances);
    }
}
