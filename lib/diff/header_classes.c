#include "diff/header_classes.h"

#include "base/text.h"
#include "regex/partition_inputs.h"

#include <stdlib.h>

#define METHOD_KEY "m"
#define PAIRS_LIMIT_WORDS "its matches of methods, headers and parameters make more than the limit of 100,000 pairs"
#define REQUESTS_LIMIT_WORDS "its matches make more than the limit of a million requests"

/* The key is "m" for the method, or "h" or "p" and the name of a header or a parameter. */
struct setting {
    const char *key, *value;
};

/* One way to meet some demands. */
struct choice {
    const struct setting *settings; /* by key */
    size_t count;
    const char *text; /* the same for equal choices */
};

typedef VECTOR(struct choice) choice_vector;

/* The values that all conditions on one name tell apart. */
struct values {
    VECTOR(struct language) languages;
    bool regexes, parted;
    string_vector *examples; /* for each language, one of each class that it has */
};

struct condition_search {
    const struct path_search *paths;
    struct arena *arena;
    struct map values;      /* by key */
    choice_vector *choices; /* by claim */
    const char *method;     /* one that no demand names */
    bool unranked, any;
    size_t pairs, requests;
    const char *uncertainty;
};

static int setting_order(const void *left, const void *right)
{
    return strcmp(((const struct setting *)left)->key, ((const struct setting *)right)->key);
}

/* False if they ask for two values of one thing. */
static bool merge(struct arena *arena, const struct choice *a, const struct choice *b, struct choice *both)
{
    struct setting *settings = ARENA_NEW(arena, struct setting, a->count + b->count);
    size_t count = 0, length = 1;
    for (size_t i = 0, j = 0; i < a->count || j < b->count; count++) {
        int order = i == a->count ? 1 : j == b->count ? -1 : setting_order(&a->settings[i], &b->settings[j]);
        if (!order && !text_equal(a->settings[i].value, b->settings[j].value))
            return false;
        settings[count] = order <= 0 ? a->settings[i] : b->settings[j];
        length += strlen(settings[count].key) + strlen(settings[count].value) + 2;
        i += order <= 0;
        j += order >= 0;
    }
    char *text = arena_bytes(arena, length), *end = text;
    *end = '\0';
    for (size_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(stpcpy(stpcpy(end, settings[i].key), "\n"), settings[i].value), "\n");
    *both = (struct choice){settings, count, text};
    return true;
}

/* One part of a demand. */
struct part {
    const char *key;
    const struct condition *condition;
    struct values *values;
    size_t language;
};

typedef VECTOR(struct part) part_vector;

static void add_parts(struct condition_search *search, part_vector *parts, char letter, struct conditions conditions,
                      struct flavour flavour)
{
    for (const struct condition *condition = conditions.items;
         condition && condition < conditions.items + conditions.count; condition++) {
        if (letter == 'h' && text_equal(condition->name, "host")) { /* the class of the name settles it */
            if (condition->regex)
                search->uncertainty = arena_format(
                    search->arena, "a match on the Host header has the expression \"%s\"", condition->value);
            continue;
        }
        const char *key = arena_format(search->arena, "%c%s", letter, condition->name);
        void **slot = map_slot(&search->values, key);
        struct values *values = *slot = *slot ? *slot : ARENA_NEW(search->arena, struct values, 1);
        ARENA_PUSH(search->arena, parts, (struct part){key, condition, values, values->languages.count});
        ARENA_PUSH(search->arena, &values->languages,
                   (struct language){condition->regex ? LANGUAGE_REGEX : LANGUAGE_EXACT, condition->value,
                                     .flavour = flavour});
    }
}

static void part_values(struct condition_search *search, struct values *values, bool header)
{
    witness_vector witnesses = {0};
    if (!partition(search->paths->regexes, search->arena, header ? INPUTS_HEADER_VALUES : INPUTS_ANY,
                   values->languages.items, values->languages.count, 1, &witnesses))
        search->uncertainty = PARTITION_LIMIT_WORDS;
    values->examples = ARENA_NEW(search->arena, string_vector, values->languages.count);
    for (size_t i = 0; i < witnesses.count; i++)
        for (size_t j = 0; j < witnesses.items[i].member_count; j++)
            ARENA_PUSH(search->arena, &values->examples[witnesses.items[i].members[j]], witnesses.items[i].text);
    for (size_t i = 0; i < values->languages.count; i++)
        if (values->languages.items[i].uncertain)
            search->uncertainty = opaque_words(search->arena, values->languages.items[i].text);
}

/* A value that no client can send meets nothing. */
static bool is_sendable(const struct part *part)
{
    const char *value = part->condition->value, *trimmed = value;
    size_t length = strlen(value);
    if (*part->key != 'h')
        return true;
    bytes_trim(&trimmed, &length);
    return length == strlen(value) && !strpbrk(value, "\r\n") && bytes_token(part->key + 1, strlen(part->key + 1));
}

