#include "diff/elsewhere.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "diff/accept_fingerprint.h"
#include "diff/compare_paths.h"
#include "diff/route_edit.h"
#include "manifest/ingress/ingress.h"
#include "topology/backend_refs.h"

/* The row's key is the object's id with the digest of what is in the digester, which is then freed. */
static struct change start_row(struct unknown_diff *diff, const struct object *object, struct cause cause,
                               const char *uncertainty, struct digester *digester)
{
    struct change row = change_undecided(diff->causes, diff->versions[SIDE_NEW].cluster, cause, uncertainty);
    row.hidden_key =
        unknown_fingerprint_field(&(struct unknown){object, .digest = digester_finish(digester)}, diff->causes->arena);
    digester_free(digester);
    return row;
}

static bool has_backend(const struct route *route, const struct backend *wanted)
{
    for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++)
        for (const struct backend *own = rule->backends; own < rule->backends + rule->backend_count; own++)
            if (own->port == wanted->port && text_equal(own->target.name, wanted->target.name) &&
                text_equal(own->target.namespace, wanted->target.namespace))
                return true;
    return false;
}

/* Finds the backend of both Routes that changed for the worst. Returns the kind that this would be. */
static enum change_kind compare_backends(struct unknown_diff *diff, const struct route *const routes[SIDES],
                                         struct cause *cause, struct digester *digester)
{
    const struct topology *old = diff->versions[SIDE_OLD].summary.topology,
                          *new = diff->versions[SIDE_NEW].summary.topology;
    const struct route *route = routes[SIDE_NEW];
    enum change_kind worst = CHANGE_NONE;
    for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
        for (const struct backend *backend = rule->backends; backend < rule->backends + rule->backend_count;
             backend++) {
            enum backend_state before = backend_check(old, routes[SIDE_OLD], NULL, backend),
                               after = backend_check(new, route, NULL, backend);
            bool broken = backend_unusable(after), flipped = broken != backend_unusable(before),
                 gone = !broken && backend_services(old, backend) && !backend_services(new, backend);
            if (!(flipped || gone) || !backend->weight || !has_backend(routes[SIDE_OLD], backend))
                continue;
            const char *id = reference_id(diff->causes->arena, &backend->target);
            enum change_kind kind = flipped && !broken ? CHANGE_GAINED : CHANGE_LOST;
            digester_text(digester, id);
            digester_number(digester, (uint64_t)backend->port << 8 | after);
            if (kind >= worst)
                continue;
            worst = kind;
            *cause = (struct cause){!flipped ? CAUSE_REMOVED
                                    : broken ? CAUSE_BACKEND_BROKEN
                                             : CAUSE_BACKEND_FIXED,
                                    id,
                                    {broken ? backend_state_names[after] : NULL},
                                    object_position(&route->object, backend->target.mark),
                                    SIDE_NEW};
        }
    }
    return worst;
}

void report_gateways_elsewhere(struct unknown_diff *diff, change_vector *rows)
{
    const unknown_vector *unknowns = &diff->versions[SIDE_NEW].summary.unknowns;
    const struct object *last = NULL;
    for (const struct unknown *unknown = unknowns->items; unknown < unknowns->items + unknowns->count; unknown++) {
        const struct object *object = unknown->object;
        if (!object || object == last || !unknown->parent)
            continue;
        last = object;
        const struct route *const routes[SIDES] = {unknown_diff_route(diff, SIDE_OLD, object->id),
                                                   (const struct route *)object};
        struct digester digester = {0};
        struct cause cause = {0};
        enum change_kind kind = routes[SIDE_OLD] ? compare_backends(diff, routes, &cause, &digester) : CHANGE_NONE;
        if (kind != CHANGE_NONE)
            route_edit_add_rows((const struct route *const[]){routes[SIDE_NEW], routes[SIDE_NEW]}, kind,
                                start_row(diff, object, cause, unknown->uncertainty, &digester), diff->causes->arena,
                                rows);
    }
}

