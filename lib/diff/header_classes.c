#include "diff/header_classes.h"

#include "base/text.h"
#include "regex/partition_inputs.h"

#define METHOD_KEY "m"
#define PAIRS_LIMIT_MESSAGE "comparing the method, header and query matches exceeds the limit of 100,000 pairs"
#define REQUESTS_LIMIT_MESSAGE "comparing the matches exceeds the limit of a million requests"

/* The key is "m" for the method, or "h" or "p" and the name of a header or a parameter. */
struct request_field {
    const char *key, *value;
};

/* The fields of a request that meets some matches. */
struct field_set {
    const struct request_field *fields; /* by key */
    size_t count;
    const char *text; /* equal for equal sets */
};

typedef VECTOR(struct field_set) field_set_vector;

/* All conditions on one header or parameter, and the classes of values that they distinguish. */
struct key_values {
    VECTOR(struct language) languages;
    string_vector *examples; /* for each language, one value of each class within it */
};

struct condition_search {
    const struct path_search *paths;
    struct arena *arena;
    struct map values;      /* by key */
    field_set_vector *sets; /* by match */
    const char *method;     /* one that no match names */
    bool partial_order, has_conditions;
    size_t pairs, requests;
    const char *uncertainty;
};

static int field_order(const void *left, const void *right)
{
    return strcmp(((const struct request_field *)left)->key, ((const struct request_field *)right)->key);
}

/* False if the two need different values for one key. */
static bool merge(struct arena *arena, const struct field_set *a, const struct field_set *b, struct field_set *both)
{
    struct request_field *fields = ARENA_NEW(arena, struct request_field, a->count + b->count);
    size_t count = 0, length = 1;
    for (size_t i = 0, j = 0; i < a->count || j < b->count; count++) {
        int order = i == a->count ? 1 : j == b->count ? -1 : field_order(&a->fields[i], &b->fields[j]);
        if (!order && !text_equal(a->fields[i].value, b->fields[j].value))
            return false;
        fields[count] = order <= 0 ? a->fields[i] : b->fields[j];
        length += strlen(fields[count].key) + strlen(fields[count].value) + 2;
        i += order <= 0;
        j += order >= 0;
    }
    char *text = arena_bytes(arena, length), *end = text;
    *end = '\0';
    for (size_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(stpcpy(stpcpy(end, fields[i].key), "\n"), fields[i].value), "\n");
    *both = (struct field_set){fields, count, text};
    return true;
}

/* One header or parameter condition of a match. */
struct keyed_condition {
    const char *key;
    const struct condition *condition;
    struct key_values *values;
    size_t language;
};

typedef VECTOR(struct keyed_condition) part_vector;

static void add_parts(struct condition_search *search, part_vector *parts, char letter, struct conditions conditions,
                      struct flavour flavour)
{
    for (const struct condition *condition = conditions.items;
         condition && condition < conditions.items + conditions.count; condition++) {
        if (letter == 'h' && text_equal(condition->name, "host")) { /* the host class decides it */
            if (condition->regex)
                search->uncertainty = arena_format(
                    search->arena, "the regex \"%s\" on the Host header cannot be compared", condition->value);
            continue;
        }
        const char *key = arena_format(search->arena, "%c%s", letter, condition->name);
        struct key_values *values = MAP_GET_OR_ADD(&search->values, key, search->arena, struct key_values);
        ARENA_PUSH(search->arena, parts, (struct keyed_condition){key, condition, values, values->languages.count});
        ARENA_PUSH(search->arena, &values->languages,
                   (struct language){condition->regex ? LANGUAGE_REGEX : LANGUAGE_EXACT, condition->value,
                                     .flavour = flavour});
    }
}

