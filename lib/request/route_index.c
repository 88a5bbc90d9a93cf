#include "request/route_index.h"

#include "request/match_prefilter.h"
#include "request/precedence.h"

#include <string.h>

/* The key under which a match is indexed. */
struct path_key {
    enum path_type type;
    const char *text;
    size_t length;
};

static struct path_key key_of(const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    if (match->type == PATH_REGEX || !match->path || !match->path[0])
        return (struct path_key){PATH_REGEX, "", 0};
    /* Without its first slash, a path's first segment reads like a gRPC service. */
    if (candidate_is_grpc(candidate)) {
        const char *service = match->path + (match->path[0] == '.');
        return (struct path_key){PATH_PREFIX, service, strlen(service)};
    }
    const char *path = match->path + 1;
    return (struct path_key){match->type, path, match->type == PATH_PREFIX ? prefix_length(path) : strlen(path)};
}

static uint64_t length_bit(struct path_key key)
{
    return UINT64_C(1) << key.length % 64;
}

/* A hash only narrows the search: each candidate that it gives is then tested in full. */
static uint32_t key_hash(uint64_t name_hash, struct path_key key)
{
    return (uint32_t)hash_bytes(name_hash + key.type, key.text, key.length);
}

static void index_paths(struct route_index *index, struct arena *arena)
{
    const struct listener *listener = index->listener;
    size_t count = 0, buckets = 1;
    for (size_t i = 0; i < listener->attachment_count; i++)
        for (size_t rule = 0; rule < listener->attachments[i]->route->rule_count; rule++)
            count += listener->attachments[i]->route->rules[rule].match_count;
    while (buckets < count * 2)
        buckets *= 2;
    index->entries = ARENA_NEW(arena, struct path_entry, count);
    index->buckets = ARENA_NEW(arena, uint32_t, buckets);
    index->bucket_mask = buckets - 1;

    for (size_t i = 0; i < listener->attachment_count; i++) {
        const struct attachment *attachment = listener->attachments[i];
        const struct route *route = attachment->route;
        uint64_t name = hash_bytes(0, attachment->hostname.text, attachment->hostname.length);
        for (size_t number = 0; number < route->rule_count; number++) {
            const struct rule *rule = &route->rules[number];
            for (const struct match *match = rule->matches; match < rule->matches + rule->match_count; match++) {
                struct path_entry *entry = &index->entries[index->entry_count++];
                entry->candidate = (struct candidate){attachment, rule, match};
                struct path_key key = key_of(&entry->candidate);
                entry->hash = key_hash(name, key);
                index->lengths[key.type] |= length_bit(key);
                entry->next = index->buckets[entry->hash & index->bucket_mask];
                index->buckets[entry->hash & index->bucket_mask] = (uint32_t)index->entry_count;
            }
        }
    }
}

struct match_group {
    struct path_entry *const *entries; /* in order of precedence */
    const struct prefilter *prefilter;
    struct match_group *next; /* with the same hash */
};

/* Matches of one hash, kind and type have the same order for every request. */
static int group_order(const struct path_entry *a, const struct path_entry *b)
{
    int order = COMPARE(a->hash, b->hash);
    order = order ? order : COMPARE(candidate_is_grpc(&a->candidate), candidate_is_grpc(&b->candidate));
    return order ? order : COMPARE(a->candidate.match->type, b->candidate.match->type);
}

/* Of equal matches the later comes first, as in a bucket. */
static int member_order(const void *left, const void *right)
{
    const struct path_entry *a = *(struct path_entry *const *)left, *b = *(struct path_entry *const *)right;
    int order = group_order(a, b);
    order = order ? order : candidate_compare(&a->candidate, &b->candidate);
    return order ? order : COMPARE(b, a);
}

static void add_group(struct route_index *index, struct path_entry *const *entries, size_t count, struct arena *arena)
{
    struct prefilter *prefilter = prefilter_start(arena, count);
    for (size_t i = 0; i < count; i++)
        prefilter_require_match(prefilter, i, &entries[i]->candidate);
    prefilter_finish(prefilter);
    void **first = map_slot_bytes(&index->match_groups, &entries[0]->hash, sizeof entries[0]->hash);
    *first = ARENA_MAKE(arena, struct match_group, entries, prefilter, *first);
}

