#include "diff/diff.h"

#include "base/text.h"
#include "diff/accept_fingerprint.h"
#include "diff/account_objects.h"
#include "diff/gateway_responder.h"
#include "diff/merge_changes.h"
#include "ingress/ingress.h"
#include "manifest/inputs_clusters.h"

#include <stdlib.h>

static int topology_order(const void *left, const void *right)
{
    return text_compare((*(const struct topology *const *)left)->cluster,
                        (*(const struct topology *const *)right)->cluster);
}

enum contents { WITH_GATEWAYS = 1 << 0, WITH_INGRESSES = 1 << 1, WITH_ALL = WITH_GATEWAYS | WITH_INGRESSES };

static record_vector records_in(const struct cluster_view *view, record_vector records, struct arena *arena)
{
    if (!view || !view->left_out.count)
        return records;
    record_vector kept = {0};
    for (size_t i = 0; i < records.count; i++)
        if (view_includes(view, records.items[i]->diagnostic.position.origin, records.items[i]->diagnostic.unknown))
            ARENA_PUSH(arena, &kept, records.items[i]);
    return kept;
}

static void prepare(struct diff_side *side, enum contents contents, const struct fleet *fleet, const char *default_name,
                    const struct diff_options *options, struct arena *arena, diagnostic_vector *diagnostics)
{
    const record_vector *records =
        contents & WITH_INGRESSES ? records_digest(diagnostics, side->overlay, fleet->numbered, arena) : NULL;
    const struct topology **sorted = ARENA_NEW(arena, const struct topology *, fleet->count);
    for (size_t i = 0; i < fleet->count; i++)
        sorted[i] = &fleet->clusters[i];
    array_sort(sorted, fleet->count, sizeof(const struct topology *), topology_order);
    side->versions = ARENA_NEW(arena, struct cluster_side, fleet->count);
    side->plans = ARENA_NEW(arena, struct cluster_plan, fleet->count);
    for (size_t i = 0; i < fleet->count; i++) {
        const char *name = sorted[i]->cluster ? sorted[i]->cluster : default_name;
        struct fleet alone = fleet_of_one(fleet, sorted[i]);
        if (name && options->clusters.count && !strings_find(&options->clusters, name, false))
            continue;
        struct cluster_side *version = &side->versions[side->count];
        *version = (struct cluster_side){name, .is_migration_source = contents == WITH_INGRESSES};
        const struct cluster_view *view = sorted[i]->inventory.view;
        size_t number = view ? view->source : fleet->named ? (size_t)(sorted[i] - fleet->clusters) + 1 : 0;
        if (records)
            version->shared_records = records_in(view, records[0], arena);
        if (records && number)
            version->records = records_in(view, records[number], arena);
        if (contents & WITH_GATEWAYS)
            version->summary.paths = ARENA_MAKE(arena, struct path_index, sorted[i], arena);
        if (contents & WITH_GATEWAYS)
            version_add(version, gateway_responder_new(fleet, sorted[i], options->sni_mode, options->no_isolation,
                                                       arena, diagnostics));
        if (contents & WITH_INGRESSES)
            version_add(version, ingresses_respond(sorted[i], &options->ingresses, arena, diagnostics));
        if (contents == WITH_ALL)
            cluster_plan_build(&side->plans[side->count], &alone, arena);
        side->count++;
    }
}

void diff_side_prepare(struct diff_side *side, const struct fleet *fleet, const char *default_name,
                       const struct diff_options *options, struct arena *arena, diagnostic_vector *diagnostics)
{
    side->outlines = fleet->outlines;
    prepare(side, WITH_ALL, fleet, default_name, options, arena, diagnostics);
}

/* An unrendered file may hold an Ingress, so it counts for the old side, and then gives a row. */
void diff_migration_prepare(struct diff_side sides[SIDES], const struct fleet *fleet, const char *default_name,
                            const struct diff_options *options, struct arena *arena, diagnostic_vector *diagnostics)
{
    prepare(&sides[SIDE_OLD], WITH_INGRESSES, fleet, default_name, options, arena, diagnostics);
    prepare(&sides[SIDE_NEW], WITH_GATEWAYS, fleet, default_name, options, arena, diagnostics);
}

void diff_side_free(struct diff_side *side)
{
    for (size_t i = 0; i < side->count; i++) {
        version_free(&side->versions[i]);
        cluster_plan_free(&side->plans[i]);
    }
}

/* A Route that is edited and does not work deserves a warning, even if no request changes. */
static void warn_of_broken_routes(struct diff *diff, const struct cluster_side versions[SIDES])
{
    const diagnostic_vector *broken = &versions[SIDE_NEW].summary.broken_routes;
    struct arena scratch = {0};
    for (size_t i = 0; i < broken->count; i++, arena_reset(&scratch))
        if (!object_is_unchanged(versions, &scratch, broken->items[i].object_id))
            VECTOR_PUSH(&diff->warnings, broken->items[i]);
    arena_free(&scratch);
}