static void partition_values(struct condition_search *search, struct key_values *values, bool header)
{
    witness_vector witnesses = {0};
    if (!partition(search->paths->regexes, search->arena, header ? INPUTS_HEADER_VALUES : INPUTS_ANY,
                   values->languages.items, values->languages.count, 1, &witnesses))
        search->uncertainty = PARTITION_LIMIT_MESSAGE;
    values->examples = ARENA_NEW(search->arena, string_vector, values->languages.count);
    for (size_t i = 0; i < witnesses.count; i++)
        for (size_t j = 0; j < witnesses.items[i].member_count; j++)
            ARENA_PUSH(search->arena, &values->examples[witnesses.items[i].members[j]], witnesses.items[i].text);
    for (size_t i = 0; i < values->languages.count; i++)
        if (values->languages.items[i].uncertain)
            search->uncertainty = opaque_regex_uncertainty(search->arena, values->languages.items[i].text);
}

/* A condition on a value that no client can send is never met. */
static bool is_sendable(const struct keyed_condition *part)
{
    const char *value = part->condition->value, *trimmed = value;
    size_t length = strlen(value);
    if (*part->key != 'h')
        return true;
    bytes_trim(&trimmed, &length);
    return length == strlen(value) && !strpbrk(value, "\r\n") && bytes_token(part->key + 1, strlen(part->key + 1));
}

/* Returns each set of `before` combined with each way to meet one more condition. */
static field_set_vector extend(struct condition_search *search, field_set_vector before,
                               const struct keyed_condition *part)
{
    const char *own = part->condition->value;
    string_vector values = {&own, is_sendable(part), 1};
    field_set_vector after = {0};
    if (part->condition->regex && !part->values->examples)
        partition_values(search, part->values, *part->key == 'h');
    if (part->condition->regex)
        values = part->values->examples[part->language];
    search->pairs += before.count * values.count > 1 ? before.count * values.count : 0;
    if (search->pairs > PAIRS_MAX && before.count * values.count > 1) {
        search->uncertainty = PAIRS_LIMIT_MESSAGE;
        before.count = values.count = 1;
    }
    for (size_t i = 0; i < before.count * values.count; i++) {
        struct field_set more = {&(struct request_field){part->key, values.items[i % values.count]}, 1, ""}, both;
        if (merge(search->arena, &before.items[i / values.count], &more, &both))
            ARENA_PUSH(search->arena, &after, both);
    }
    return after;
}

static const char *unused_method(const compared_match_vector *matches)
{
    static const char *const methods[] = {"GET", "POST", "PUT", "DELETE", "PATCH", "HEAD", "OPTIONS", "TRACE", "PURGE"};
    unsigned named = 0;
    for (size_t i = 0; i < matches->count; i++)
        for (size_t j = 0; matches->items[i].match_spec->method && j < COUNT_OF(methods); j++)
            named |= (unsigned)text_equal(matches->items[i].match_spec->method, methods[j]) << j;
    size_t first = 0;
    while (first + 1 < COUNT_OF(methods) && named >> first & 1)
        first++;
    return methods[first];
}

struct condition_search *conditions_start(const struct path_search *paths, bool partial_order)
{
    const compared_match_vector *matches = paths->matches;
    struct arena *arena = paths->arena;
    struct condition_search *search = ARENA_MAKE(arena, struct condition_search, paths, arena,
                                                 .method = unused_method(matches), .partial_order = partial_order);
    for (size_t i = 0; i < matches->count; i++)
        search->has_conditions |= matches->items[i].match_spec->method || matches->items[i].match_spec->headers.count ||
                                  matches->items[i].match_spec->parameters.count;
    if (!search->has_conditions)
        return search;
    part_vector *parts = ARENA_NEW(arena, part_vector, matches->count);
    search->sets = ARENA_NEW(arena, field_set_vector, matches->count);
    for (size_t i = 0; i < matches->count; i++) {
        const struct match_spec *spec = matches->items[i].match_spec;
        add_parts(search, &parts[i], 'h', spec->headers, spec->value_flavour);
        add_parts(search, &parts[i], 'p', spec->parameters, spec->value_flavour);
    }
    for (size_t i = 0; i < matches->count; i++) {
        const char *method = matches->items[i].match_spec->method;
        struct field_set first;
        merge(arena, &(struct field_set){&(struct request_field){METHOD_KEY, method}, method != NULL, ""},
              &(struct field_set){0}, &first);
        ARENA_PUSH(arena, &search->sets[i], first);
        for (size_t j = 0; j < parts[i].count; j++)
            search->sets[i] = extend(search, search->sets[i], &parts[i].items[j]);
    }
    return search;
}

