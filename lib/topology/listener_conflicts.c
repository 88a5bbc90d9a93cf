#include "topology/listener_conflicts.h"

#include "topology/controller_status.h"

#include <string.h>

enum { HOSTNAME_KEY_SIZE = 512 };

/* Listeners that hold a port. Each table is by protocol, and has the first that came. */
struct holders {
    const struct listener *first[PROTOCOL_OTHER];
    struct map by_hostname[PROTOCOL_TLS + 1];
    struct map
        by_suffix[PROTOCOL_TLS + 1]; /* by each ".example.com" that a hostname ends with; only where overlap counts */
};

static void hold(struct map *map, const char *key, struct listener *listener)
{
    void **slot = map_slot(map, key);
    *slot = *slot ? *slot : listener;
}

static void holders_add(struct holders *holders, struct listener *listener)
{
    enum protocol protocol = listener->spec->protocol;
    const char *name = listener->spec->hostname.text;
    if (!holders->first[protocol])
        holders->first[protocol] = listener;
    if (!protocol_has_hostnames(protocol))
        return;
    hold(&holders->by_hostname[protocol], name, listener);
    for (const char *dot = name; has_quirk(listener_quirks(listener), OVERLAP_CONFLICTS) && (dot = strchr(dot, '.'));
         dot++)
        hold(&holders->by_suffix[protocol], dot, listener);
}

static void holders_free(struct holders *holders)
{
    for (enum protocol protocol = PROTOCOL_HTTP; protocol <= PROTOCOL_TLS; protocol++) {
        map_free(&holders->by_hostname[protocol]);
        map_free(&holders->by_suffix[protocol]);
    }
}

static const struct listener *find_overlap(const struct holders *holders, enum protocol protocol, struct hostname name)
{
    const struct listener *found =
        hostname_is_any(name) ? holders->first[protocol] : map_get(&holders->by_hostname[protocol], "*");
    if (!found)
        found = hostname_is_wildcard(name) ? map_get(&holders->by_suffix[protocol], name.text + 1)
                                           : map_get(&holders->by_hostname[protocol], name.text);
    for (const char *dot = name.text; !found && (dot = strchr(dot, '.')); dot++) {
        char wildcard[HOSTNAME_KEY_SIZE] = "*";
        strncat(wildcard, dot, sizeof wildcard - 2);
        found = map_get(&holders->by_hostname[protocol], wildcard);
    }
    return found;
}

enum clash { CLASH_NEVER, CLASH_SAME_NAME, CLASH_OVERLAP, CLASH_ALWAYS };

/* By the specification, HTTPS and TLS share a port, since both are told apart by SNI, and UDP has ports of its own. */
static enum clash clash_of(const struct controller_quirks *quirks, enum protocol a, enum protocol b)
{
    if (a == b)
        return protocol_has_hostnames(a) ? CLASH_SAME_NAME : CLASH_ALWAYS;
    if (has_quirk(quirks, ONLY_REPEATS_CONFLICT))
        return CLASH_NEVER;
    if (a == PROTOCOL_UDP || b == PROTOCOL_UDP)
        return has_quirk(quirks, UDP_CONFLICTS) && a != PROTOCOL_TCP && b != PROTOCOL_TCP ? CLASH_ALWAYS : CLASH_NEVER;
    if (protocol_has_sni(a) && protocol_has_sni(b))
        return has_quirk(quirks, OVERLAP_CONFLICTS) ? CLASH_OVERLAP : CLASH_SAME_NAME;
    return has_quirk(quirks, HOSTNAME_SEPARATES_PROTOCOLS) && a != PROTOCOL_TCP && b != PROTOCOL_TCP ? CLASH_SAME_NAME
                                                                                                     : CLASH_ALWAYS;
}