/* Every way to meet one more part. */
static choice_vector extend(struct condition_search *search, choice_vector before, const struct part *part)
{
    const char *own = part->condition->value;
    string_vector values = {&own, is_sendable(part), 1};
    choice_vector after = {0};
    if (part->condition->regex && !part->values->examples)
        part_values(search, part->values, *part->key == 'h');
    if (part->condition->regex)
        values = part->values->examples[part->language];
    search->pairs += before.count * values.count > 1 ? before.count * values.count : 0;
    if (search->pairs > PAIRS_MAX && before.count * values.count > 1) {
        search->uncertainty = PAIRS_LIMIT_WORDS;
        before.count = values.count = 1;
    }
    for (size_t i = 0; i < before.count * values.count; i++) {
        struct choice more = {&(struct setting){part->key, values.items[i % values.count]}, 1, ""}, both;
        if (merge(search->arena, &before.items[i / values.count], &more, &both))
            ARENA_PUSH(search->arena, &after, both);
    }
    return after;
}

static const char *unnamed_method(const compared_match_vector *claims)
{
    static const char *const methods[] = {"GET", "POST", "PUT", "DELETE", "PATCH", "HEAD", "OPTIONS", "TRACE", "PURGE"};
    unsigned named = 0;
    for (size_t i = 0; i < claims->count; i++)
        for (size_t j = 0; claims->items[i].match_spec->method && j < COUNT_OF(methods); j++)
            named |= (unsigned)text_equal(claims->items[i].match_spec->method, methods[j]) << j;
    size_t first = 0;
    while (first + 1 < COUNT_OF(methods) && named >> first & 1)
        first++;
    return methods[first];
}

struct condition_search *conditions_start(const struct path_search *paths, bool unranked)
{
    const compared_match_vector *claims = paths->claims;
    struct arena *arena = paths->arena;
    struct condition_search *search = ARENA_NEW(arena, struct condition_search, 1);
    *search = (struct condition_search){paths, arena, .method = unnamed_method(claims), .unranked = unranked};
    for (size_t i = 0; i < claims->count; i++)
        search->any |= claims->items[i].match_spec->method || claims->items[i].match_spec->headers.count ||
                       claims->items[i].match_spec->parameters.count;
    if (!search->any)
        return search;
    part_vector *parts = ARENA_NEW(arena, part_vector, claims->count);
    search->choices = ARENA_NEW(arena, choice_vector, claims->count);
    for (size_t i = 0; i < claims->count; i++) {
        const struct match_spec *match_spec = claims->items[i].match_spec;
        add_parts(search, &parts[i], 'h', match_spec->headers, match_spec->value_flavour);
        add_parts(search, &parts[i], 'p', match_spec->parameters, match_spec->value_flavour);
    }
    for (size_t i = 0; i < claims->count; i++) {
        const char *method = claims->items[i].match_spec->method;
        struct choice first;
        merge(arena, &(struct choice){&(struct setting){METHOD_KEY, method}, method != NULL, ""}, &(struct choice){0},
              &first);
        ARENA_PUSH(arena, &search->choices[i], first);
        for (size_t j = 0; j < parts[i].count; j++)
            search->choices[i] = extend(search, search->choices[i], &parts[i].items[j]);
    }
    return search;
}

