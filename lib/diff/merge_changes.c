#include "diff/merge_changes.h"

#include "base/text.h"
#include "diff/migration_summary.h"

#include <stdlib.h>

enum { MATCHES_SHOWN = 4, YAML_JOINED_MAX = 64 };

struct builder {
    struct raw_change_builder builder;
    struct arena scratch; /* for one hostname */
    change_vector *changes;
    struct map general_rows[CHANGE_NONE]; /* by cause: the place of its row */
};

/* The differences of one hostname. */
struct hostname_run {
    struct divergence *first, *end;
    struct map keys; /* of a wildcard, once a name below it asks */
};

/* Whether the row of the nearest wildcard above that has any says all that there is to say of this hostname. */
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
        *map_place(&above->keys, &divergence->key, sizeof divergence->key) = divergence;
    unsigned span = !*key ? SPAN_SELF : key == nearest && !hostname_is_wildcard(name) ? SPAN_ONE_LABEL : SPAN_DEEPER;
    for (const struct divergence *divergence = run->first; divergence < run->end; divergence++) {
        const struct divergence *same = map_find(&above->keys, &divergence->key, sizeof divergence->key);
        if (!same || !(same->spans & span))
            return false;
    }
    return true;
}

/* Equal for drafts that share a row. */
static int row_order(const struct change *a, const struct change *b)
{
    int order = COMPARE(a->kind, b->kind);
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
    if (!order)
        order = strcmp(a->match, b->match);
    return order ? order : COMPARE(a->number, b->number);
}

static int change_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
    int order = strcmp(a->requests, b->requests);
    return order ? order : row_order(a, b);
}

/* The matches that are not shown still tell the row from another. */
static struct change join(struct builder *builder, const struct raw_change *raws, size_t count)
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
            change.yaml = ARENA_JOIN(&builder->scratch, change.yaml, raws[i].change.yaml);
    }
    if (matches > MATCHES_SHOWN) {
        buffer_format(&shown, "; and %zu more", matches - MATCHES_SHOWN);
        buffer_add(&rest, change.hidden_key ? change.hidden_key : "");
        change.hidden_key = buffer_finish(&rest, &builder->scratch);
    }
    change.requests = buffer_finish(&shown, &builder->scratch);
    return change;
}

/* Moves a row out of the scratch, unless a general one stands for it. */
static void keep_row(struct builder *builder, const struct change *row)
{
    struct arena *arena = builder->builder.causes->arena;
    change_vector *changes = builder->changes;
    void **frontend = row->general
                          ? map_place(&builder->general_rows[row->kind], &row->cause->number, sizeof row->cause->number)
                          : NULL;
    if (!frontend || !*frontend) {
        struct change kept = *row;
        const char **const texts[] = {
            &kept.requests, &kept.answers[SIDE_OLD], &kept.answers[SIDE_NEW], &kept.uncertainty, &kept.fix,
            &kept.yaml,     &kept.hidden_key};
        for (size_t i = 0; i < COUNT_OF(texts); i++)
            *texts[i] = arena_string(arena, *texts[i]);
        if (frontend)
            *frontend = arena_duplicate(arena, &changes->count, sizeof changes->count);
        VECTOR_PUSH(changes, kept);
    }
    if (frontend)
        general_row_add(&changes->items[*(const size_t *)*frontend], row, arena);
}

static void add_rows(struct builder *builder, const struct hostname_run *run)
{
    size_t count = (size_t)(run->end - run->first);
    struct raw_change *raws = ARENA_NEW(&builder->scratch, struct raw_change, count);
    const char *frontend = NULL;
    builder->builder.frontends = false;
    for (size_t i = 0; i < count; i++) {
        const char *own = run->first[i].key.frontends[SIDE_NEW];
        builder->builder.frontends |= own && frontend && !text_equal(own, frontend);
        frontend = own ? own : frontend;
    }
    for (size_t i = 0; i < count; i++) {
        raws[i] = raw_change_of(&builder->builder, &run->first[i]);
        raws[i].number = i;
    }
    count = drop_repeated_undecided(
        raws, summarize_one_sided_hostname(builder->builder.versions, builder->builder.causes, raws, count));
    array_sort(raws, count, sizeof *raws, raw_change_order);
    change_vector rows = {0};
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && row_order(&raws[start].change, &raws[end].change) == 0)
            end++;
        ARENA_PUSH(&builder->scratch, &rows, join(builder, raws + start, end - start));
    }
    VECTOR_SORT(&rows, change_order);
    for (size_t i = 0; i < rows.count; i++)
        keep_row(builder, &rows.items[i]);
    arena_reset(&builder->scratch);
}

static void add_divergences(struct builder *builder, const divergence_vector *divergences)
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
            add_rows(builder, &runs.items[i]);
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

void changes_build(struct cluster_version versions[SIDES], struct causes *causes, change_vector *changes)
{
    struct unknown_diff unknowns = unknowns_compare(versions, causes);
    struct builder builder = {{versions, causes, &unknowns, .arena = &builder.scratch}, .changes = changes};
    divergence_vector divergences = {0};
    divergences_find(versions, causes->arena, &divergences);
    add_divergences(&builder, &divergences);
    size_t first = changes->count;
    unknown_diff_finish(&unknowns, changes);
    if (changes->count > first)
        array_sort(changes->items + first, changes->count - first, sizeof(struct change), unknown_row_order);
    for (size_t kind = 0; kind < CHANGE_NONE; kind++)
        map_free(&builder.general_rows[kind]);
    free(divergences.items);
    arena_free(&builder.scratch);
}
