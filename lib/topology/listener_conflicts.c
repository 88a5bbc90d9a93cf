#include "topology/listener_conflicts.h"

#include "topology/controller_status.h"

#include <string.h>

enum { HOSTNAME_KEY_SIZE = 512 };

/* The listeners that use a port, by protocol. Each table keeps the first listener for a key. */
struct port_users {
    const struct listener *first[PROTOCOL_OTHER];
    struct map by_hostname[PROTOCOL_TLS + 1];
    struct map by_suffix[PROTOCOL_TLS + 1]; /* by each suffix, such as ".example.com"; only for OVERLAP_CONFLICTS */
};

static void keep_first(struct map *map, const char *key, struct listener *listener)
{
    void **slot = map_slot(map, key);
    *slot = *slot ? *slot : listener;
}

static void users_add(struct port_users *users, struct listener *listener)
{
    enum protocol protocol = listener->spec->protocol;
    const char *name = listener->spec->hostname.text;
    if (!users->first[protocol])
        users->first[protocol] = listener;
    if (!protocol_has_hostnames(protocol))
        return;
    keep_first(&users->by_hostname[protocol], name, listener);
    for (const char *dot = name; has_quirk(listener_quirks(listener), OVERLAP_CONFLICTS) && (dot = strchr(dot, '.'));
         dot++)
        keep_first(&users->by_suffix[protocol], dot, listener);
}

static void users_free(struct port_users *users)
{
    for (enum protocol protocol = PROTOCOL_HTTP; protocol <= PROTOCOL_TLS; protocol++) {
        map_free(&users->by_hostname[protocol]);
        map_free(&users->by_suffix[protocol]);
    }
}

static const struct listener *find_overlap(const struct port_users *users, enum protocol protocol, struct hostname name)
{
    const struct listener *found =
        hostname_is_any(name) ? users->first[protocol] : map_get(&users->by_hostname[protocol], "*");
    if (!found)
        found = hostname_is_wildcard(name) ? map_get(&users->by_suffix[protocol], name.text + 1)
                                           : map_get(&users->by_hostname[protocol], name.text);
    for (const char *dot = name.text; !found && (dot = strchr(dot, '.')); dot++) {
        char wildcard[HOSTNAME_KEY_SIZE] = "*";
        strncat(wildcard, dot, sizeof wildcard - 2);
        found = map_get(&users->by_hostname[protocol], wildcard);
    }
    return found;
}

enum conflict_rule { CONFLICT_NEVER, CONFLICT_IF_SAME, CONFLICT_IF_OVERLAP, CONFLICT_ALWAYS };

/* In the specification, HTTPS and TLS can share a port because both use SNI, and UDP has its own ports. */
static enum conflict_rule conflict_rule_for(const struct controller_quirks *quirks, enum protocol a, enum protocol b)
{
    if (a == b)
        return protocol_has_hostnames(a) ? CONFLICT_IF_SAME : CONFLICT_ALWAYS;
    if (has_quirk(quirks, ONLY_IDENTICAL_CONFLICT))
        return CONFLICT_NEVER;
    if (a == PROTOCOL_UDP || b == PROTOCOL_UDP)
        return has_quirk(quirks, UDP_CONFLICTS) && a != PROTOCOL_TCP && b != PROTOCOL_TCP ? CONFLICT_ALWAYS
                                                                                          : CONFLICT_NEVER;
    if (protocol_has_sni(a) && protocol_has_sni(b))
        return has_quirk(quirks, OVERLAP_CONFLICTS) ? CONFLICT_IF_OVERLAP : CONFLICT_IF_SAME;
    return has_quirk(quirks, HOSTNAME_SEPARATES_PROTOCOLS) && a != PROTOCOL_TCP && b != PROTOCOL_TCP ? CONFLICT_IF_SAME
                                                                                                     : CONFLICT_ALWAYS;
}

