#include "diff/route_edit.h"

#include "base/text.h"
#include "diff/gateway_digest.h"

static struct digest hash_copy(struct route route, bool with_hostnames)
{
    struct gateway_hasher hasher = {0};
    struct origin origin = {
        .canonical = route.object.origin->inferred && with_hostnames ? route.object.origin->canonical : NULL};
    route.object.id = route.object.namespace;
    route.object.created = route.object.kind;
    route.object.origin = &origin;
    route.hostname_count = with_hostnames ? route.hostname_count : 0;
    struct digest digest = hash_route(&hasher, &route);
    gateway_hasher_free(&hasher);
    return digest;
}

struct digest route_hash_unnamed(const struct route *route)
{
    return hash_copy(*route, true);
}

static bool has_conditions(struct conditions all, struct conditions some)
{
    size_t found = 0;
    for (size_t i = 0; i < some.count; i++)
        for (size_t j = 0; j < all.count; j++)
            found += text_equal(some.items[i].name, all.items[j].name) &&
                     text_equal(some.items[i].value, all.items[j].value);
    return found >= some.count;
}

/* Whether `wide` plainly matches every request that `narrow` does. */
static bool match_covers(const struct match *wide, const struct match *narrow)
{
    const char *path = wide->path;
    size_t length = path ? strlen(path) - text_ends(path, "/") : 0;
    bool below = wide->type == PATH_PREFIX && narrow->type != PATH_REGEX && path && narrow->path &&
                 strncmp(narrow->path, path, length) == 0 && (!narrow->path[length] || narrow->path[length] == '/');
    return (!path || below || (wide->type == PATH_PREFIX && !length) ||
            (wide->type == narrow->type && text_compare(path, narrow->path) == 0)) &&
           (!wide->method || text_compare(wide->method, narrow->method) == 0) &&
           has_conditions(narrow->headers, wide->headers) && has_conditions(narrow->parameters, wide->parameters);
}

/* The rule with the narrowest match that covers this one, or NULL. */
static const struct rule *rule_for(const struct route *route, const struct match *match)
{
    const struct rule *found = NULL;
    const struct match *best = NULL;
    for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
        for (const struct match *own = rule->matches; own < rule->matches + rule->match_count; own++) {
            if (match_covers(own, match) && (!best || !match_covers(own, best))) {
                best = own;
                found = rule;
            }
        }
    }
    return found;
}

static bool has_backends_of(const struct rule *rule, const struct rule *other)
{
    bool all = true;
    for (const struct backend *wanted = other->backends; all && wanted < other->backends + other->backend_count;
         wanted++) {
        all = false;
        for (const struct backend *own = rule->backends; own < rule->backends + rule->backend_count; own++)
            all |= own->port == wanted->port && text_equal(own->target.name, wanted->target.name) &&
                   text_equal(own->target.namespace, wanted->target.namespace) &&
                   text_equal(own->target.kind, wanted->target.kind);
    }
    return all;
}

static bool has_parents_of(const struct route *route, const struct route *other)
{
    bool all = true;
    for (const struct parent_ref *wanted = other->parents; all && wanted < other->parents + other->parent_count;
         wanted++) {
        all = false;
        for (const struct parent_ref *own = route->parents; own < route->parents + route->parent_count; own++)
            all |= parent_ref_same_target(own, wanted) && (!own->port || own->port == wanted->port) &&
                   (!own->section || text_compare(own->section, wanted->section) == 0);
    }
    return all;
}

/* Of several effects, the one that matters most. */
static enum change_kind kind_of_edit(const struct route *const routes[SIDES])
{
    bool alone[SIDES] = {!has_parents_of(routes[SIDE_NEW], routes[SIDE_OLD]),
                         !has_parents_of(routes[SIDE_OLD], routes[SIDE_NEW])};
    bool moved = alone[SIDE_OLD] && alone[SIDE_NEW] && routes[SIDE_NEW]->parent_count &&
                 !parent_ref_same_target(routes[SIDE_OLD]->parents, routes[SIDE_NEW]->parents);
    alone[SIDE_OLD] &= !moved;
    for (size_t side = 0; side < SIDES; side++) {
        const struct route *route = routes[side];
        for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
            for (size_t i = 0; i < rule->match_count; i++) {
                const struct rule *other = rule_for(routes[!side], &rule->matches[i]);
                alone[side] |=
                    !other || (rule->backend_count && !other->backend_count && !other->redirect && !other->filters);
                moved |= other && !has_backends_of(other, rule);
            }
        }
    }
    return alone[SIDE_OLD] ? CHANGE_LOST : moved ? CHANGE_MOVED : alone[SIDE_NEW] ? CHANGE_GAINED : CHANGE_CHANGED;
}

static string_vector hostnames_of(const struct route *route, struct arena *arena)
{
    string_vector names = {0};
    for (size_t i = 0; route && kind_has(route->object.kind, TRAIT_HOSTNAMES) && i < route->hostname_count; i++)
        ARENA_PUSH(arena, &names, route->hostnames[i].name.text);
    VECTOR_SORT_UNIQUE(&names, string_order);
    return names;
}

void route_edit_add_rows(const struct route *const routes[SIDES], enum change_kind kept, struct change row,
                         struct arena *arena, change_vector *rows)
{
    const string_vector names[SIDES] = {hostnames_of(routes[SIDE_OLD], arena), hostnames_of(routes[SIDE_NEW], arena)};
    bool both = routes[SIDE_OLD] && routes[SIDE_NEW];
    size_t first = rows->count;
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < names[side].count; i++) {
            row.hostname = names[side].items[i];
            row.likely_kind = side == SIDE_OLD ? CHANGE_LOST : CHANGE_GAINED;
            if (!strings_find(&names[!side], row.hostname, true))
                VECTOR_PUSH(rows, row);
        }
    }
    if (rows->count > first &&
        (!both || digest_equal(hash_copy(*routes[SIDE_OLD], false), hash_copy(*routes[SIDE_NEW], false))))
        return;
    row.likely_kind = !both                 ? routes[SIDE_OLD] ? CHANGE_LOST : CHANGE_GAINED
                      : kept == CHANGE_NONE ? kind_of_edit(routes)
                                            : kept;
    for (size_t i = 0; i < names[SIDE_NEW].count; i++) {
        row.hostname = names[SIDE_NEW].items[i];
        if (strings_find(&names[SIDE_OLD], row.hostname, true))
            VECTOR_PUSH(rows, row);
    }
    row.hostname = NULL;
    if (rows->count == first)
        VECTOR_PUSH(rows, row);
}