/* A match whose regex does not compile stays in the bucket, so that a request that gets here still warns of it. */
static void group_bucket(struct route_index *index, uint32_t *next, struct matcher *matcher, struct arena *arena)
{
    VECTOR(struct path_entry *) taken = {0};
    while (*next) {
        struct path_entry *entry = &index->entries[*next - 1];
        if (matcher_compiles(matcher, &entry->candidate)) {
            VECTOR_PUSH(&taken, entry);
            *next = entry->next;
        } else {
            next = &entry->next;
        }
    }
    VECTOR_SORT(&taken, member_order);
    for (size_t start = 0, end = 0; start < taken.count; start = end) {
        while (end < taken.count && group_order(taken.items[start], taken.items[end]) == 0)
            end++;
        add_group(index, taken.items + start, end - start, arena);
    }
    arena_adopt(arena, taken.items);
}

static void group_full_buckets(struct route_index *index, struct matcher *matcher, struct arena *arena)
{
    for (size_t i = 0; i <= index->bucket_mask; i++) {
        size_t length = 0;
        for (uint32_t next = index->buckets[i]; next && length <= PREFILTER_MIN; next = index->entries[next - 1].next)
            length++;
        if (length > PREFILTER_MIN)
            group_bucket(index, &index->buckets[i], matcher, arena);
    }
    arena_adopt(arena, index->match_groups.entries);
}

static struct candidate whole_route(const struct route_index *index, const struct suffix_entry *entry)
{
    return (struct candidate){.attachment = index->listener->attachments[entry->value]};
}

static void put_best_first(struct route_index *index)
{
    struct suffix_entry *first = index->names.entries, *end = first + index->names.count;
    for (struct suffix_entry *entry = first; entry < end; entry++) {
        if (!hostname_equal(suffix_entry_name(entry), suffix_entry_name(first)))
            first = entry;
        if (entry == first)
            continue;
        struct candidate candidate = whole_route(index, entry), best = whole_route(index, first);
        if (candidate_compare(&candidate, &best) < 0) {
            struct suffix_entry previous = *first;
            *first = *entry;
            *entry = previous;
        }
    }
}

const struct route_index *route_index_build(const struct listener *listener, struct matcher *matcher,
                                            struct arena *arena)
{
    struct route_index *index = ARENA_NEW(arena, struct route_index, 1);
    index->listener = listener;
    index->names = (struct suffix_index){ARENA_NEW(arena, struct suffix_entry, listener->attachment_count),
                                         listener->attachment_count};
    for (size_t i = 0; i < listener->attachment_count; i++)
        index->names.entries[i] = suffix_entry_of(listener->attachments[i]->hostname, i);
    suffix_index_sort(&index->names);
    suffix_index_hash(&index->names, arena);
    put_best_first(index);
    if (listener->spec->protocol != PROTOCOL_TLS)
        index_paths(index, arena);
    if (index->entry_count > PREFILTER_MIN)
        group_full_buckets(index, matcher, arena);
    return index;
}

struct hostname route_index_cover(const struct route_index *index, struct hostname name)
{
    struct suffix_search search = suffix_index_covering(&index->names, name);
    const struct suffix_entry *entry = suffix_search_next(&search);
    return entry ? suffix_entry_name(entry) : (struct hostname){0};
}

static void consider(struct candidate *best, const struct candidate *candidate)
{
    if (candidate->attachment && (!best->attachment || candidate_compare(candidate, best) < 0))
        *best = *candidate;
}

struct candidate route_index_by_name(const struct route_index *index, struct hostname name)
{
    struct candidate best = {0};
    struct suffix_search search = suffix_index_covering(&index->names, name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search)); suffix_search_skip_equal(&search)) {
        struct candidate candidate = whole_route(index, entry);
        consider(&best, &candidate);
    }
    return best;
}

struct lookup {
    const struct route_index *index;
    struct matcher *matcher;
    const struct request *request;
    candidate_filter filter;
    struct hostname hostname; /* the current intersected hostname */
    bool whole;               /* the current prefix is the whole path */
    struct candidate best[2]; /* of HTTPRoutes and of GRPCRoutes, which are ranked separately */
    const struct candidate *winner;
    tie_vector *ties; /* with `winner`; else NULL */
};

