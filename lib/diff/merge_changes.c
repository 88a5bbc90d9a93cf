#include "diff/merge_changes.h"

#include "base/text.h"
#include "diff/migration_summary.h"

#include <stdlib.h>

enum { MATCHES_SHOWN = 4, LINES_JOINED_MAX = 64 };

struct builder {
    struct raw_change_builder builder;
    struct arena scratch; /* for one hostname */
    change_vector *changes;
    struct map generals[CHANGE_NONE]; /* by cause: the place of its row */
};

/* The differences of one hostname. */
struct list_chunk {
    struct divergence *first, *end;
    struct map shapes; /* of a wildcard, once a name below it asks */
};

/* Whether the row of the nearest wildcard above that has any says all that there is to say of this hostname. */
static bool stands_for(struct map *wildcards, const struct list_chunk *run)
{
    struct hostname name = run->first->hostname;
    const char *key = hostname_next_cover(hostname_key(name)), *nearest = key;
    struct list_chunk *above = NULL;
    while (key && !(above = map_get(wildcards, key)))
        key = hostname_next_cover(key);
    if (!above || !key)
        return false;
    for (struct divergence *difference = above->shapes.count ? above->end : above->first; difference < above->end;
         difference++)
        *map_place(&above->shapes, &difference->shape, sizeof difference->shape) = difference;
    unsigned span = !*key ? SPAN_SELF : key == nearest && !hostname_is_wildcard(name) ? SPAN_ONE_LABEL : SPAN_DEEPER;
    for (const struct divergence *difference = run->first; difference < run->end; difference++) {
        const struct divergence *like = map_find(&above->shapes, &difference->shape, sizeof difference->shape);
        if (!like || !(like->spans & span))
            return false;
    }
    return true;
}

/* Equal for drafts that share a row. */
static int row_order(const struct change *a, const struct change *b)
{
    int order = COMPARE(a->kind, b->kind);
    const char *const first[] = {a->requests,         a->answers[SIDE_OLD], a->answers[SIDE_NEW], a->places[SIDE_OLD],
                                 a->places[SIDE_NEW], a->uncertainty,       a->unshown,           a->cause->subject};
    const char *const second[] = {b->requests,         b->answers[SIDE_OLD], b->answers[SIDE_NEW], b->places[SIDE_OLD],
                                  b->places[SIDE_NEW], b->uncertainty,       b->unshown,           b->cause->subject};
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
static struct change join(struct builder *builder, const struct raw_change *raw_changes, size_t count)
{
    struct change change = raw_changes->change;
    struct buffer words = {0}, rest = {0};
    size_t matches = 0;
    buffer_add(&words, change.requests);
    for (size_t i = 0; i < count; i++) {
        if (!*raw_changes[i].match || (i && change.general) ||
            (i && text_equal(raw_changes[i].match, raw_changes[i - 1].match)))
            continue;
        buffer_join(matches < MATCHES_SHOWN ? &words : &rest, matches ? "; " : " ", raw_changes[i].match);
        matches++;
        if (change.lines && raw_changes[i].change.lines && matches <= LINES_JOINED_MAX &&
            !strstr(change.lines, raw_changes[i].change.lines))
            change.lines = ARENA_JOIN(&builder->scratch, change.lines, raw_changes[i].change.lines);
    }
    if (matches > MATCHES_SHOWN) {
        buffer_format(&words, "; and %zu more", matches - MATCHES_SHOWN);
        buffer_add(&rest, change.unshown ? change.unshown : "");
        change.unshown = buffer_finish(&rest, &builder->scratch);
    }
    change.requests = buffer_finish(&words, &builder->scratch);
    return change;
}

/* Moves a row out of the scratch, unless a general one stands for it. */
static void keep_row(struct builder *builder, const struct change *row)
{
    struct arena *arena = builder->builder.causes->arena;
    change_vector *changes = builder->changes;
    void **place =
        row->general ? map_place(&builder->generals[row->kind], &row->cause->number, sizeof row->cause->number) : NULL;
    if (!place || !*place) {
        struct change kept = *row;
        const char **const texts[] = {&kept.requests,
                                      &kept.answers[SIDE_OLD],
                                      &kept.answers[SIDE_NEW],
                                      &kept.uncertainty,
                                      &kept.advice,
                                      &kept.lines,
                                      &kept.unshown};
        for (size_t i = 0; i < COUNT_OF(texts); i++)
            *texts[i] = arena_string(arena, *texts[i]);
        if (place)
            *place = arena_duplicate(arena, &changes->count, sizeof changes->count);
        VECTOR_PUSH(changes, kept);
    }
    if (place)
        general_row_add(&changes->items[*(const size_t *)*place], row, arena);
}

static void add_rows(struct builder *builder, const struct list_chunk *run)
{
    size_t count = (size_t)(run->end - run->first);
    struct raw_change *raw_changes = ARENA_NEW(&builder->scratch, struct raw_change, count);
    const char *place = NULL;
    builder->builder.places = false;
    for (size_t i = 0; i < count; i++) {
        const char *own = run->first[i].shape.places[SIDE_NEW];
        builder->builder.places |= own && place && !text_equal(own, place);
        place = own ? own : place;
    }
    for (size_t i = 0; i < count; i++) {
        raw_changes[i] = raw_change_of(&builder->builder, &run->first[i]);
        raw_changes[i].number = i;
    }
    count = raw_changes_fold_undecided(
        raw_changes, raw_changes_fold_hostname(builder->builder.versions, builder->builder.causes, raw_changes, count));
    array_sort(raw_changes, count, sizeof *raw_changes, raw_change_order);
    change_vector rows = {0};
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && row_order(&raw_changes[start].change, &raw_changes[end].change) == 0)
            end++;
        ARENA_PUSH(&builder->scratch, &rows, join(builder, raw_changes + start, end - start));
    }
    VECTOR_SORT(&rows, change_order);
    for (size_t i = 0; i < rows.count; i++)
        keep_row(builder, &rows.items[i]);
    arena_reset(&builder->scratch);
}