/* What the input shows of the Routes of a Gateway. A redirect to HTTPS is usually kept beside the Gateway. */
static bool has_foreign_routes(const struct parent *gateway)
{
    for (const struct parent *parent = gateway; parent; parent = parent->next_set)
        for (const struct listener *listener = parent->listeners;
             listener < parent->listeners + parent->owner->listener_count; listener++)
            for (size_t i = 0; i < listener->attachment_count; i++)
                if (!text_equal(listener->attachments[i]->route->object.namespace, parent_object(gateway)->namespace))
                    return true;
    return false;
}

static bool has_served_route(const struct listener *listener)
{
    for (size_t i = 0; i < listener->attachment_count; i++) {
        const struct route *route = listener->attachments[i]->route;
        for (size_t j = 0; j < route->rule_count; j++)
            if (route->rules[j].backend_count)
                return true;
    }
    return false;
}

static bool has_unread_routes(const struct cluster_side *version)
{
    for (size_t i = 0; i < version_record_count(version); i++) {
        const struct unknown *unknown = version_record(version, i)->diagnostic.unknown;
        if (unknown && !unknown->hostnames.count && !unknown->object &&
            (unknown->evidence & EVIDENCE_GATEWAY_API || (unknown->cause == UNKNOWN_REMOTE && !unknown->routine)))
            return true;
    }
    return false;
}

/* An input with Routes for the listener plainly has all, if it also has other namespaces and nothing unread. */
static bool routes_may_be_elsewhere(const struct listener *listener, bool unread)
{
    return !listener->attachment_count ||
           (listener->spec->namespaces.from != FROM_SAME && listener->parent->gateway &&
            (unread || !(has_served_route(listener) || has_foreign_routes(listener->parent->gateway))));
}

static bool gateway_is_served(const struct parent *parent)
{
    for (size_t i = 0; i < parent->owner->listener_count; i++)
        if (has_served_route(&parent->listeners[i]))
            return true;
    return has_foreign_routes(parent);
}

static enum change_kind kind_of_listener_edit(const struct listener *old, const struct listener *new)
{
    bool served[SIDES] = {old && old->reason == REASON_ACCEPTED, new &&new->reason == REASON_ACCEPTED};
    if (served[SIDE_OLD] != served[SIDE_NEW] || !old || !new)
        return served[SIDE_OLD] || !new ? CHANGE_LOST : CHANGE_GAINED;
    const struct listener_spec *before = old->spec, *after = new->spec;
    const char *name = before->hostname.text, *wide = after->hostname.text;
    bool same_name = text_compare(name, wide) == 0, same_from = before->namespaces.from == after->namespaces.from;
    if (before->port != after->port || before->protocol != after->protocol || before->allowed & ~after->allowed ||
        (!same_name && !(name && wide && *wide == '*' && text_ends(name, wide + 1))) ||
        (!same_from && after->namespaces.from != FROM_ALL))
        return CHANGE_LOST;
    return same_name && same_from && before->allowed == after->allowed ? CHANGE_CHANGED : CHANGE_GAINED;
}

static const struct listener *listener_named(const struct parent *parent, const char *name)
{
    for (size_t i = 0; parent && i < parent->owner->listener_count; i++)
        if (text_equal(parent->listeners[i].spec->name, name))
            return &parent->listeners[i];
    return NULL;
}

/* The listeners of a ListenerSet whose Gateway is elsewhere have no state, so this stands for it. */
static struct digest hash_spec(const struct listener *listener)
{
    struct digester digester = {0};
    const struct listener_spec *spec = listener ? listener->spec : &(struct listener_spec){0};
    digester_text(&digester, spec->hostname.text);
    digester_text(&digester, spec->protocol_name);
    digester_number(&digester, (uint64_t)spec->allowed << 32 | (uint64_t)spec->port << 8 | spec->namespaces.from);
    for (size_t i = 0; i < spec->certificate_count; i++) {
        digester_text(&digester, spec->certificates[i].namespace);
        digester_text(&digester, spec->certificates[i].name);
    }
    struct digest digest = digester_finish(&digester);
    digester_free(&digester);
    return digest;
}