/* A cluster that one side lacks is empty there. */
static void compare_cluster(struct diff *diff, struct diff_side sides[SIDES], const size_t indexes[SIDES],
                            struct arena *arena)
{
    static const struct cluster_plan empty;
    struct cluster_side *versions = ARENA_NEW(arena, struct cluster_side, SIDES);
    const struct cluster_plan *plans[SIDES] = {&empty, &empty};
    const char *name = NULL;
    for (size_t side = 0; side < SIDES; side++) {
        if (indexes[side] == sides[side].count)
            continue;
        versions[side] = sides[side].versions[indexes[side]];
        plans[side] = &sides[side].plans[indexes[side]];
        name = versions[side].cluster ? versions[side].cluster : name;
    }
    versions[SIDE_OLD].cluster = versions[SIDE_NEW].cluster = name = diff->clusters ? name : NULL;
    size_t first = diff->changes.count, first_entry = diff->account.entries.count;
    struct map uncertain = {0}; /* names that may still be served, so their records must not be reported as removed */
    changes_build(versions, &diff->causes, &diff->records, &diff->changes);
    warn_of_broken_routes(diff, versions);
    for (size_t i = first; i < diff->changes.count; i++)
        if (diff->changes.items[i].kind == CHANGE_UNDECIDED && diff->changes.items[i].hostname)
            *map_slot(&uncertain, diff->changes.items[i].hostname) = diff;
    struct map unplanned = {0}; /* names that an Ingress served, so their records are not new */
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; !versions[SIDE_OLD].is_migration_source && i < versions[side].summary.host_digests.count;
             i++)
            if (versions[side].summary.host_digests.items[i].unplanned)
                *map_slot(side == SIDE_OLD ? &unplanned : &uncertain,
                          versions[side].summary.host_digests.items[i].hostname.text) = diff;
    for (size_t i = 0; i < version_record_count(&versions[SIDE_OLD]); i++) { /* a chart may have served them */
        const struct unknown *unknown = version_record(&versions[SIDE_OLD], i)->diagnostic.unknown;
        for (size_t j = 0; unknown && j < unknown->hostnames.count; j++)
            *map_slot(&unplanned, unknown->hostnames.items[j]) = diff;
    }
    const char *failure = plans[SIDE_NEW]->failure ? plans[SIDE_NEW]->failure : plans[SIDE_OLD]->failure;
    if (failure)
        VECTOR_PUSH(&diff->changes, change_undecided(&diff->causes, name, (struct cause){CAUSE_NO_DNS_PLAN}, failure));
    else
        plans_compare(plans[SIDE_OLD], plans[SIDE_NEW], name, (const struct map *const[]){&uncertain, &unplanned},
                      &diff->causes, &diff->changes);
    if (!versions[SIDE_OLD].is_migration_source) /* its sides have the same objects */
        account_add_objects(diff, versions, first, first_entry);
    map_free(&unplanned);
    map_free(&uncertain);
}

/* A stable sort, in which all plan changes count as one kind. */
static void sort_by_kind(change_vector *changes)
{
    change_vector sorted = {0};
    VECTOR_RESERVE(&sorted, changes->count);
    for (enum change_kind kind = CHANGE_LOST; kind <= CHANGE_RECORD; kind++)
        for (size_t i = 0; i < changes->count; i++)
            if (changes->items[i].kind == kind || (is_plan_change(changes->items[i].kind) && kind == CHANGE_RECORD))
                VECTOR_PUSH(&sorted, changes->items[i]);
    free(changes->items);
    *changes = sorted;
}

void diff_build(struct diff *diff, struct diff_side sides[SIDES], struct arena *arena)
{
    const struct diff_side *old = &sides[SIDE_OLD], *new = &sides[SIDE_NEW];
    *diff = (struct diff){.clusters = old->count > 1 || new->count > 1,
                          .causes.arena = arena,
                          .records = {&diff->causes, .account = &diff->account}};
    /* A side's only cluster, if it has no name, is compared with every cluster of the other side. */
    bool old_unnamed = old->count == 1 && (!old->versions->cluster || !diff->clusters) && new->count;
    bool new_unnamed = new->count == 1 && (!new->versions->cluster || !diff->clusters) && old->count;
    for (size_t i = 0; (old_unnamed || new_unnamed) && i < (old_unnamed ? new->count : old->count); i++)
        compare_cluster(diff, sides, (size_t[]){old_unnamed ? 0 : i, old_unnamed ? i : 0}, arena);
    for (size_t i = 0, j = 0; !old_unnamed && !new_unnamed && (i < old->count || j < new->count);) {
        int order = i == old->count   ? 1
                    : j == new->count ? -1
                                      : text_compare(old->versions[i].cluster, new->versions[j].cluster);
        size_t indexes[SIDES] = {order <= 0 ? i++ : old->count, order >= 0 ? j++ : new->count};
        compare_cluster(diff, sides, indexes, arena);
    }
    diff->migration = old->count && old->versions->is_migration_source;
    account_add_outlines(diff, (const outline_vector[]){old->outlines, new->outlines});
    sort_by_kind(&diff->changes);
    diagnostics_sort(&diff->warnings);
}

void diff_accept(struct diff *diff, struct acceptances *acceptances)
{
    struct arena scratch = {0};
    size_t kept = 0;
    for (size_t i = 0; i < diff->changes.count; i++, arena_reset(&scratch))
        if (!change_is_accepted(&diff->changes.items[i], acceptances, &scratch))
            diff->changes.items[kept++] = diff->changes.items[i];
    diff->changes.count = kept;
    diff->accepted = acceptances->skipped;
    arena_free(&scratch);
}

void diff_free(struct diff *diff)
{
    free(diff->changes.items);
    free(diff->warnings.items);
    account_free(&diff->account);
    record_diff_free(&diff->records);
    map_free(&diff->causes.by_key);
}