/* Records a clash with one of the holders, if there is one. A clash of protocols goes before one of hostnames. */
static void find_clash(const struct holders *holders, struct listener *listener)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    enum protocol own = listener->spec->protocol;
    struct hostname name = listener->spec->hostname;
    for (enum protocol other = PROTOCOL_HTTP; other < PROTOCOL_OTHER; other++) {
        enum clash clash = holders->first[other] ? clash_of(quirks, own, other) : CLASH_NEVER;
        if (own == other && hostname_is_any(name) && has_quirk(quirks, UNNAMED_NEVER_CONFLICT))
            continue;
        const struct listener *conflict = clash == CLASH_ALWAYS      ? holders->first[other]
                                          : clash == CLASH_OVERLAP   ? find_overlap(holders, other, name)
                                          : clash == CLASH_SAME_NAME ? map_get(&holders->by_hostname[other], name.text)
                                                                     : NULL;
        bool of_protocols = clash == CLASH_ALWAYS || protocol_has_sni(own) != protocol_has_sni(other) ||
                            (clash == CLASH_OVERLAP && has_quirk(quirks, OVERLAP_IS_OF_PROTOCOLS));
        if (conflict && (!listener->conflict || (of_protocols && listener->reason != REASON_PROTOCOL_CONFLICT))) {
            listener->conflict = conflict;
            listener->reason = of_protocols ? REASON_PROTOCOL_CONFLICT : REASON_HOSTNAME_CONFLICT;
        }
    }
}

/* One pass each way lets every listener meet both the earlier and the later ones. */
static void settle_peers(struct listener *const *listeners, size_t count)
{
    const struct controller_quirks *quirks = listener_quirks(listeners[0]);
    bool first_wins = has_quirk(quirks, FIRST_LISTENER_WINS);
    for (int backwards = 0; backwards < 2 - first_wins; backwards++) {
        struct holders seen = {0};
        for (size_t i = 0; i < count; i++) {
            struct listener *listener = listeners[backwards ? count - 1 - i : i];
            enum protocol protocol = listener->spec->protocol;
            if (backwards && !protocol_has_hostnames(protocol) && has_quirk(quirks, FIRST_STREAM_WINS))
                seen.first[protocol] = NULL;
            find_clash(&seen, listener);
            if (!first_wins || !listener->conflict)
                holders_add(&seen, listener);
        }
        holders_free(&seen);
    }
}

/* Settles the listeners of one object against those that stand, and then against each other. */
static void settle_object(struct holders *standing, struct listener **listeners, size_t count)
{
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        find_clash(standing, listeners[i]);
        if (!listeners[i]->conflict) {
            struct listener *survivor = listeners[i];
            listeners[i] = listeners[left];
            listeners[left++] = survivor;
        }
    }
    if (left > 1)
        settle_peers(listeners, left);
    for (size_t i = 0; i < left; i++) {
        const struct parent *parent = listeners[i]->parent;
        bool refused_set = parent != parent->gateway && status_refuses(parent->topology, parent->owner->verdict);
        if (!listeners[i]->conflict && !refused_set)
            holders_add(standing, listeners[i]);
    }
}

void conflicts_settle(struct listener **listeners, size_t count)
{
    struct holders standing = {0};
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && listeners[end]->parent == listeners[start]->parent)
            end++;
        settle_object(&standing, listeners + start, end - start);
    }
    holders_free(&standing);
}

void conflicts_settle_merged(struct listener *const *listeners, size_t count)
{
    struct holders all = {0};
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
            holders_add(&all, listener);
    }
    for (size_t i = 0; i < count; i++)
        for (enum protocol other = PROTOCOL_HTTP; !listeners[i]->conflict && other < PROTOCOL_OTHER; other++) {
            enum protocol own = listeners[i]->spec->protocol;
            if (own == other || !all.first[other] ||
                clash_of(listener_quirks(listeners[i]), own, other) != CLASH_ALWAYS)
                continue;
            listeners[i]->conflict = all.first[other];
            listeners[i]->reason = REASON_PROTOCOL_CONFLICT;
        }
    holders_free(&all);
}