/* A Route that names such a ListenerSet has rows for its parent's edits. */
static struct cause unattached_listener_cause(const struct listener *const listeners[SIDES], const char *id,
                                              const struct map *named)
{
    enum side side = listeners[SIDE_NEW] ? SIDE_NEW : SIDE_OLD;
    if (map_get(named, listener_object(listeners[side])->id) ||
        digest_equal(hash_spec(listeners[SIDE_OLD]), hash_spec(listeners[SIDE_NEW])))
        return (struct cause){0};
    return (struct cause){side == SIDE_OLD      ? CAUSE_REMOVED
                          : listeners[SIDE_OLD] ? CAUSE_EDITED
                                                : CAUSE_ADDED,
                          id, .position = listener_position(listeners[side], listeners[side]->spec->mark), side};
}

static void add_listener_row(struct unknown_diff *diff, const struct listener *const listeners[SIDES], const char *id,
                             struct cause cause, change_vector *rows)
{
    const struct listener *listener = listeners[SIDE_OLD] ? listeners[SIDE_OLD] : listeners[SIDE_NEW];
    struct digester digester = {0};
    digester_text(&digester, id);
    for (size_t side = 0; side < SIDES; side++) {
        struct object_state state = version_object_state(&diff->versions[side], diff->causes->arena, id);
        for (size_t part = 0; part < DIGEST_PARTS; part++)
            digester_digest(&digester, state.digest_parts[part]);
        digester_digest(&digester, hash_spec(listeners[side]));
    }
    struct change row =
        start_row(diff, listener_object(listener), cause,
                  listener->attachment_count ? "it may also have Routes that are not in the input; add them with --with"
                                             : "the input has no Route for it; if it has any, add them with --with",
                  &digester);
    row.hostname = protocol_has_hostnames(listener->spec->protocol) ? listener->spec->hostname.text : NULL;
    row.likely_kind = kind_of_listener_edit(listeners[SIDE_OLD], listeners[SIDE_NEW]);
    VECTOR_PUSH(rows, row);
    unknown_diff_mark_reported(diff, listener_object(listener)->id);
}

void report_routes_elsewhere(struct unknown_diff *diff, change_vector *rows, size_t first)
{
    const struct topology *old = diff->versions[SIDE_OLD].summary.topology,
                          *new = diff->versions[SIDE_NEW].summary.topology;
    bool unread = has_unread_routes(&diff->versions[SIDE_OLD]);
    struct map causes = {0}, named = {0};
    struct arena scratch = {0};
    for (size_t i = first; i < rows->count; i++)
        if (rows->items[i].cause->subject && !rows->items[i].unmodelled)
            *map_slot(&causes, rows->items[i].cause->subject) = diff;
    for (size_t i = 0; old && i < old->attempts.count; i++)
        if (old->attempts.items[i].parent && !old->attempts.items[i].parent->gateway)
            *map_slot(&named, parent_object(old->attempts.items[i].parent)->id) = diff;
    for (size_t i = 0; old && i < old->parents.count; i++) {
        const char *id = parent_object(old->parents.items[i])->id;
        const struct parent *const parents[SIDES] = {old->parents.items[i],
                                                     new ? map_get(&new->parents_by_id, id) : NULL};
        if (!parents[SIDE_OLD]->selected || map_get(&causes, id) || (new &&map_get(&new->inventory.left_out, id)))
            continue;
        for (size_t side = 0; side < SIDES; side++) {
            for (size_t j = 0; parents[side] && j < parents[side]->owner->listener_count; j++, arena_reset(&scratch)) {
                const char *name = parents[side]->listeners[j].spec->name,
                           *subject = arena_format(&scratch, "listener %s of %s", name, id);
                const struct listener *const listeners[SIDES] = {listener_named(parents[SIDE_OLD], name),
                                                                 listener_named(parents[SIDE_NEW], name)};
                if (map_get(&causes, subject))
                    unknown_diff_mark_reported(diff, id);
                if (map_get(&causes, subject) || (side == SIDE_NEW && listeners[SIDE_OLD]))
                    continue;
                if (!routes_may_be_elsewhere(listeners[side], unread) ||
                    (side == SIDE_NEW && gateway_is_served(parents[SIDE_OLD])))
                    continue;
                struct cause cause = parents[side]->gateway ? object_change_cause(diff->versions, &scratch, subject)
                                                            : unattached_listener_cause(listeners, subject, &named);
                if (cause.kind)
                    add_listener_row(diff, listeners, subject, cause, rows);
            }
        }
    }
    map_free(&causes);
    map_free(&named);
    arena_free(&scratch);
}

