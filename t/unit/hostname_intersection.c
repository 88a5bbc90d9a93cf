/* Properties of hostname intersection and of the suffix index, on random names. */
#include "name/suffix_index.h"
#include "support/random_cluster.h"
#include "support/tap.h"

enum { ROUNDS = 20000, ENTRIES = 200, SEARCHES = 3000 };

static void test_intersection(struct arena *arena)
{
    size_t met = 0, not_commutative = 0, not_idempotent = 0, not_conjunction = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        struct hostname a = hostname_of(random_hostname(arena)), b = hostname_of(random_hostname(arena));
        struct hostname ab = {0}, ba = {0}, aa = {0};
        bool meet = hostname_intersect(a, b, &ab);
        met += meet;
        not_commutative += meet != hostname_intersect(b, a, &ba) || (meet && !hostname_equal(ab, ba));
        not_idempotent += !hostname_intersect(a, a, &aa) || !hostname_equal(a, aa);
        for (size_t i = 0; i < 10; i++) {
            struct hostname name = hostname_of(random_hostname(arena));
            not_conjunction +=
                (meet && hostname_covers(ab, name)) != (hostname_covers(a, name) && hostname_covers(b, name));
        }
        arena_reset(arena);
    }
    tap_ok(met > ROUNDS / 20 && met < ROUNDS / 2, "some pairs intersect and some do not (%zu)", met);
    tap_ok(!not_commutative, "intersection is commutative");
    tap_ok(!not_idempotent, "intersection is idempotent");
    tap_ok(!not_conjunction, "a name matches the intersection exactly when it matches both sides");
}

static bool agrees_with_scan(const struct suffix_index *index, const struct hostname *names, struct hostname name,
                             bool covering)
{
    unsigned found[ENTRIES] = {0};
    size_t last = SIZE_MAX;
    bool agrees = true;
    struct suffix_search search = (covering ? suffix_index_covering : suffix_index_intersecting)(index, name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        found[entry->value]++;
        agrees &= !covering || hostname_specificity(names[entry->value]) <= last;
        last = hostname_specificity(names[entry->value]);
    }
    for (size_t i = 0; i < index->count; i++) {
        struct hostname both;
        agrees &= found[i] == (covering ? hostname_covers(names[i], name) : hostname_intersect(names[i], name, &both));
    }
    return agrees;
}

static void test_index(struct arena *arena)
{
    size_t wrong[2] = {0};
    for (size_t round = 0; round < SEARCHES; round++) {
        struct hostname names[ENTRIES] = {0};
        struct suffix_entry entries[ENTRIES];
        struct suffix_index index = {entries, random_below(round % 2 ? ENTRIES : 5)};
        for (size_t i = 0; i < index.count; i++) {
            names[i] = hostname_of(random_hostname(arena));
            entries[i] = suffix_entry_of(names[i], i);
        }
        suffix_index_sort(&index);
        if (random_below(2))
            suffix_index_hash(&index, arena);
        for (size_t i = 0; i < 10; i++)
            wrong[i % 2] += !agrees_with_scan(&index, names, hostname_of(random_hostname(arena)), i % 2);
        arena_reset(arena);
    }
    tap_ok(!wrong[0], "the index finds what intersects, as a scan does");
    tap_ok(!wrong[1], "the index finds what covers, as a scan does, most specific first");
}

int main(void)
{
    struct arena arena = {0};
    test_intersection(&arena);
    test_index(&arena);
    arena_free(&arena);
    return tap_done();
}
