#include "diff/variable_rows.h"

#include "base/text.h"
#include "base/variable_syntax.h"

/* Past this many, a hostname with a variable may be any other. */
enum { COMPARISONS_MAX = 2000000 };

static void add_names(struct served_names *names, enum side side)
{
    const struct routing_summary *summary = &names->versions[side].summary;
    const struct topology *topology = summary->topology;
    string_vector *all = &names->all[side];
    for (size_t i = 0; topology && i < topology->routes.count; i++) {
        const struct route *route = topology->routes.items[i].route;
        for (size_t j = 0; !route->hostnames_unset && j < route->hostname_count; j++)
            if (!strstr(route->hostnames[j].name.text, "$(unstated)"))
                ARENA_PUSH(names->arena, all, route->hostnames[j].name.text);
    }
    for (size_t i = 0; topology && i < topology->attachments.count; i++) {
        const struct attachment *attachment = &topology->attachments.items[i];
        if (attachment->route->hostnames_unset && attachment->hostname.text && attachment->route->rule_count &&
            attachment->route->rules->backend_count)
            ARENA_PUSH(names->arena, all, attachment->hostname.text);
    }
    for (size_t i = 0; i < summary->host_digests.count; i++)
        if (summary->host_digests.items[i].unplanned)
            ARENA_PUSH(names->arena, all, summary->host_digests.items[i].hostname.text);
    VECTOR_SORT_UNIQUE(all, string_order);
}

static void build_index(struct served_names *names)
{
    if (names->indexed)
        return;
    names->indexed = true;
    add_names(names, SIDE_OLD);
    add_names(names, SIDE_NEW);
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; i < names->all[side].count; i++)
            if (variable_find(names->all[side].items[i]) &&
                !strings_find(&names->all[!side], names->all[side].items[i], true))
                ARENA_PUSH(names->arena, &names->only[side], names->all[side].items[i]);
}

/* A variable by which another name may be this one, or cover it. The router knows those that do so as written. */
static const char *find_alias(struct served_names *names, const string_vector *others, const char *name)
{
    for (size_t i = 0; i < others->count; i++) {
        const char *other = others->items[i],
                   *variable = variable_find(name) ? variable_find(name) : variable_find(other);
        if (text_equal(other, name) || (*other == '*' && text_ends(name, other + 1)) ||
            (*name == '*' && text_ends(other, name + 1)))
            continue;
        if (++names->comparisons > COMPARISONS_MAX || variables_may_intersect(name, other))
            return variable;
    }
    return NULL;
}

static bool has_variables(const struct cluster_side *version)
{
    for (size_t i = 0; i < version->summary.unknowns.count; i++)
        if (version->summary.unknowns.items[i].object && version->summary.unknowns.items[i].object->has_variable)
            return true;
    return false;
}

/* The variable on which the row depends, or NULL. */
static const char *deciding_variable(struct served_names *names, const struct change *row, enum change_kind kind,
                                     const char *match, const struct reply replies[SIDES], bool in_route)
{
    const char *variable = NULL, *hostname = row->hostname;
    bool one_sided = kind == CHANGE_LOST || kind == CHANGE_GAINED;
    for (size_t side = 0; !variable && side < SIDES; side++) {
        if (kind == (side == SIDE_OLD ? CHANGE_LOST : CHANGE_GAINED))
            continue;
        if (hostname && (one_sided || variable_find(hostname)))
            variable = find_alias(names, variable_find(hostname) ? &names->all[side] : &names->only[side], hostname);
        if (!variable && in_route && (replies[side].answer.hostname || !one_sided))
            variable = variable_find(match);
    }
    if (variable || one_sided || !in_route)
        return variable;
    const char *old = row->answers[SIDE_OLD], *new = row->answers[SIDE_NEW];
    bool listed = replies[SIDE_OLD].answer.backend_count > 1 || replies[SIDE_NEW].answer.backend_count > 1;
    if (!listed && !row->hidden_key && kind != CHANGE_UNDECIDED && !variables_may_equal(old, new))
        return NULL;
    return variable_find(old) ? variable_find(old) : variable_find(new);
}

const char *variable_uncertainty(struct served_names *names, struct arena *scratch, struct change *row,
                                 enum change_kind kind, const char *match, const struct reply replies[SIDES])
{
    bool in_route = variable_find(row->hostname);
    for (size_t side = 0; side < SIDES; side++)
        in_route |= replies[side].answer.route && replies[side].answer.route->has_variable;
    bool shown = in_route && (variable_find(row->hostname) || variable_find(match) ||
                              variable_find(row->answers[SIDE_OLD]) || variable_find(row->answers[SIDE_NEW]));
    if (in_route || (!names->comparisons++ &&
                     (has_variables(&names->versions[SIDE_OLD]) || has_variables(&names->versions[SIDE_NEW]))))
        build_index(names);
    const char *variable = deciding_variable(names, row, kind, match, replies, in_route);
    if (shown == !variable && !row->added_key)
        row->added_key = "";
    return variable ? arena_format(scratch, "the value of %.*s is not known; give it with --var",
                                   (int)variable_length(variable), variable)
                    : NULL;
}