/* One row for each object that differs on the paths of one Route or listener. */
struct path_rows {
    struct unknown_diff *diff;
    struct arena scratch;
    change_vector rows; /* in the scratch arena */
};

static void add_path_rows(struct path_rows *found, struct reply replies[SIDES], const char *uncertainty)
{
    struct causes *causes = found->diff->causes;
    const struct cluster_side *versions = found->diff->versions;
    for (size_t side = 0; side < SIDES; side++)
        if (replies[side].path.count)
            path_finish(versions[side].summary.paths, &found->scratch, &replies[side].path);
    path_difference_vector differences = paths_compare(&found->scratch, replies);
    for (size_t i = 0; i < differences.count; i++) {
        const char *key = NULL;
        struct cause cause =
            path_difference_cause(versions, &differences, differences.items[i].object, &found->scratch, &key);
        size_t index = 0;
        while (index < found->rows.count && !text_equal(found->rows.items[index].cause->subject, cause.subject))
            index++;
        if (index == found->rows.count)
            ARENA_PUSH(&found->scratch, &found->rows,
                       change_undecided(causes, versions[SIDE_NEW].cluster, cause, uncertainty));
        struct change *row = &found->rows.items[index];
        row->likely_kind = CHANGE_CHANGED;
        row->unmodelled = true;
        row->hidden_key = ARENA_JOIN(causes->arena, key, row->hidden_key ? row->hidden_key : cause.subject);
    }
}

/* Rules are compared by their place. Where that changes, the Route has a row of its own. */
static void compare_route_paths(struct path_rows *found, const struct unknown *unknown, change_vector *rows)
{
    struct unknown_diff *diff = found->diff;
    const struct unknown *renamed = map_get(&diff->renamed, unknown->object->id);
    const struct route *route = (const struct route *)unknown->object;
    const struct route *const routes[SIDES] = {
        unknown_diff_route(diff, SIDE_OLD, (renamed ? renamed : unknown)->object->id), route};
    for (size_t i = 0; i < route->rule_count; i++) {
        struct reply replies[SIDES] = {{.answer.verdict = VERDICT_MATCH}, {.answer.verdict = VERDICT_MATCH}};
        for (size_t side = 0; side < SIDES; side++)
            if (routes[side] && i < routes[side]->rule_count)
                path_add_rule(diff->versions[side].summary.paths, &found->scratch, &replies[side].path, routes[side],
                              &routes[side]->rules[i]);
        add_path_rows(found, replies, unknown->uncertainty);
    }
    for (size_t i = 0; i < found->rows.count; i++)
        route_edit_add_rows((const struct route *const[]){route, route}, CHANGE_CHANGED, found->rows.items[i],
                            diff->causes->arena, rows);
}

static void compare_listener_paths(struct path_rows *found, const struct listener *const listeners[SIDES])
{
    struct reply replies[SIDES] = {{.answer.verdict = VERDICT_MATCH}, {.answer.verdict = VERDICT_MATCH}};
    for (size_t side = 0; side < SIDES; side++)
        path_add_listener(found->diff->versions[side].summary.paths, &found->scratch, &replies[side].path,
                          listeners[side]);
    add_path_rows(found, replies, "its listener may have Routes that are not in the input; add them with --with");
}

