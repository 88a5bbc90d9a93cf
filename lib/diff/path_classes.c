#include "diff/path_classes.h"

#include "base/text.h"
#include "diff/host_classes.h"

/* If a version has more listeners for a request, tiers are not used. */
enum { LISTENERS_PER_SIDE = 4, LISTENERS = 2 * LISTENERS_PER_SIDE };

enum { EXAMPLES_MAX = 5 };

/* The matches with one path and one type. */
struct match_group {
    match_numbers matches;
    bool changed;
    uint64_t top_tier[LISTENERS],
        unconditional[LISTENERS]; /* the highest tier of any match, and of an unconditional one */
};

struct path_node {
    const char *path; /* a prefix is without its final slashes */
    struct match_group exact, prefix;
    bool changed;
};

struct finder {
    const struct path_search *search;
    struct map by_path, examples;
    VECTOR(struct path_node *) nodes;
    match_numbers regexes; /* the regex matches, which are also the first languages */
    VECTOR(struct language) languages;
    bool rewrites, tiered;
    path_class_vector *classes;
};

static struct path_node *node_for(struct finder *finder, const char *path, size_t length)
{
    struct arena *arena = finder->search->arena;
    void **slot = map_slot_bytes(&finder->by_path, path, length);
    if (!*slot) {
        *slot = ARENA_MAKE(arena, struct path_node, .path = arena_text(arena, path, length));
        ARENA_PUSH(arena, &finder->nodes, *slot);
    }
    return *slot;
}

static void add_to_group(struct finder *finder, struct match_group *group, uint32_t number)
{
    const struct compared_match *match = &finder->search->matches->items[number];
    ARENA_PUSH(finder->search->arena, &group->matches, number);
    group->changed |= match->changed;
    for (size_t side = 0; side < COUNT_OF(match->sides); side++) {
        const struct match_spec *spec = match->sides[side];
        finder->tiered &= !spec || (spec->tier && spec->listener_index < LISTENERS_PER_SIDE);
        if (!spec || !finder->tiered)
            continue;
        size_t listener_index = side * LISTENERS_PER_SIDE + spec->listener_index;
        group->top_tier[listener_index] =
            spec->tier > group->top_tier[listener_index] ? spec->tier : group->top_tier[listener_index];
        group->unconditional[listener_index] = spec->unconditional && spec->tier > group->unconditional[listener_index]
                                                   ? spec->tier
                                                   : group->unconditional[listener_index];
    }
}

static void index_matches(struct finder *finder)
{
    struct arena *arena = finder->search->arena;
    node_for(finder, "", 0)->changed = finder->search->all;
    for (uint32_t i = 0; i < finder->search->matches->count; i++) {
        const struct compared_match *match = &finder->search->matches->items[i];
        const struct match_spec *spec = match->match_spec;
        finder->rewrites |= spec->rewrites;
        if (spec->type == PATH_REGEX) {
            ARENA_PUSH(arena, &finder->regexes, i);
            continue;
        }
        bool exact = spec->type == PATH_EXACT;
        struct path_node *node = node_for(finder, spec->path, exact ? strlen(spec->path) : prefix_length(spec->path));
        node->changed |= match->changed;
        add_to_group(finder, exact ? &node->exact : &node->prefix, i);
    }
}

/* A path that no client sends needs no class. */
static bool is_sendable(const struct finder *finder, const char *path)
{
    bool plain = *path == '/';
    for (const char *next = path; plain && *next; next++)
        if (*next <= ' ' || *next > '~' || *next == '?' || *next == '#' ||
            (finder->search->merged && next[0] == '/' && next[1] == '/'))
            return false;
    return plain && (!strpbrk(path, ".%") || text_equal(url_path_normalise(finder->search->arena, path), path));
}

/*
 * Adds a group, unless on every listener a narrower unconditional match beats all of it; `unconditional` has the tiers
 * of those. This keeps the headers that are matched on "/" from being tried on every other path.
 */
static void add_group(const struct finder *finder, struct path_class *class, const struct match_group *group,
                      uint64_t unconditional[LISTENERS], bool *changed)
{
    bool shadowed = finder->tiered && !strstr(class->example, "//");
    for (size_t listener_index = 0; listener_index < LISTENERS; listener_index++) {
        shadowed &= !group->top_tier[listener_index] || unconditional[listener_index] > group->top_tier[listener_index];
        unconditional[listener_index] = group->unconditional[listener_index] > unconditional[listener_index]
                                            ? group->unconditional[listener_index]
                                            : unconditional[listener_index];
    }
    if (shadowed || !group->matches.count)
        return;
    *changed |= group->changed;
    ARENA_PUSH(finder->search->arena, &class->matches, &group->matches);
}

/* `witness` is NULL if there are no regexes. */
static void add_class(struct finder *finder, const char *path, const struct witness *witness)
{
    struct arena *arena = finder->search->arena;
    struct path_class class = {.example = path};
    uint64_t unconditional[LISTENERS] = {0};
    bool changed = finder->search->all;
    void **known = is_sendable(finder, path) ? map_slot(&finder->examples, path) : NULL;
    if (!known || *known)
        return;
    *known = finder;
    for (size_t length = strlen(path), end = length + 1; end--;) {
        const struct path_node *node =
            end == length || path[end] == '/' ? map_get_bytes(&finder->by_path, path, end) : NULL;
        if (node && end == length)
            add_group(finder, &class, &node->exact, unconditional, &changed);
        if (node)
            add_group(finder, &class, &node->prefix, unconditional, &changed);
    }
    match_numbers *matching = witness ? ARENA_NEW(arena, match_numbers, 1) : NULL;
    for (size_t i = 0; witness && i < witness->member_count && witness->members[i] < finder->regexes.count; i++) {
        uint32_t number = finder->regexes.items[witness->members[i]];
        changed |= finder->search->matches->items[number].changed;
        ARENA_PUSH(arena, matching, number);
    }
    if (matching)
        ARENA_PUSH(arena, &class.matches, matching);
    if (changed)
        ARENA_PUSH(arena, finder->classes, class);
}