/* The work on one class of paths. */
struct path_visit {
    struct condition_search *search;
    struct arena arena;
    struct request request;
    void (*visit)(void *context, const struct request *request);
    void *context;
    field_set_vector all;
    const char *pivot;              /* the key that most sets have */
    struct map by_value;            /* the sets with that key, by value, so that conflicting ones are never paired */
    field_set_vector without_pivot; /* the others */
    struct map visited;
};

static void add_encoded(struct buffer *query, const char *text)
{
    for (; *text; text++)
        if (ascii_alphanumeric(*text) || ascii_among(*text, "-._~"))
            buffer_add_byte(query, *text);
        else
            buffer_format(query, "%%%02X", (unsigned char)*text);
}

/* False if it was visited before. */
static bool visit_set(struct path_visit *work, const struct field_set *set)
{
    void **visited = map_slot(&work->visited, set->text);
    if (*visited)
        return false;
    *visited = work;
    if (++work->search->requests > REQUESTS_MAX) {
        work->search->uncertainty = REQUESTS_LIMIT_MESSAGE;
        return false;
    }
    struct request request = work->request;
    struct header *headers = ARENA_NEW(&work->arena, struct header, set->count);
    struct buffer query = {0};
    for (const struct request_field *field = set->fields; field && field < set->fields + set->count; field++) {
        if (*field->key == 'h') {
            headers[request.header_count++] = (struct header){field->key + 1, field->value};
        } else if (*field->key == 'p') {
            buffer_join(&query, "&", "");
            add_encoded(&query, field->key + 1);
            buffer_add_byte(&query, '=');
            add_encoded(&query, field->value);
        } else {
            request.method = field->value;
        }
    }
    request.headers = headers;
    request.query = query.length ? buffer_text(&query) : NULL;
    work->visit(work->context, &request);
    buffer_free(&query);
    return true;
}

static const char *value_in(const struct field_set *set, const char *key)
{
    for (size_t i = 0; key && i < set->count; i++)
        if (text_equal(set->fields[i].key, key))
            return set->fields[i].value;
    return NULL;
}

static void index_sets(struct path_visit *work)
{
    struct map counts = {0};
    size_t max = 0;
    for (size_t i = 0; i < work->all.count; i++) {
        for (size_t j = 0; j < work->all.items[i].count; j++) {
            size_t *count = MAP_GET_OR_ADD(&counts, work->all.items[i].fields[j].key, &work->arena, size_t);
            work->pivot = ++*count > max ? work->all.items[i].fields[j].key : work->pivot;
            max = *count > max ? *count : max;
        }
    }
    map_free(&counts);
    for (size_t i = 0; i < work->all.count; i++) {
        const char *value = value_in(&work->all.items[i], work->pivot);
        void **slot = value ? map_slot(&work->by_value, value) : NULL;
        if (slot && !*slot)
            *slot = ARENA_NEW(&work->arena, field_set_vector, 1);
        ARENA_PUSH(&work->arena, slot ? (field_set_vector *)*slot : &work->without_pivot, work->all.items[i]);
    }
}

/* Fills two lists that together hold every set that may be compatible with this one. */
static void partners_of(const struct path_visit *work, const struct field_set *set, field_set_vector partners[2])
{
    const char *value = value_in(set, work->pivot);
    const field_set_vector *alike = value ? map_get(&work->by_value, value) : NULL;
    partners[0] = value ? work->without_pivot : work->all;
    partners[1] = alike ? *alike : (field_set_vector){0};
}