void report_paths_elsewhere(struct unknown_diff *diff, change_vector *rows, size_t first)
{
    const struct routing_summary *old = &diff->versions[SIDE_OLD].summary, *new = &diff->versions[SIDE_NEW].summary;
    struct path_rows found = {diff};
    struct map reported = {0}, attached = {0};
    if (!old->paths || !new->paths)
        return;
    for (size_t i = 0; new->unknowns.count &&i < new->topology->routes.count; i++)
        if (new->topology->routes.items[i].attachment_count)
            *map_slot(&attached, new->topology->routes.items[i].route->object.id) = diff;
    for (size_t i = 0; i < new->unknowns.count; i++, arena_reset(&found.scratch)) {
        const struct unknown *unknown = &new->unknowns.items[i];
        const struct object *object = unknown->object;
        found.rows = (change_vector){0};
        if (!object || object->fault || !kind_is_route(object->kind) || map_get(&attached, object->id))
            continue;
        *map_slot(&attached, object->id) = diff;
        compare_route_paths(&found, unknown, rows);
    }
    for (size_t i = first; i < rows->count; i++)
        if (rows->items[i].unmodelled)
            *map_slot(&reported, rows->items[i].cause->subject) = diff;
    bool unread = has_unread_routes(&diff->versions[SIDE_OLD]);
    for (size_t i = 0; i < new->topology->parents.count; i++, arena_reset(&found.scratch)) {
        const struct parent *parent = new->topology->parents.items[i],
                            *before = map_get(&old->topology->parents_by_id, parent_object(parent)->id);
        found.rows = (change_vector){0};
        for (size_t j = 0; parent->selected && j < parent->owner->listener_count; j++) {
            const struct listener *const listeners[SIDES] = {listener_named(before, parent->listeners[j].spec->name),
                                                             &parent->listeners[j]};
            if (listeners[SIDE_OLD] && listeners[SIDE_OLD]->reason == REASON_ACCEPTED &&
                listeners[SIDE_NEW]->reason == REASON_ACCEPTED && routes_may_be_elsewhere(listeners[SIDE_OLD], unread))
                compare_listener_paths(&found, listeners);
        }
        for (size_t j = 0; j < found.rows.count; j++)
            if (!map_get(&reported, found.rows.items[j].cause->subject))
                VECTOR_PUSH(rows, found.rows.items[j]);
    }
    map_free(&reported);
    map_free(&attached);
    arena_free(&found.scratch);
}

static const char *filler_of(const struct object *object, const char *name)
{
    const struct variable_use *use = object->origin->uses;
    while (use && !(use->filler && text_equal(use->name, name)))
        use = use->next;
    return use ? use->filler : NULL;
}

static const char *canonical_of(const struct object *object)
{
    return object->kind == KIND_INGRESS ? ((const struct ingress *)object)->canonical : object->origin->canonical;
}

static bool has_variable_named(const char *text, const char *name)
{
    for (; (text = variable_find(text)); text++)
        if (text_starts(text, "${") && text_starts(text + 2, name) && variable_name_length(text + 2) == strlen(name))
            return true;
    return false;
}