/* Fills in the simple example paths at and below a node. Returns how many. Fingerprinted, through rewrites. */
static size_t examples_of(const struct finder *finder, const struct path_node *node, const char *examples[EXAMPLES_MAX])
{
    struct arena *arena = finder->search->arena;
    examples[0] = *node->path ? node->path : "/";
    if (*node->path && !node->prefix.matches.count)
        return 1;
    for (size_t number = 0;; number++) {
        const char *word = placeholder_word(arena, number);
        size_t length = strlen(node->path), more = strlen(word) + 1;
        char *deeper = arena_bytes(arena, length + 2 * more + 1);
        stpcpy(stpcpy(stpcpy(stpcpy(stpcpy(deeper, node->path), "/"), word), "/"), word);
        if (map_get_bytes(&finder->by_path, deeper, length + more) || map_get(&finder->by_path, deeper))
            continue;
        examples[1] = arena_text(arena, deeper, length + more);
        examples[2] = arena_text(arena, deeper, length + 1);
        examples[3] = deeper;
        examples[4] = arena_text(arena, deeper, length + more + 1);
        return !finder->rewrites ? 3
               : length          ? 4
                                 : EXAMPLES_MAX; /* for the root, the third has no final slash to lose */
    }
}

static void add_language(struct finder *finder, struct language language)
{
    language.wanted &= !finder->search->all;
    ARENA_PUSH(finder->search->arena, &finder->languages, language);
}

const char *opaque_regex_uncertainty(struct arena *arena, const char *regex)
{
    return arena_format(arena, "the regex \"%s\" uses look-around or a similar feature, so it cannot be compared",
                        regex);
}

static void list_languages(struct finder *finder)
{
    const struct path_search *search = finder->search;
    bool has_grpc = false;
    for (size_t i = 0; i < finder->regexes.count; i++) {
        const struct compared_match *match = &search->matches->items[finder->regexes.items[i]];
        add_language(finder, (struct language){LANGUAGE_REGEX, match->match_spec->path, match->match_spec->path_flavour,
                                               .wanted = match->changed});
        has_grpc |= match->match_spec->grpc;
    }
    if (has_grpc)
        add_language(finder, (struct language){LANGUAGE_REGEX, .text = "/[^/]*/[^/]*"});
    for (size_t i = 0; i < finder->nodes.count; i++) {
        const struct path_node *node = finder->nodes.items[i];
        const char *examples[EXAMPLES_MAX];
        size_t count = examples_of(finder, node, examples);
        for (size_t j = 0; j < count; j++)
            add_language(finder, (struct language){LANGUAGE_EXACT, examples[j], .wanted = node->changed});
        if (count > 1)
            add_language(finder, (struct language){LANGUAGE_START, examples[2], .wanted = node->changed});
    }
}

static const char *add_by_partition(struct finder *finder)
{
    const struct path_search *search = finder->search;
    witness_vector witnesses = {0};
    const char *uncertainty = NULL;
    list_languages(finder);
    if (!partition_cache_find(search->partitions, search->regexes, search->arena,
                              search->merged ? INPUTS_MERGED_PATHS : INPUTS_PATHS, finder->languages.items,
                              finder->languages.count, finder->rewrites ? 2 : 1, &witnesses))
        uncertainty = PARTITION_LIMIT_MESSAGE;
    /* The simple examples go first, since the first request of a row is the one that is shown. */
    for (int plain = 1; plain >= 0; plain--) {
        for (const struct witness *witness = witnesses.items; witness < witnesses.items + witnesses.count; witness++) {
            bool named = false;
            for (size_t i = 0; i < witness->member_count; i++)
                named |= finder->languages.items[witness->members[i]].type == LANGUAGE_EXACT;
            if (named == plain)
                add_class(finder, witness->text, witness);
        }
    }
    for (size_t i = 0; i < finder->regexes.count; i++)
        if (finder->languages.items[i].uncertain)
            uncertainty = opaque_regex_uncertainty(search->arena, finder->languages.items[i].text);
    return uncertainty;
}

static int node_order(const void *left, const void *right)
{
    return strcmp((*(struct path_node *const *)left)->path, (*(struct path_node *const *)right)->path);
}

const char *path_classes_find(const struct path_search *search, path_class_vector *classes)
{
    struct finder finder = {search, .tiered = search->tiered, .classes = classes};
    index_matches(&finder);
    VECTOR_SORT(&finder.nodes, node_order);
    const char *uncertainty = finder.regexes.count ? add_by_partition(&finder) : NULL;
    /* Where the automata are incomplete, the simple examples still find most differences. */
    for (size_t i = 0; (uncertainty || !finder.regexes.count) && i < finder.nodes.count; i++) {
        const char *examples[EXAMPLES_MAX];
        for (size_t j = 0, count = examples_of(&finder, finder.nodes.items[i], examples); j < count; j++)
            add_class(&finder, examples[j], NULL);
    }
    map_free(&finder.by_path);
    map_free(&finder.examples);
    return uncertainty;
}
