#include "output/diff/fold.h"

#include "base/text.h"
#include "manifest/inputs_clusters.h"

/* Rows are folded along one of these at a time, so a sentence never claims a combination that has no row. */
enum dimension { SCHEMES, CLUSTERS, HOSTNAMES, DIMENSIONS };

struct fold {
    const struct change *first;
    string_vector values[DIMENSIONS];
    const char *matches; /* what follows the schemes in REQUESTS */
    size_t count;
    bool is_example;
};

typedef VECTOR(struct fold) fold_vector;

/* REQUESTS starts with a scheme and its port, or with several that have commas between them. */
static struct fold fold_of(const struct change *change, struct arena *arena)
{
    struct fold fold = {change, .matches = change->requests, .count = 1, .is_example = change->general};
    for (bool more = change->versions && change->requests; more;) {
        size_t length = strcspn(fold.matches, ", ");
        ARENA_PUSH(arena, &fold.values[SCHEMES], arena_text(arena, fold.matches, length));
        more = text_starts(fold.matches + length, ", ");
        fold.matches += length + (more ? strlen(", ") : 0);
    }
    if (change->cluster)
        ARENA_PUSH(arena, &fold.values[CLUSTERS], change->cluster);
    for (size_t i = 0; i < change->hostnames.count; i++)
        ARENA_PUSH(arena, &fold.values[HOSTNAMES], change->hostnames.items[i]);
    if (change->hostname && !change->hostnames.count)
        ARENA_PUSH(arena, &fold.values[HOSTNAMES], change->hostname);
    return fold;
}

/* Equal for folds that may be joined along a dimension. With DIMENSIONS, for those of which one is a fair example. */
static void add_key(struct digester *key, const struct fold *fold, enum dimension along)
{
    const struct change *change = fold->first;
    bool exact = along != DIMENSIONS;
    const char *const texts[] = {change->frontends[SIDE_OLD],
                                 change->frontends[SIDE_NEW],
                                 exact || change->likely_kind == CHANGE_LOST ? change->answers[SIDE_NEW] : NULL,
                                 exact ? change->answers[SIDE_OLD] : NULL,
                                 exact || !change->hostname ? fold->matches : NULL,
                                 exact || !change->hostname ? change->uncertainty : NULL,
                                 exact ? change->fix : NULL,
                                 exact ? change->yaml : NULL,
                                 along == HOSTNAMES && is_plan_change(change->kind) ? change->hostname : NULL};
    digester_number(key, change->likely_kind);
    digester_number(key, exact && change->general);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        digester_text(key, texts[i]);
    for (size_t i = 0; i < DIMENSIONS; i++) {
        digester_number(key, (exact || i == HOSTNAMES) && fold->values[i].count);
        for (size_t j = 0; exact && i != along && j < fold->values[i].count; j++)
            digester_text(key, fold->values[i].items[j]);
    }
}

static void join_folds(fold_vector *folds, enum dimension along, struct arena *arena)
{
    struct map by_key = {0};
    struct digester key = {0};
    struct arena keys = {0};
    size_t kept = 0;
    for (size_t i = 0; i < folds->count; i++, key.fields.length = 0) {
        const struct fold *fold = &folds->items[i];
        add_key(&key, fold, along);
        void **slot =
            map_slot_bytes(&by_key, arena_duplicate(&keys, key.fields.data, key.fields.length), key.fields.length);
        struct fold *same = *slot;
        if (!same) {
            folds->items[kept] = *fold;
            *slot = &folds->items[kept++];
            continue;
        }
        for (size_t j = 0; j < DIMENSIONS; j++)
            for (size_t k = 0; (j == along || (along == DIMENSIONS && j != SCHEMES)) && k < fold->values[j].count; k++)
                ARENA_PUSH(arena, &same->values[j], fold->values[j].items[k]);
        same->count += along >= HOSTNAMES ? fold->count : 0;
        same->is_example |= along == DIMENSIONS;
    }
    folds->count = kept;
    for (size_t i = 0; i < kept; i++)
        for (size_t j = 0; j < DIMENSIONS; j++)
            VECTOR_SORT_UNIQUE(&folds->items[i].values[j], string_order);
    arena_free(&keys);
    digester_free(&key);
    map_free(&by_key);
}

static struct folded_change fold_finish(const struct fold *fold, struct arena *arena)
{
    struct change change = *fold->first;
    const string_vector *schemes = &fold->values[SCHEMES];
    struct buffer requests = {0};
    for (size_t i = 0; i < schemes->count; i++)
        buffer_join(&requests, i + 1 == schemes->count ? " and " : ", ", schemes->items[i]);
    if (schemes->count) {
        buffer_add(&requests, fold->matches);
        change.requests = buffer_finish(&requests, arena);
    }
    change.cluster = fold->values[CLUSTERS].count ? clusters_describe(arena, &fold->values[CLUSTERS]) : NULL;
    change.hostnames = fold->values[HOSTNAMES];
    change.general = fold->is_example;
    return (struct folded_change){change, fold->count};
}

