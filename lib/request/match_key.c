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
    struct clue_book *book;
    struct matcher *matcher;
    const struct candidate *candidate;
    struct arena *scratch;
    demand_vector demands;
};

static struct clue *enter(struct clue_book *book, uint64_t hash)
{
    struct clue *clue = map_find(&book->by_hash, &hash, sizeof hash);
    if (!clue) {
        clue = arena_duplicate(book->arena, &(struct clue){.hash = hash}, sizeof *clue);
        *map_place(&book->by_hash, &clue->hash, sizeof hash) = clue;
    }
    return clue;
}

static struct clue **add_demand(struct reading *reading, size_t count)
{
    struct clue **clues = ARENA_NEW(reading->scratch, struct clue *, count);
    ARENA_PUSH(reading->scratch, &reading->demands, (clue_vector){clues, count, count});
    return clues;
}

static void demand_value(struct reading *reading, uint64_t field, const char *value)
{
    *add_demand(reading, 1) = enter(reading->book, value_hash(field, value));
}

static void demand_parts(struct reading *reading, uint64_t field, const char *pattern)
{
    need_vector needs = matcher_needs(reading->matcher, reading->candidate, pattern);
    struct clue *present = *add_demand(reading, 1) = enter(reading->book, field);
    for (size_t i = 0; i < needs.count; i++) {
        struct clue **clues = add_demand(reading, needs.items[i].count);
        for (size_t j = 0; j < needs.items[i].count; j++) {
            const char *text = needs.items[i].items[j];
            clues[j] = enter(reading->book, part_hash(field, text, strlen(text)));
            present->lengths |= UINT64_C(1) << strlen(text);
        }
    }
}

static void demand_conditions(struct reading *reading, enum field_kind kind, struct conditions conditions)
{
    for (size_t i = 0; i < conditions.count; i++) {
        const struct condition *condition = &conditions.items[i];
        (condition->expression ? demand_parts : demand_value)(reading, field_hash(kind, condition->name),
                                                              condition->value);
    }
}

demand_vector clues_of_match(struct clue_book *book, struct matcher *matcher, const struct candidate *candidate,
                             struct arena *scratch)
{
    struct reading reading = {book, matcher, candidate, .scratch = scratch};
    const struct match *match = candidate->match;
    bool expression = match->type == PATH_EXPRESSION;
    if (expression && match->path)
        demand_parts(&reading, field_hash(FIELD_PATH, ""), match->path);
    if (match->method && expression && candidate_is_grpc(candidate))
        demand_parts(&reading, field_hash(FIELD_PATH, ""), match->method);
    else if (match->method)
        demand_value(&reading, field_hash(FIELD_METHOD, ""), match->method);
    demand_conditions(&reading, FIELD_HEADER, match->headers);
    demand_conditions(&reading, FIELD_PARAMETER, match->parameters);
    return reading.demands;
}

struct search {
    const struct clue_book *book;
    struct arena *scratch;
    clue_vector found;
};

static const struct clue *try_hash(struct search *search, uint64_t hash)
{
    struct clue *clue = map_find(&search->book->by_hash, &hash, sizeof hash);
    if (clue)
        VECTOR_PUSH(&search->found, clue);
    return clue;
}

static void try_field(struct search *search, enum field_kind kind, const char *name, const char *value)
{
    uint64_t field = field_hash(kind, name);
    try_hash(search, value_hash(field, value));
    const struct clue *present = try_hash(search, field);
    if (!present)
        return;
    char *lowered = arena_string(search->scratch, value);
    size_t size = strlen(lowered);
    text_lower(lowered);
    for (size_t length = 1; length <= NEED_LENGTH_MOST; length++)
        for (size_t start = 0; present->lengths >> length & 1 && start + length <= size; start++)
            try_hash(search, part_hash(field, lowered + start, length));
}

static int clue_order(const void *a, const void *b)
{
    return COMPARE((*(struct clue *const *)a)->hash, (*(struct clue *const *)b)->hash);
}

clue_vector clues_of_request(const struct clue_book *book, struct matcher *matcher, const struct request *request)
{
    struct search search = {book, .scratch = &matcher->scratch};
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
    VECTOR_SORT_UNIQUE(&search.found, clue_order);
    return search.found;
}