/* Visits each of `firsts` combined with each other set. Returns the new combinations. */
static field_set_vector visit_pairs(struct path_visit *work, field_set_vector firsts)
{
    field_set_vector partners[2], found = {0};
    size_t pairs = 0;
    for (size_t i = 0; i < firsts.count; i++) {
        partners_of(work, &firsts.items[i], partners);
        pairs += firsts.items[i].count && partners[0].count + partners[1].count
                     ? partners[0].count + partners[1].count - 1
                     : 0;
    }
    bool within_limit = !pairs || (work->search->pairs += pairs) <= PAIRS_MAX;
    work->search->uncertainty = within_limit ? work->search->uncertainty : PAIRS_LIMIT_MESSAGE;
    for (size_t i = 0; i < firsts.count; i++) {
        partners_of(work, &firsts.items[i], partners);
        for (size_t list = 0; (within_limit || !firsts.items[i].count) && list < COUNT_OF(partners); list++) {
            for (size_t j = 0; partners[list].items && j < partners[list].count; j++) {
                struct field_set both;
                if (merge(&work->arena, &firsts.items[i], &partners[list].items[j], &both) && visit_set(work, &both))
                    ARENA_PUSH(&work->arena, &found, both);
            }
        }
    }
    return found;
}

static int set_order(const void *left, const void *right)
{
    const struct field_set *a = left, *b = right;
    return a->count != b->count ? COMPARE(a->count, b->count) : strcmp(a->text, b->text);
}

/* Looking at a set costs a fraction of a request, and counts towards the limit on requests. */
static void gather_sets(struct path_visit *work, const match_numbers *matches, field_set_vector *changed)
{
    enum { SETS_PER_REQUEST = 4 };
    struct condition_search *search = work->search;
    search->requests += matches->count / SETS_PER_REQUEST;
    search->uncertainty = search->requests > REQUESTS_MAX ? REQUESTS_LIMIT_MESSAGE : search->uncertainty;
    for (size_t i = 0; i < matches->count; i++) {
        const field_set_vector *sets = &search->sets[matches->items[i]];
        for (size_t j = 0; j < sets->count; j++) {
            if (sets->items[j].count)
                ARENA_PUSH(&work->arena, &work->all, sets->items[j]);
            if (search->paths->matches->items[matches->items[i]].changed)
                ARENA_PUSH(&work->arena, changed, sets->items[j]);
        }
    }
}

void conditions_visit(struct condition_search *search, const struct path_class *class, struct request request,
                      void (*visit)(void *context, const struct request *request), void *context)
{
    request.path = class->example;
    request.method = search->method;
    if (!search->has_conditions || search->requests > REQUESTS_MAX) {
        visit(context, &request);
        return;
    }
    struct path_visit work = {search, .request = request, .visit = visit, .context = context};
    field_set_vector changed = {0};
    if (search->paths->all)
        ARENA_PUSH(&work.arena, &changed, (struct field_set){.text = ""});
    for (size_t i = 0; i < class->matches.count; i++)
        gather_sets(&work, class->matches.items[i], &changed);
    VECTOR_SORT_UNIQUE(&work.all, set_order);
    VECTOR_SORT_UNIQUE(&changed, set_order);
    index_sets(&work);
    for (size_t i = 0; i < changed.count; i++)
        visit_set(&work, &changed.items[i]);
    for (size_t more = search->partial_order ? 3 : 1; more; more--)
        changed = visit_pairs(&work, changed);
    map_free(&work.by_value);
    map_free(&work.visited);
    arena_free(&work.arena);
}

const char *conditions_finish(struct condition_search *search)
{
    map_free(&search->values);
    return search->uncertainty;
}
