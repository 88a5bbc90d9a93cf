/* Keys and identities are part of the fingerprints that users store, so their spelling must never change. */
#include "lint/finding_key.h"

#include "lint/rules.h"
#include "manifest/gateway/gateway.h"
#include "manifest/gateway/route.h"

static const char *route_key(struct arena *arena, const struct route *route, struct mark mark)
{
    for (size_t i = 0; i < route->hostname_count; i++)
        if (mark_equal(route->hostnames[i].mark, mark))
            return route->hostnames[i].name.text;
    for (const struct parent_ref *ref = route->parents; ref < route->parents + route->parent_count; ref++)
        if (mark_equal(ref->target.mark, mark) || mark_equal(ref->section_mark, mark) ||
            mark_equal(ref->port_mark, mark))
            return arena_format(arena, "%s %s %u", reference_id(arena, &ref->target), ref->section ? ref->section : "",
                                (unsigned)ref->port);
    for (size_t i = 0; i < route->rule_count; i++) {
        const struct rule *rule = &route->rules[i];
        for (size_t j = 0; j < rule->match_count; j++)
            if (mark_equal(rule->matches[j].mark, mark) || (rule->redirect && mark_equal(rule->redirect->mark, mark)))
                return rule->matches[j].path;
    }
    return NULL;
}

static bool listener_has(const struct listener_spec *listener, struct mark mark)
{
    const struct mark marks[] = {listener->mark,          listener->hostname_mark, listener->port_mark,
                                 listener->protocol_mark, listener->kinds_mark,    listener->namespaces.mark};
    for (size_t i = 0; i < COUNT_OF(marks) + listener->certificate_count; i++)
        if (mark_equal(i < COUNT_OF(marks) ? marks[i] : listener->certificates[i - COUNT_OF(marks)].mark, mark))
            return true;
    return false;
}

const char *finding_key_at(struct arena *arena, const struct object *object, struct mark mark)
{
    for (size_t i = 0; i < object->annotations.count; i++)
        if (mark_equal(object->annotations.items[i].mark, mark))
            return object->annotations.items[i].key;
    if (kind_is_route(object->kind))
        return route_key(arena, (const struct route *)object, mark);
    const struct listener_owner *owner =
        kind_has_listeners(object->kind) ? (const struct listener_owner *)object : NULL;
    for (size_t i = 0; owner && i < owner->listener_count; i++)
        if (listener_has(&owner->listeners[i], mark))
            return owner->listeners[i].name;
    return NULL;
}

/* Without an object, only the base name of the file is used, so that the working directory does not matter. */
const char *finding_identity(struct arena *arena, const struct diagnostic *finding)
{
    const char *owner = finding->object_id ? finding->object_id : position_resolve(finding->position).origin->file;
    if (finding->rule == RULE_UNRESOLVED_VARIABLE)
        owner = "";
    else if (!finding->object_id && strchr(owner, '/'))
        owner = strrchr(owner, '/') + 1;
    return ARENA_JOIN(arena, lint_rule_of(finding->rule)->name, "\n", owner, "\n", finding->key ? finding->key : "");
}