/* Records a conflict with one of the users, if there is one. A protocol conflict outranks a hostname conflict. */
static void find_conflict(const struct port_users *users, struct listener *listener)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    enum protocol own = listener->spec->protocol;
    struct hostname name = listener->spec->hostname;
    for (enum protocol other = PROTOCOL_HTTP; other < PROTOCOL_OTHER; other++) {
        enum conflict_rule rule = users->first[other] ? conflict_rule_for(quirks, own, other) : CONFLICT_NEVER;
        if (own == other && hostname_is_any(name) && has_quirk(quirks, NO_HOSTNAME_NO_CONFLICT))
            continue;
        const struct listener *conflict = rule == CONFLICT_ALWAYS       ? users->first[other]
                                          : rule == CONFLICT_IF_OVERLAP ? find_overlap(users, other, name)
                                          : rule == CONFLICT_IF_SAME    ? map_get(&users->by_hostname[other], name.text)
                                                                        : NULL;
        bool by_protocol = rule == CONFLICT_ALWAYS || protocol_has_sni(own) != protocol_has_sni(other) ||
                           (rule == CONFLICT_IF_OVERLAP && has_quirk(quirks, OVERLAP_IS_PROTOCOL_CONFLICT));
        if (conflict && (!listener->conflict || (by_protocol && listener->reason != REASON_PROTOCOL_CONFLICT))) {
            listener->conflict = conflict;
            listener->reason = by_protocol ? REASON_PROTOCOL_CONFLICT : REASON_HOSTNAME_CONFLICT;
        }
    }
}

/* One pass in each direction compares every listener with both the earlier and the later ones. */
static void resolve_peers(struct listener *const *listeners, size_t count)
{
    const struct controller_quirks *quirks = listener_quirks(listeners[0]);
    bool first_wins = has_quirk(quirks, FIRST_LISTENER_WINS);
    for (int backwards = 0; backwards < 2 - first_wins; backwards++) {
        struct port_users seen = {0};
        for (size_t i = 0; i < count; i++) {
            struct listener *listener = listeners[backwards ? count - 1 - i : i];
            enum protocol protocol = listener->spec->protocol;
            if (backwards && !protocol_has_hostnames(protocol) && has_quirk(quirks, FIRST_TCP_UDP_WINS))
                seen.first[protocol] = NULL;
            find_conflict(&seen, listener);
            if (!first_wins || !listener->conflict)
                users_add(&seen, listener);
        }
        users_free(&seen);
    }
}

/* Checks the listeners of one object against those already accepted, and then against each other. */
static void resolve_object(struct port_users *accepted, struct listener **listeners, size_t count)
{
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        find_conflict(accepted, listeners[i]);
        if (!listeners[i]->conflict) {
            struct listener *survivor = listeners[i];
            listeners[i] = listeners[left];
            listeners[left++] = survivor;
        }
    }
    if (left > 1)
        resolve_peers(listeners, left);
    for (size_t i = 0; i < left; i++) {
        const struct parent *parent = listeners[i]->parent;
        bool refused_set = parent != parent->gateway && status_refuses(parent->topology, parent->owner->verdict);
        if (!listeners[i]->conflict && !refused_set)
            users_add(accepted, listeners[i]);
    }
}

void conflicts_resolve(struct listener **listeners, size_t count)
{
    struct port_users accepted = {0};
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && listeners[end]->parent == listeners[start]->parent)
            end++;
        resolve_object(&accepted, listeners + start, end - start);
    }
    users_free(&accepted);
}

void conflicts_resolve_merged(struct listener *const *listeners, size_t count)
{
    struct port_users all = {0};
    for (size_t i = 0; i < count; i++) {
        struct listener *listener = listeners[i];
        enum protocol own = listener->spec->protocol;
        if (listener->conflict)
            continue;
        listener->conflict = protocol_has_hostnames(own) ? map_get(&all.by_hostname[own], listener->spec->hostname.text)
                                                         : all.first[own];
        if (listener->conflict)
            listener->reason = REASON_HOSTNAME_CONFLICT;
        else
            users_add(&all, listener);
    }
    for (size_t i = 0; i < count; i++)
        for (enum protocol other = PROTOCOL_HTTP; !listeners[i]->conflict && other < PROTOCOL_OTHER; other++) {
            enum protocol own = listeners[i]->spec->protocol;
            if (own == other || !all.first[other] ||
                conflict_rule_for(listener_quirks(listeners[i]), own, other) != CONFLICT_ALWAYS)
                continue;
            listeners[i]->conflict = all.first[other];
            listeners[i]->reason = REASON_PROTOCOL_CONFLICT;
        }
    users_free(&all);
}