folded_change_vector group_fold(const struct change_group *group, struct arena *arena)
{
    fold_vector folds = {0};
    folded_change_vector changes = {0};
    for (size_t i = 0; i < group->changes.count; i++)
        ARENA_PUSH(arena, &folds, fold_of(group->changes.items[i], arena));
    const enum dimension steps[] = {SCHEMES, CLUSTERS, group_is_large(group) ? DIMENSIONS : HOSTNAMES};
    for (size_t i = 0; folds.count > 1 && i < COUNT_OF(steps); i++)
        join_folds(&folds, steps[i], arena);
    for (size_t i = 0; i < folds.count; i++)
        ARENA_PUSH(arena, &changes, fold_finish(&folds.items[i], arena));
    return changes;
}

/* The hostnames that are lost, gained, or moved to another Gateway, or that may be. */
struct reported_names {
    struct map keys;
    struct arena arena;
};

static const char *name_key(struct reported_names *names, enum change_kind kind, const char *cluster, const char *name)
{
    return ARENA_JOIN(&names->arena, change_names[kind], " ", name, " ", cluster);
}

static bool is_reported(struct reported_names *names, enum change_kind kind, const char *cluster, const char *name)
{
    return map_get(&names->keys, name_key(names, kind, cluster, name));
}

/* Whether each name that a certificate has on one side only is lost or gained, as that side requires. */
static bool certificate_restates(struct reported_names *names, const struct change *change, enum side side)
{
    const struct planned_certificate *own = change->certificates[side], *other = change->certificates[!side];
    for (size_t i = 0, j = 0; own && i < own->names.count; i++) {
        const char *name = own->names.items[i];
        while (other && j < other->names.count && strcmp(other->names.items[j], name) < 0)
            j++;
        if (!(other && j < other->names.count && text_equal(other->names.items[j], name)) &&
            !is_reported(names, side == SIDE_OLD ? CHANGE_LOST : CHANGE_GAINED, change->cluster, name))
            return false;
    }
    return true;
}

static bool restates(struct reported_names *names, const struct change *change)
{
    const struct record *old = change->records[SIDE_OLD], *new = change->records[SIDE_NEW];
    if (change->kind == CHANGE_CERTIFICATE)
        return certificate_restates(names, change, SIDE_OLD) && certificate_restates(names, change, SIDE_NEW);
    if (change->kind != CHANGE_RECORD || (old && new &&text_compare(old->gateway, new->gateway) == 0))
        return false;
    return is_reported(names,
                       !new   ? CHANGE_LOST
                       : !old ? CHANGE_GAINED
                              : CHANGE_MOVED,
                       change->cluster, change->hostname);
}

struct folded_report diff_fold(const struct diff *diff, struct arena *arena)
{
    struct folded_report report = {0};
    struct reported_names names = {0};
    change_vector shown = {0};
    for (size_t i = 0; i < diff->changes.count; i++) { /* plan changes come last */
        const struct change *change = &diff->changes.items[i];
        enum change_kind kind = change->likely_kind;
        bool other_gateway = text_compare(change->frontends[SIDE_OLD], change->frontends[SIDE_NEW]) != 0;
        if (change->hostname &&
            (kind == CHANGE_LOST || kind == CHANGE_GAINED || (kind == CHANGE_MOVED && other_gateway)))
            *map_slot(&names.keys, name_key(&names, kind, change->cluster, change->hostname)) = &names;
        if (restates(&names, change))
            report.restated[change->kind]++;
        else
            ARENA_PUSH(arena, &shown, *change);
    }
    change_group_vector groups = changes_group(&shown, arena);
    for (size_t i = 0; i < groups.count; i++) {
        folded_change_vector changes = group_fold(&groups.items[i], arena);
        ARENA_PUSH(arena, &report.groups, (struct folded_group){&groups.items[i], changes});
        for (size_t j = 0; j < changes.count; j++)
            report.counts[groups.items[i].kind] += changes.items[j].count;
    }
    map_free(&names.keys);
    arena_free(&names.arena);
    return report;
}

void counts_describe(const size_t counts[CHANGE_NONE], struct buffer *text)
{
    const char *separator = "";
    for (size_t kind = 0; kind < CHANGE_NONE; kind++) {
        if (!counts[kind])
            continue;
        buffer_format(text, "%s%zu %s%s%s", separator, counts[kind], kind == CHANGE_RECORD ? "DNS " : "",
                      change_names[kind], kind >= CHANGE_RECORD ? text_plural(counts[kind]) : "");
        separator = ", ";
    }
}

const char *restated_describe(const struct folded_report *report, struct arena *arena)
{
    struct buffer text = {0};
    if (!report->restated[CHANGE_RECORD] && !report->restated[CHANGE_CERTIFICATE])
        return NULL;
    buffer_add(&text, "Changed as a result: ");
    counts_describe(report->restated, &text);
    buffer_add(&text, " (see -o table).");
    return buffer_finish(&text, arena);
}