/* The work on one class of paths. */
struct round {
    struct condition_search *search;
    struct arena arena;
    struct request request;
    void (*visit)(void *context, const struct request *request);
    void *context;
    choice_vector all;
    const char *pivot;   /* the key that most of them have */
    struct map by_value; /* those, by its value, so that the ones that cannot go together never meet */
    choice_vector loose; /* the others */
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
static bool visit_choice(struct round *round, const struct choice *choice)
{
    void **visited = map_slot(&round->visited, choice->text);
    if (*visited)
        return false;
    *visited = round;
    if (++round->search->requests > REQUESTS_MAX) {
        round->search->uncertainty = REQUESTS_LIMIT_WORDS;
        return false;
    }
    struct request request = round->request;
    struct header *headers = ARENA_NEW(&round->arena, struct header, choice->count);
    struct buffer query = {0};
    for (const struct setting *setting = choice->settings; setting && setting < choice->settings + choice->count;
         setting++) {
        if (*setting->key == 'h') {
            headers[request.header_count++] = (struct header){setting->key + 1, setting->value};
        } else if (*setting->key == 'p') {
            buffer_join(&query, "&", "");
            add_encoded(&query, setting->key + 1);
            buffer_add_byte(&query, '=');
            add_encoded(&query, setting->value);
        } else {
            request.method = setting->value;
        }
    }
    request.headers = headers;
    request.query = query.length ? buffer_text(&query) : NULL;
    round->visit(round->context, &request);
    buffer_free(&query);
    return true;
}

static const char *value_in(const struct choice *choice, const char *key)
{
    for (size_t i = 0; key && i < choice->count; i++)
        if (text_equal(choice->settings[i].key, key))
            return choice->settings[i].value;
    return NULL;
}

static void index_choices(struct round *round)
{
    struct map counts = {0};
    size_t max = 0;
    for (size_t i = 0; i < round->all.count; i++) {
        for (size_t j = 0; j < round->all.items[i].count; j++) {
            void **slot = map_slot(&counts, round->all.items[i].settings[j].key);
            size_t *count = *slot = *slot ? *slot : ARENA_NEW(&round->arena, size_t, 1);
            round->pivot = ++*count > max ? round->all.items[i].settings[j].key : round->pivot;
            max = *count > max ? *count : max;
        }
    }
    map_free(&counts);
    for (size_t i = 0; i < round->all.count; i++) {
        const char *value = value_in(&round->all.items[i], round->pivot);
        void **slot = value ? map_slot(&round->by_value, value) : NULL;
        if (slot && !*slot)
            *slot = ARENA_NEW(&round->arena, choice_vector, 1);
        ARENA_PUSH(&round->arena, slot ? (choice_vector *)*slot : &round->loose, round->all.items[i]);
    }
}

/* Sets two lists that hold every choice which could go with this one. */
static void partners_of(const struct round *round, const struct choice *choice, choice_vector partners[2])
{
    const char *value = value_in(choice, round->pivot);
    const choice_vector *alike = value ? map_get(&round->by_value, value) : NULL;
    partners[0] = value ? round->loose : round->all;
    partners[1] = alike ? *alike : (choice_vector){0};
}

/* Meets each of them together with each other choice. Returns what is new. */
static choice_vector visit_pairs(struct round *round, choice_vector firsts)
{
    choice_vector partners[2], found = {0};
    size_t pairs = 0;
    for (size_t i = 0; i < firsts.count; i++) {
        partners_of(round, &firsts.items[i], partners);
        pairs += firsts.items[i].count && partners[0].count + partners[1].count
                     ? partners[0].count + partners[1].count - 1
                     : 0;
    }
    bool affordable = !pairs || (round->search->pairs += pairs) <= PAIRS_MAX;
    round->search->uncertainty = affordable ? round->search->uncertainty : PAIRS_LIMIT_WORDS;
    for (size_t i = 0; i < firsts.count; i++) {
        partners_of(round, &firsts.items[i], partners);
        for (size_t list = 0; (affordable || !firsts.items[i].count) && list < COUNT_OF(partners); list++) {
            for (size_t j = 0; partners[list].items && j < partners[list].count; j++) {
                struct choice both;
                if (merge(&round->arena, &firsts.items[i], &partners[list].items[j], &both) &&
                    visit_choice(round, &both))
                    ARENA_PUSH(&round->arena, &found, both);
            }
        }
    }
    return found;
}

static int choice_order(const void *left, const void *right)
{
    const struct choice *a = left, *b = right;
    return a->count != b->count ? COMPARE(a->count, b->count) : strcmp(a->text, b->text);
}

/* Looking at a choice costs a fraction of a request, and counts towards their limit. */
static void gather_choices(struct round *round, const match_numbers *claims, choice_vector *changed)
{
    enum { CHOICES_PER_REQUEST = 4 };
    struct condition_search *search = round->search;
    search->requests += claims->count / CHOICES_PER_REQUEST;
    search->uncertainty = search->requests > REQUESTS_MAX ? REQUESTS_LIMIT_WORDS : search->uncertainty;
    for (size_t i = 0; i < claims->count; i++) {
        const choice_vector *choices = &search->choices[claims->items[i]];
        for (size_t j = 0; j < choices->count; j++) {
            if (choices->items[j].count)
                ARENA_PUSH(&round->arena, &round->all, choices->items[j]);
            if (search->paths->claims->items[claims->items[i]].changed)
                ARENA_PUSH(&round->arena, changed, choices->items[j]);
        }
    }
}

void conditions_visit(struct condition_search *search, const struct path_class *class, struct request request,
                      void (*visit)(void *context, const struct request *request), void *context)
{
    request.path = class->example;
    request.method = search->method;
    if (!search->any || search->requests > REQUESTS_MAX) {
        visit(context, &request);
        return;
    }
    struct round round = {search, .request = request, .visit = visit, .context = context};
    choice_vector changed = {0};
    if (search->paths->all)
        ARENA_PUSH(&round.arena, &changed, (struct choice){.text = ""});
    for (size_t i = 0; i < class->claims.count; i++)
        gather_choices(&round, class->claims.items[i], &changed);
    VECTOR_SORT_UNIQUE(&round.all, choice_order);
    VECTOR_SORT_UNIQUE(&changed, choice_order);
    index_choices(&round);
    for (size_t i = 0; i < changed.count; i++)
        visit_choice(&round, &changed.items[i]);
    for (size_t more = search->unranked ? 3 : 1; more; more--)
        changed = visit_pairs(&round, changed);
    map_free(&round.by_value);
    map_free(&round.visited);
    arena_free(&round.arena);
}

const char *conditions_finish(struct condition_search *search)
{
    map_free(&search->values);
    return search->uncertainty;
}
