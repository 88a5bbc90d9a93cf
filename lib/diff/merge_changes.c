#include "diff/merge_changes.h"

#include "base/text.h"
#include "diff/migration_summary.h"

#include <stdlib.h>

enum { MATCHES_SHOWN = 4, YAML_JOINED_MAX = 64 };

struct merger {
    struct raw_change_builder raw;
    struct arena scratch; /* for one hostname */
    change_vector *changes;
    struct map general_rows[CHANGE_NONE]; /* by general_row_key: the index of the row */
};

/* The divergences of one hostname. */
struct hostname_run {
    struct divergence *first, *end;
    struct map keys; /* of a wildcard; filled when a name below it first needs them */
};

/* Whether the nearest wildcard above that has rows already reports every divergence of this hostname. */
static bool wildcard_row_covers(struct map *wildcards, const struct hostname_run *run)
{
    struct hostname name = run->first->hostname;
    const char *key = hostname_next_cover(hostname_key(name)), *nearest = key;
    struct hostname_run *above = NULL;
    while (key && !(above = map_get(wildcards, key)))
        key = hostname_next_cover(key);
    if (!above || !key)
        return false;
    for (struct divergence *divergence = above->keys.count ? above->end : above->first; divergence < above->end;
         divergence++)
        *map_slot_bytes(&above->keys, &divergence->key, sizeof divergence->key) = divergence;
    unsigned span = !*key ? SPAN_SELF : key == nearest && !hostname_is_wildcard(name) ? SPAN_ONE_LABEL : SPAN_DEEPER;
    for (const struct divergence *divergence = run->first; divergence < run->end; divergence++) {
        const struct divergence *same = map_get_bytes(&above->keys, &divergence->key, sizeof divergence->key);
        if (!same || !(same->spans & span))
            return false;
    }
    return true;
}

/* Equal for raw changes that merge into one row. */
static int row_order(const struct change *a, const struct change *b)
{
    int order = a->kind != b->kind ? COMPARE(a->kind, b->kind) : COMPARE(a->likely_kind, b->likely_kind);
    const char *const first[] = {
        a->requests,    a->answers[SIDE_OLD], a->answers[SIDE_NEW], a->frontends[SIDE_OLD], a->frontends[SIDE_NEW],
        a->uncertainty, a->hidden_key,        a->cause->subject};
    const char *const second[] = {
        b->requests,    b->answers[SIDE_OLD], b->answers[SIDE_NEW], b->frontends[SIDE_OLD], b->frontends[SIDE_NEW],
        b->uncertainty, b->hidden_key,        b->cause->subject};
    for (size_t i = 0; !order && i < COUNT_OF(first); i++)
        order = text_compare(first[i], second[i]);
    return order ? order : COMPARE(a->cause->kind, b->cause->kind);
}

static int raw_change_order(const void *left, const void *right)
{
    const struct raw_change *a = left, *b = right;
    int order = row_order(&a->change, &b->change);
    order = order ? order : strcmp(a->match, b->match);
    return order ? order : COMPARE(a->number, b->number);
}

static int change_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
    int order = strcmp(a->requests, b->requests);
    return order ? order : row_order(a, b);
}

/* Merges raw changes into one row. Fingerprinted: the matches shown, their separators, and the rest in `hidden_key`. */
static struct change join(struct merger *merger, const struct raw_change *raws, size_t count)
{
    struct change change = raws->change;
    struct buffer shown = {0}, rest = {0};
    size_t matches = 0;
    buffer_add(&shown, change.requests);
    for (size_t i = 0; i < count; i++) {
        if (!*raws[i].match || (i && change.general) || (i && text_equal(raws[i].match, raws[i - 1].match)))
            continue;
        buffer_join(matches < MATCHES_SHOWN ? &shown : &rest, matches ? "; " : " ", raws[i].match);
        matches++;
        if (change.yaml && raws[i].change.yaml && matches <= YAML_JOINED_MAX &&
            !strstr(change.yaml, raws[i].change.yaml))
            change.yaml = ARENA_JOIN(&merger->scratch, change.yaml, raws[i].change.yaml);
    }
    if (matches > MATCHES_SHOWN) {
        buffer_format(&shown, "; and %zu more", matches - MATCHES_SHOWN);
        buffer_add(&rest, change.hidden_key ? change.hidden_key : "");
        change.hidden_key = buffer_finish(&rest, &merger->scratch);
    }
    change.requests = buffer_finish(&shown, &merger->scratch);
    return change;
}

/* Hostnames share a general row only if the same Gateway serves them, or if they fail in the same way. */
static const char *general_row_key(struct arena *arena, const struct change *row)
{
    return arena_format(arena, "%zu %s", row->cause->number,
                        row->likely_kind == CHANGE_LOST ? row->answers[SIDE_NEW] : row->frontends[SIDE_NEW]);
}

