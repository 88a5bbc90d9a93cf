#include "request/match_key.h"

#include "base/text.h"

enum field_kind { FIELD_PATH, FIELD_METHOD, FIELD_HEADER, FIELD_PARAMETER };

static uint64_t field_hash(enum field_kind kind, const char *name)
{
    return hash_bytes(kind, name, strlen(name));
}

static uint64_t value_hash(uint64_t field, const char *value)
{
    return hash_bytes(field, value, strlen(value));
}

static uint64_t part_hash(uint64_t field, const char *text, size_t length)
{
    return hash_bytes(~field, text, length);
}

struct reading {
    struct match_key_table *key_table;
    struct matcher *matcher;
    const struct candidate *candidate;
    struct arena *scratch;
    key_set_vector key_sets;
};

static struct match_key *enter(struct match_key_table *key_table, uint64_t hash)
{
    struct match_key *key = map_find(&key_table->by_hash, &hash, sizeof hash);
    if (!key) {
        key = arena_duplicate(key_table->arena, &(struct match_key){.hash = hash}, sizeof *key);
        *map_place(&key_table->by_hash, &key->hash, sizeof hash) = key;
    }
    return key;
}

static struct match_key **add_key_set(struct reading *reading, size_t count)
{
    struct match_key **keys = ARENA_NEW(reading->scratch, struct match_key *, count);
    ARENA_PUSH(reading->scratch, &reading->key_sets, (match_key_vector){keys, count, count});
    return keys;
}

static void key_set_value(struct reading *reading, uint64_t field, const char *value)
{
    *add_key_set(reading, 1) = enter(reading->key_table, value_hash(field, value));
}

static void key_set_parts(struct reading *reading, uint64_t field, const char *pattern)
{
    literal_set_vector needs = matcher_required_literals(reading->matcher, reading->candidate, pattern);
    struct match_key *present = *add_key_set(reading, 1) = enter(reading->key_table, field);
    for (size_t i = 0; i < needs.count; i++) {
        struct match_key **keys = add_key_set(reading, needs.items[i].count);
        for (size_t j = 0; j < needs.items[i].count; j++) {
            const char *text = needs.items[i].items[j];
            keys[j] = enter(reading->key_table, part_hash(field, text, strlen(text)));
            present->lengths |= UINT64_C(1) << strlen(text);
        }
    }
}

static void key_set_conditions(struct reading *reading, enum field_kind kind, struct conditions conditions)
{
    for (size_t i = 0; i < conditions.count; i++) {
        const struct condition *condition = &conditions.items[i];
        (condition->regex ? key_set_parts : key_set_value)(reading, field_hash(kind, condition->name),
                                                           condition->value);
    }
}

key_set_vector match_keys_of_match(struct match_key_table *key_table, struct matcher *matcher,
                                   const struct candidate *candidate, struct arena *scratch)
{
    struct reading reading = {key_table, matcher, candidate, .scratch = scratch};
    const struct match *match = candidate->match;
    bool regex = match->type == PATH_REGEX;
    if (regex && match->path)
        key_set_parts(&reading, field_hash(FIELD_PATH, ""), match->path);
    if (match->method && regex && candidate_is_grpc(candidate))
        key_set_parts(&reading, field_hash(FIELD_PATH, ""), match->method);
    else if (match->method)
        key_set_value(&reading, field_hash(FIELD_METHOD, ""), match->method);
    key_set_conditions(&reading, FIELD_HEADER, match->headers);
    key_set_conditions(&reading, FIELD_PARAMETER, match->parameters);
    return reading.key_sets;
}

struct search {
    const struct match_key_table *key_table;
    struct arena *scratch;
    match_key_vector found;
};

static const struct match_key *try_hash(struct search *search, uint64_t hash)
{
    struct match_key *key = map_find(&search->key_table->by_hash, &hash, sizeof hash);
    if (key)
        VECTOR_PUSH(&search->found, key);
    return key;
}

static void try_field(struct search *search, enum field_kind kind, const char *name, const char *value)
{
    uint64_t field = field_hash(kind, name);
    try_hash(search, value_hash(field, value));
    const struct match_key *present = try_hash(search, field);
    if (!present)
        return;
    char *lowered = arena_string(search->scratch, value);
    size_t size = strlen(lowered);
    text_lower(lowered);
    for (size_t length = 1; length <= LITERAL_LENGTH_MAX; length++)
        for (size_t start = 0; present->lengths >> length & 1 && start + length <= size; start++)
            try_hash(search, part_hash(field, lowered + start, length));
}

static int key_order(const void *a, const void *b)
{
    return COMPARE((*(struct match_key *const *)a)->hash, (*(struct match_key *const *)b)->hash);
}

match_key_vector match_keys_of_request(const struct match_key_table *key_table, struct matcher *matcher,
                                       const struct request *request)
{
    struct search search = {key_table, .scratch = &matcher->scratch};
    arena_reset(search.scratch);
    try_field(&search, FIELD_PATH, "", request->path);
    try_field(&search, FIELD_METHOD, "", request->method);
    try_field(&search, FIELD_METHOD, "", strrchr(request->path, '/') + 1); /* that of a gRPC call */
    try_field(&search, FIELD_HEADER, "host", request->host.text);
    for (size_t i = 0; i < request->header_count; i++)
        try_field(&search, FIELD_HEADER, request->headers[i].name, request->headers[i].value);
    struct parameter parameter;
    for (const char *query = request->query; parameter_next(search.scratch, &query, &parameter);)
        try_field(&search, FIELD_PARAMETER, parameter.name, parameter.value);
    VECTOR_SORT_UNIQUE(&search.found, key_order);
    return search.found;
}