static bool try_match(struct lookup *lookup, const struct path_entry *entry)
{
    struct candidate candidate = entry->candidate;
    candidate.whole = lookup->whole;
    if ((lookup->filter && !lookup->filter(&candidate)) ||
        !hostname_equal(candidate.attachment->hostname, lookup->hostname) ||
        matcher_test(lookup->matcher, &candidate, lookup->request).part != MISS_NONE)
        return false;
    consider(&lookup->best[candidate_is_grpc(&candidate)], &candidate);
    if (lookup->ties && candidate_may_win(&candidate, lookup->winner))
        VECTOR_PUSH(lookup->ties, candidate);
    return true;
}

/* A group is in the order of precedence, so no tie follows a match that loses by more than its age. */
static bool candidate_is_tied(const struct lookup *lookup, const struct path_entry *entry)
{
    return entry->candidate.attachment->route == lookup->winner->attachment->route ||
           (lookup->ties->count && lookup->ties->items[lookup->ties->count - 1].match == entry->candidate.match);
}

static void try_bucket(struct lookup *lookup, uint64_t name_hash, struct path_key key, bool whole)
{
    const struct route_index *index = lookup->index;
    if (!(index->lengths[key.type] & length_bit(key)))
        return;
    uint32_t hash = key_hash(name_hash, key);
    lookup->whole = whole;
    for (uint32_t next = index->buckets[hash & index->bucket_mask]; next; next = index->entries[next - 1].next) {
        const struct path_entry *entry = &index->entries[next - 1];
        if (entry->hash == hash)
            try_match(lookup, entry);
    }
    for (const struct match_group *group = map_get_bytes(&index->match_groups, &hash, sizeof hash); group;
         group = group->next) {
        struct prefilter_search search =
            prefilter_search_request(group->prefilter, lookup->request, &lookup->matcher->scratch);
        for (size_t i = 0; prefilter_search_next(&search, &i);)
            if (try_match(lookup, group->entries[i]) && !(lookup->ties && candidate_is_tied(lookup, group->entries[i])))
                break;
        prefilter_search_free(&search);
    }
}

static struct candidate look_up(struct lookup lookup, bool only_prefixes)
{
    const struct route_index *index = lookup.index;
    const struct request *request = lookup.request;
    const char *path = request->path + 1;
    size_t length = strlen(path);
    struct suffix_search search = suffix_index_covering(&index->names, request->host.name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search)); suffix_search_skip_equal(&search)) {
        lookup.hostname = suffix_entry_name(entry);
        uint64_t name = hash_bytes(0, entry->text, entry->length);
        if (!only_prefixes) {
            try_bucket(&lookup, name, (struct path_key){PATH_EXACT, path, length}, false);
            try_bucket(&lookup, name, (struct path_key){PATH_REGEX, "", 0}, false);
        }
        for (size_t end = 0; end <= length; end++)
            if (!end || end == length || path[end] == '/')
                try_bucket(&lookup, name, (struct path_key){PATH_PREFIX, path, end}, end == length && length);
        if (!lookup.filter && has_quirk(listener_quirks(index->listener), NO_FALLBACK))
            break;
    }
    consider(&lookup.best[0], &lookup.best[1]);
    return lookup.best[0];
}

struct candidate route_index_by_request(const struct route_index *index, struct matcher *matcher,
                                        const struct request *request, candidate_filter filter)
{
    return look_up((struct lookup){index, matcher, request, .filter = filter}, false);
}

void route_index_ties(const struct route_index *index, struct matcher *matcher, const struct request *request,
                      const struct candidate *winner, tie_vector *ties)
{
    if (winner->match) {
        look_up((struct lookup){index, matcher, request, .winner = winner, .ties = ties}, false);
        return;
    }
    struct suffix_search search = suffix_index_covering(&index->names, request->sni.name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        struct candidate candidate = whole_route(index, entry);
        if (candidate_may_win(&candidate, winner))
            VECTOR_PUSH(ties, candidate);
    }
}

struct candidate route_index_by_prefix(const struct route_index *index, struct matcher *matcher,
                                       const struct request *request, candidate_filter filter)
{
    return look_up((struct lookup){index, matcher, request, .filter = filter}, true);
}