static void add_differences(struct builder *builder, const divergence_vector *differences)
{
    VECTOR(struct list_chunk) runs = {0};
    struct map wildcards = {0};
    for (size_t i = 0; i < differences->count; i++) {
        if (!i || !hostname_equal(differences->items[i].hostname, differences->items[i - 1].hostname))
            VECTOR_PUSH(&runs, (struct list_chunk){.first = &differences->items[i]});
        runs.items[runs.count - 1].end = &differences->items[i + 1];
    }
    for (size_t i = 0; i < runs.count; i++)
        if (hostname_is_wildcard(runs.items[i].first->hostname))
            *map_slot(&wildcards, hostname_key(runs.items[i].first->hostname)) = &runs.items[i];
    for (size_t i = 0; i < runs.count; i++)
        if (!wildcards.count || !stands_for(&wildcards, &runs.items[i]))
            add_rows(builder, &runs.items[i]);
    for (size_t i = 0; i < runs.count; i++)
        map_free(&runs.items[i].shapes);
    map_free(&wildcards);
    free(runs.items);
}

static int unknown_row_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
    int order = text_compare(a->hostname, b->hostname);
    return order ? order : strcmp(a->unshown, b->unshown);
}

void rows_build(struct cluster_version versions[SIDES], struct causes *causes, change_vector *changes)
{
    struct unknown_diff unknowns = unknowns_compare(versions, causes);
    struct builder builder = {{versions, causes, &unknowns, .arena = &builder.scratch}, .changes = changes};
    divergence_vector differences = {0};
    divergences_find(versions, causes->arena, &differences);
    add_differences(&builder, &differences);
    size_t first = changes->count;
    unknown_diff_finish(&unknowns, changes);
    if (changes->count > first)
        array_sort(changes->items + first, changes->count - first, sizeof(struct change), unknown_row_order);
    for (size_t kind = 0; kind < CHANGE_NONE; kind++)
        map_free(&builder.generals[kind]);
    free(differences.items);
    arena_free(&builder.scratch);
}
