#include "diff/host_classes.h"

#include <stdlib.h>

/* Reserved for documentation by RFC 5737. */
#define SOME_ADDRESS ((struct host){HOSTNAME_ANY, "192.0.2.1"})

typedef VECTOR(struct scheme_port) scheme_port_vector;

struct finder {
    struct arena *arena;
    struct map differing; /* a scheme_port_vector, by the key of a hostname */
    struct map names;     /* those that something in `differing` covers, by key */
    scheme_port_vector scheme_ports;
    host_class_vector *classes;
};

const char *hostname_key(struct hostname name)
{
    return name.text + hostname_is_wildcard(name);
}

const char *hostname_next_cover(const char *key)
{
    return *key ? key + 1 + strcspn(key + 1, ".") : NULL;
}

const char *placeholder_word(struct arena *arena, size_t number)
{
    return number ? arena_format(arena, "any%zu", number + 1) : "any";
}

static int scheme_port_order(const void *left, const void *right)
{
    const struct scheme_port *a = left, *b = right;
    return a->port != b->port ? COMPARE(a->port, b->port) : COMPARE(a->scheme, b->scheme);
}

static void add_differing(struct finder *finder, const struct host_digest *host_digest)
{
    scheme_port_vector *scheme_ports =
        MAP_GET_OR_ADD(&finder->differing, hostname_key(host_digest->hostname), finder->arena, scheme_port_vector);
    if (!scheme_ports->count ||
        scheme_port_order(&scheme_ports->items[scheme_ports->count - 1], &host_digest->scheme_port) != 0)
        ARENA_PUSH(finder->arena, scheme_ports, host_digest->scheme_port);
}

/* Most digests are in the same order on both sides, so the common start and end are skipped without a look-up. */
static void find_differing(struct finder *finder, const host_digest_vector digests[2])
{
    size_t first = 0, ends[2] = {digests[0].count, digests[1].count};
    while (first < ends[0] && first < ends[1] &&
           digest_equal(digests[0].items[first].digest, digests[1].items[first].digest))
        first++;
    for (; first < ends[0] && first < ends[1] &&
           digest_equal(digests[0].items[ends[0] - 1].digest, digests[1].items[ends[1] - 1].digest);
         ends[1]--)
        ends[0]--;
    for (size_t side = 0; side < 2; side++) {
        struct map others = {0};
        map_reserve(&others, ends[!side] - first);
        for (size_t i = first; i < ends[!side]; i++)
            *map_slot_bytes(&others, &digests[!side].items[i].digest, sizeof(struct digest)) = &others;
        for (size_t i = first; i < ends[side]; i++)
            if (digests[side].items[i].scheme_port.scheme != SCHEME_BARE &&
                !map_get_bytes(&others, &digests[side].items[i].digest, sizeof(struct digest)))
                add_differing(finder, &digests[side].items[i]);
        map_free(&others);
    }
    for (size_t i = 0; i < finder->differing.capacity; i++)
        if (finder->differing.entries[i].value)
            VECTOR_SORT_UNIQUE((scheme_port_vector *)finder->differing.entries[i].value, scheme_port_order);
}

/* Sets `scheme_ports` to those on which something that covers the key differs; TCP and UDP only with `streams`. */
static void find_scheme_ports(struct finder *finder, const char *key, bool streams)
{
    finder->scheme_ports.count = 0;
    for (; key; key = hostname_next_cover(key)) {
        const scheme_port_vector *scheme_ports = map_get(&finder->differing, key);
        for (size_t i = 0; scheme_ports && i < scheme_ports->count; i++)
            if (streams || scheme_ports->items[i].scheme < SCHEME_TCP)
                VECTOR_PUSH(&finder->scheme_ports, scheme_ports->items[i]);
    }
    VECTOR_SORT_UNIQUE(&finder->scheme_ports, scheme_port_order);
}

static void add_class(struct finder *finder, struct hostname hostname, enum span span, const char *example)
{
    struct host host = example ? (struct host){hostname_of(example), example} : SOME_ADDRESS;
    if (finder->scheme_ports.count && host.name.length <= NAME_LENGTH_MAX)
        VECTOR_PUSH(finder->classes,
                    (struct host_class){hostname, span, host,
                                        arena_duplicate(finder->arena, finder->scheme_ports.items,
                                                        finder->scheme_ports.count * sizeof(struct scheme_port)),
                                        finder->scheme_ports.count});
}

/* `suffix` starts with a dot. If a word would make the name too long, single letters are tried. */
static void add_wildcard(struct finder *finder, struct hostname wildcard, const char *suffix)
{
    enum { ROOM = 16, LETTERS = 26 };
    bool too_long = wildcard.length + ROOM > NAME_LENGTH_MAX;
    for (size_t number = 0;; number++) {
        const char *word = too_long && number < LETTERS ? arena_format(finder->arena, "%c", (char)('a' + number))
                                                        : placeholder_word(finder->arena, number);
        const char *deeper = arena_format(finder->arena, "%s.%s%s", word, word, suffix), *cover = deeper + strlen(word);
        if (map_get(&finder->names, deeper) || map_get(&finder->names, cover) || map_get(&finder->names, cover + 1))
            continue;
        add_class(finder, wildcard, hostname_is_any(wildcard) ? SPAN_SELF : SPAN_ONE_LABEL, cover + 1);
        if (!hostname_is_any(wildcard))
            add_class(finder, wildcard, SPAN_DEEPER, deeper);
        return;
    }
}

static void add_classes(struct finder *finder, struct hostname name)
{
    find_scheme_ports(finder, hostname_key(name), false);
    if (!hostname_is_wildcard(name)) {
        add_class(finder, name, SPAN_SELF, name.text);
    } else if (!hostname_is_any(name)) {
        add_wildcard(finder, name, hostname_key(name));
    } else {
        add_wildcard(finder, name, map_get(&finder->names, ".invalid") ? "" : ".invalid");
        find_scheme_ports(finder, "", true);
        add_class(finder, name, SPAN_ADDRESS, NULL);
    }
}

static bool is_covered(const struct finder *finder, const char *key)
{
    while (key && !map_get(&finder->differing, key))
        key = hostname_next_cover(key);
    return key != NULL;
}

static int name_order(const void *left, const void *right)
{
    return strcmp(((const struct hostname *)left)->text, ((const struct hostname *)right)->text);
}

void host_classes_find(const host_digest_vector digests[2], struct arena *arena, host_class_vector *classes)
{
    struct finder finder = {arena, .classes = classes};
    VECTOR(struct hostname) names = {0};
    find_differing(&finder, digests);
    bool wildcards = false;
    for (size_t i = 0; i < finder.differing.capacity; i++) {
        const char *key = finder.differing.entries[i].key;
        wildcards |= key && (!*key || *key == '.');
    }
    for (size_t side = 0; finder.differing.count && side < 2; side++) {
        for (size_t i = 0; i < digests[side].count; i++) {
            struct hostname name = digests[side].items[i].hostname;
            bool covered = wildcards ? is_covered(&finder, hostname_key(name))
                                     : map_get(&finder.differing, hostname_key(name)) != NULL;
            void **known = covered ? map_slot(&finder.names, hostname_key(name)) : NULL;
            if (known && !*known) {
                *known = &finder;
                VECTOR_PUSH(&names, name);
            }
        }
    }
    VECTOR_SORT(&names, name_order);
    for (size_t i = 0; i < names.count; i++)
        add_classes(&finder, names.items[i]);
    free(names.items);
    free(finder.scheme_ports.items);
    map_free(&finder.differing);
    map_free(&finder.names);
}