/* A new value in a hostname loses the old name, and a variable that nothing fills makes the object invalid. */
static void compare_fillers(struct unknown_diff *diff, const struct object *const objects[SIDES], const char *hostname,
                            const char *text, change_vector *rows)
{
    struct arena *arena = diff->causes->arena;
    struct digester digester = {0};
    const char *changed = NULL;
    enum change_kind kind = CHANGE_NONE;
    for (; (text = variable_find(text)); text++) {
        const char *name = variable_name(arena, text), *old = filler_of(objects[SIDE_OLD], name),
                   *new = filler_of(objects[SIDE_NEW], name);
        if (text_compare(old, new) == 0 || !has_variable_named(canonical_of(objects[SIDE_OLD]), name))
            continue;
        enum change_kind own = !old                                         ? CHANGE_GAINED
                               : !new || has_variable_named(hostname, name) ? CHANGE_LOST
                                                                            : CHANGE_CHANGED;
        digester_text(&digester, name);
        digester_text(&digester, old);
        digester_text(&digester, new);
        changed = own < kind ? name : changed;
        kind = own < kind ? own : kind;
    }
    if (!changed)
        return;
    const struct object *object = objects[SIDE_NEW];
    struct change row = start_row(diff, object,
                                  (struct cause){!filler_of(object, changed) ? CAUSE_REMOVED
                                                 : kind == CHANGE_GAINED     ? CAUSE_ADDED
                                                                             : CAUSE_EDITED,
                                                 arena_format(arena, "what fills ${%s}", changed),
                                                 .position = object_position(object, object->mark), SIDE_NEW},
                                  "its value is not known; give it with --var", &digester);
    row.hostname = hostname;
    row.likely_kind = kind;
    VECTOR_PUSH(rows, row);
}

static const struct object *counterpart(struct unknown_diff *diff, const struct object *object)
{
    const struct topology *old = diff->versions[SIDE_OLD].summary.topology;
    const struct route *route = kind_is_route(object->kind) ? unknown_diff_route(diff, SIDE_OLD, object->id) : NULL;
    const struct parent *parent = map_get(&old->parents_by_id, object->id);
    const struct object *const *left_out = map_get(&old->inventory.left_out, object->id);
    return route ? &route->object : parent ? parent_object(parent) : left_out ? *left_out : NULL;
}

/* Those of a Route or an Ingress, or those of a Gateway's listeners that have a variable. */
static string_vector hostnames_of(const struct object *object, struct arena *arena)
{
    string_vector names = {0};
    const struct route *route = (const struct route *)object;
    const struct ingress *ingress = (const struct ingress *)object;
    const struct listener_owner *owner = (const struct listener_owner *)object;
    for (size_t i = 0; !object->fault && kind_has(object->kind, TRAIT_HOSTNAMES) && i < route->hostname_count; i++)
        ARENA_PUSH(arena, &names, route->hostnames[i].name.text);
    for (size_t i = 0; object->kind == KIND_INGRESS && i < ingress->rule_count; i++)
        if (ingress->rules[i].host.text)
            ARENA_PUSH(arena, &names, ingress->rules[i].host.text);
    for (size_t i = 0; !object->fault && kind_has_listeners(object->kind) && i < owner->listener_count; i++)
        if (variable_find(owner->listeners[i].hostname.text))
            ARENA_PUSH(arena, &names, owner->listeners[i].hostname.text);
    VECTOR_SORT_UNIQUE(&names, string_order);
    return names;
}

void report_values_elsewhere(struct unknown_diff *diff, change_vector *rows)
{
    const unknown_vector *unknowns = &diff->versions[SIDE_NEW].summary.unknowns;
    const struct topology *old = diff->versions[SIDE_OLD].summary.topology;
    const struct object *last = NULL;
    struct arena scratch = {0};
    struct map ingresses = {0};
    for (size_t i = 0; old && unknowns->count && i < old->aux_objects.ingresses.count; i++)
        object_list_add(&ingresses, old->aux_objects.ingresses.items[i]->id, old->aux_objects.ingresses.items[i],
                        &scratch);
    for (size_t i = 0; old && i < unknowns->count; i++) {
        const struct object *object = unknowns->items[i].object;
        if (!object || object == last || !canonical_of(object))
            continue;
        last = object;
        const struct object_list *ingress = map_get(&ingresses, object->id);
        const struct object *const objects[SIDES] = {ingress ? ingress->object : counterpart(diff, object), object};
        string_vector names = hostnames_of(object, diff->causes->arena);
        for (size_t j = 0; objects[SIDE_OLD] && j < (names.count ? names.count : 1); j++)
            compare_fillers(diff, objects, names.count ? names.items[j] : NULL, canonical_of(object), rows);
    }
    map_free(&ingresses);
    arena_free(&scratch);
}