/* Copies a row out of the scratch arena, or adds it to the general row for its cause. */
static void keep_row(struct merger *merger, const struct change *row)
{
    struct arena *arena = merger->raw.causes->arena;
    change_vector *changes = merger->changes;
    void **index = row->general ? map_slot(&merger->general_rows[row->kind], general_row_key(arena, row)) : NULL;
    if (!index || !*index) {
        struct change kept = *row;
        const char **const texts[] = {
            &kept.requests, &kept.answers[SIDE_OLD], &kept.answers[SIDE_NEW], &kept.uncertainty, &kept.fix,
            &kept.yaml,     &kept.hidden_key};
        for (size_t i = 0; i < COUNT_OF(texts); i++)
            *texts[i] = arena_string(arena, *texts[i]);
        if (index)
            *index = arena_duplicate(arena, &changes->count, sizeof changes->count);
        VECTOR_PUSH(changes, kept);
    }
    if (index)
        general_row_add(&changes->items[*(const size_t *)*index], row, arena);
}

static void add_rows(struct merger *merger, const struct hostname_run *run)
{
    size_t count = (size_t)(run->end - run->first);
    struct raw_change *raws = ARENA_NEW(&merger->scratch, struct raw_change, count);
    const char *frontend = NULL;
    merger->raw.several_frontends = false;
    for (size_t i = 0; i < count; i++) {
        const char *own = run->first[i].key.handover ? NULL : run->first[i].key.frontends[SIDE_NEW];
        merger->raw.several_frontends |= own && frontend && !text_equal(own, frontend);
        frontend = own ? own : frontend;
    }
    for (size_t i = 0; i < count; i++) {
        raws[i] = raw_change_of(&merger->raw, &run->first[i]);
        raws[i].number = i;
    }
    count = summarize_one_sided_hostname(merger->raw.versions, merger->raw.causes, raws, count);
    count = drop_repeated_undecided(raws, drop_repeated_case(raws, count));
    array_sort(raws, count, sizeof *raws, raw_change_order);
    change_vector rows = {0};
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && row_order(&raws[start].change, &raws[end].change) == 0)
            end++;
        ARENA_PUSH(&merger->scratch, &rows, join(merger, raws + start, end - start));
    }
    VECTOR_SORT(&rows, change_order);
    for (size_t i = 0; i < rows.count; i++)
        keep_row(merger, &rows.items[i]);
    arena_reset(&merger->scratch);
}

static void add_divergences(struct merger *merger, const divergence_vector *divergences)
{
    VECTOR(struct hostname_run) runs = {0};
    struct map wildcards = {0};
    for (size_t i = 0; i < divergences->count; i++) {
        if (!i || !hostname_equal(divergences->items[i].hostname, divergences->items[i - 1].hostname))
            VECTOR_PUSH(&runs, (struct hostname_run){.first = &divergences->items[i]});
        runs.items[runs.count - 1].end = &divergences->items[i + 1];
    }
    for (size_t i = 0; i < runs.count; i++)
        if (hostname_is_wildcard(runs.items[i].first->hostname))
            *map_slot(&wildcards, hostname_key(runs.items[i].first->hostname)) = &runs.items[i];
    for (size_t i = 0; i < runs.count; i++)
        if (!wildcards.count || !wildcard_row_covers(&wildcards, &runs.items[i]))
            add_rows(merger, &runs.items[i]);
    for (size_t i = 0; i < runs.count; i++)
        map_free(&runs.items[i].keys);
    map_free(&wildcards);
    free(runs.items);
}

static int unknown_row_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
    int order = text_compare(a->hostname, b->hostname);
    return order ? order : strcmp(a->hidden_key, b->hidden_key);
}

void changes_build(struct cluster_side versions[SIDES], struct causes *causes, struct record_diff *records,
                   change_vector *changes)
{
    size_t start = changes->count;
    struct served_names names = {versions, .arena = causes->arena};
    records_compare(records, versions);
    struct unknown_diff unknowns = unknowns_compare(versions, causes);
    struct successors successors = {versions, .arena = causes->arena};
    struct merger merger = {
        {versions, causes, &unknowns, &successors, .records = records, .names = &names, .arena = &merger.scratch},
        .changes = changes};
    divergence_vector divergences = {0};
    divergences_find(versions, &successors, causes->arena, &divergences);
    add_divergences(&merger, &divergences);
    size_t first = changes->count;
    unknown_diff_finish(&unknowns, changes, start);
    records_finish(records, changes);
    if (changes->count > first)
        array_sort(changes->items + first, changes->count - first, sizeof(struct change), unknown_row_order);
    for (size_t kind = 0; kind < CHANGE_NONE; kind++)
        map_free(&merger.general_rows[kind]);
    successors_free(&successors);
    free(divergences.items);
    arena_free(&merger.scratch);
}
