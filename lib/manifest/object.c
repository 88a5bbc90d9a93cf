#include "manifest/object.h"

#include "base/text.h"

void object_list_add(struct map *map, const char *key, const struct object *object, struct arena *arena)
{
    void **first = map_slot(map, key);
    *first = ARENA_MAKE(arena, struct object_list, object, *first);
}

const char *object_key(const struct object *object)
{
    return strchr(object->id, '/') + 1;
}

int object_compare_age(const struct object *a, const struct object *b)
{
    int order = COMPARE(a->origin->undeployed, b->origin->undeployed);
    order = order ? order : COMPARE(a->created, b->created);
    order = order ? order : COMPARE(a->added, b->added);
    order = order ? order : strcmp(object_key(a), object_key(b));
    return order ? order : COMPARE(a->kind, b->kind);
}

bool object_may_be_older(const struct object *loser, const struct object *winner)
{
    return loser != winner && loser->created == CREATED_UNKNOWN && !loser->added &&
           loser->origin->undeployed == winner->origin->undeployed;
}

const char *object_left_out(struct arena *arena, const struct object *object)
{
    return arena_format(arena, "%s is left out: %s", object->id, object->fault->message);
}

const char *object_variable_uncertainty(struct arena *arena, const struct object *object)
{
    return arena_format(arena, "%s has a variable without a value; give it with --var", object->id);
}

struct unknown object_unknown(const struct object *object, struct digest digest, const char *uncertainty)
{
    return (struct unknown){object, object_position(object, object->mark), uncertainty, .digest = digest};
}

static int pair_order(const void *a, const void *b)
{
    return strcmp(((const struct pair *)a)->key, ((const struct pair *)b)->key);
}

struct pair *pairs_sorted(struct arena *arena, struct pairs pairs)
{
    struct pair *copy = arena_duplicate(arena, pairs.items, pairs.count * sizeof *copy);
    array_sort(copy, pairs.count, sizeof *copy, pair_order);
    return copy;
}

const struct pair *pairs_find(struct pairs pairs, const char *key)
{
    for (size_t i = 0; i < pairs.count; i++)
        if (text_equal(pairs.items[i].key, key))
            return &pairs.items[i];
    return NULL;
}

const struct pair *object_external_dns(const struct object *object, const char *name)
{
    static const char *const prefixes[] = {"external-dns.kubernetes.io/", "external-dns.alpha.kubernetes.io/"};
    for (size_t prefix = 0; prefix < COUNT_OF(prefixes); prefix++) {
        for (size_t i = 0; i < object->annotations.count; i++) {
            const struct pair *pair = &object->annotations.items[i];
            if (text_starts(pair->key, prefixes[prefix]) && text_equal(pair->key + strlen(prefixes[prefix]), name))
                return pair;
        }
    }
    return NULL;
}

struct diagnostic object_diagnostic(const struct object *object, struct diagnostic fields)
{
    const struct pair *ignore = pairs_find(object->annotations, IGNORE_ANNOTATION);
    fields.position.origin = object->origin;
    fields.object_id = object->id;
    fields.ignored = ignore ? ignore->value : NULL;
    if (fields.related_message && fields.related.mark.line && !fields.related.origin)
        fields.related.origin = object->origin;
    return fields;
}
