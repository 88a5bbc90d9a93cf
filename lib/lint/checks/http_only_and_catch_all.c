/* Routes without hostnames that take a whole listener, and hostnames that are served over HTTP only. */
#include "base/text.h"
#include "lint/check_helpers.h"

static void check_catch_all(struct linter *linter, const struct attachment *attachment)
{
    const struct object *route = &attachment->route->object;
    const struct pair *named = object_external_dns(route, "hostname");
    const char *fix = named ? arena_format(linter->arena, "put %s in spec.hostnames", named->value)
                            : "list its names in spec.hostnames";
    struct diagnostic finding = {RULE_ROUTE_CATCH_ALL,
                                 route,
                                 .position.mark = attachment->route->hostnames_mark,
                                 .fix = fix,
                                 .group = listener_object(attachment->listener)->id,
                                 .once = true};
    finding_relate_listener(&finding, linter->arena, attachment->listener, attachment->listener->spec->hostname_mark);
    linter_report(linter, finding, "%s has no spec.hostnames\nit serves %s on %s", route->id,
                  hostname_is_any(attachment->hostname)
                      ? "every name"
                      : arena_format(linter->arena, "and publishes all of %s", attachment->hostname.text),
                  finding.related_message);
}

enum purpose { PURPOSE_OTHER, PURPOSE_UPGRADE, PURPOSE_SERVICE };

static enum purpose purpose_of(const struct route *route)
{
    enum purpose purpose = PURPOSE_OTHER;
    for (size_t i = 0; i < route->rule_count; i++) {
        const struct rule *rule = &route->rules[i];
        if (rule->backend_count && !(rule->matches->path && text_starts(rule->matches->path, ACME_PATH)))
            return PURPOSE_SERVICE;
        if (candidate_forces_https(&(struct candidate){.rule = rule}))
            purpose = PURPOSE_UPGRADE;
    }
    return purpose;
}

struct https_support {
    const struct listener *https;    /* any HTTPS listener of the Gateway */
    const struct listener *covering; /* a TLS or HTTPS listener for the name */
    bool served;
};

static struct https_support find_https_support(struct linter *linter, const struct attachment *attachment)
{
    const struct parent *gateway = attachment->listener->parent->gateway;
    struct https_support support = {0};
    for (size_t i = 0; i < gateway->port_count && !support.served; i++) {
        const struct port *port = &gateway->ports[i];
        for (size_t j = 0; port->secure && !support.https && j < port->index.count; j++)
            if (port->listeners[j]->spec->protocol == PROTOCOL_HTTPS)
                support.https = port->listeners[j];
        struct suffix_search listeners = suffix_index_intersecting(&port->index, attachment->hostname);
        for (const struct suffix_entry *entry;
             port->secure && !support.served && (entry = suffix_search_next(&listeners));) {
            const struct listener *listener = port->listeners[entry->value];
            struct suffix_search names =
                suffix_index_intersecting(&router_routes(&linter->router, listener)->names, attachment->hostname);
            support.served = suffix_search_next(&names) != NULL;
            support.covering = support.covering ? support.covering : listener;
        }
    }
    return support;
}

/* A secure listener for the name that is not accepted has a finding of its own. */
static bool broken_listener_covers(struct linter *linter, const struct attachment *attachment)
{
    struct suffix_search search = suffix_index_covering(&linter->router.rejected, attachment->hostname);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        const struct listener *listener = linter->router.listeners.items[entry->value];
        if (listener->spec->protocol != PROTOCOL_HTTP &&
            listener->parent->gateway == attachment->listener->parent->gateway)
            return true;
    }
    return attachment->listener->parent->has_bad_hostname;
}

/* A wildcard may intersect every listener of its Gateway, so its result is cached in `known`. */
static struct https_support cached_https_support(struct linter *linter, struct map *known,
                                                 const struct attachment *attachment)
{
    if (!hostname_is_wildcard(attachment->hostname))
        return find_https_support(linter, attachment);
    const char *gateway = parent_object(attachment->listener->parent->gateway)->id;
    void **slot = map_slot(known, arena_format(linter->arena, "%s %s", attachment->hostname.text, gateway));
    if (!*slot) {
        struct https_support support = find_https_support(linter, attachment);
        *slot = arena_duplicate(linter->arena, &support, sizeof support);
    }
    return *(struct https_support *)*slot;
}

static void check_http_only(struct linter *linter, struct map *known, const struct attachment *attachment,
                            enum purpose purpose)
{
    struct arena *arena = linter->arena;
    const char *name = attachment->hostname.text;
    struct https_support support = cached_https_support(linter, known, attachment);
    /* The Route that a redirect leads to may be in another repository. */
    if (!support.https || support.served || (purpose == PURPOSE_UPGRADE && support.covering) ||
        broken_listener_covers(linter, attachment))
        return;
    const struct listener *related = support.covering ? support.covering : support.https;
    struct diagnostic finding = finding_at_attachment(
        RULE_HTTP_ONLY, attachment,
        support.covering
            ? arena_format(arena, "attach the Route to listener %s too, if that is meant for the same clients",
                           related->spec->name)
            : arena_format(arena, "add an HTTPS listener and a certificate for %s", name));
    finding_relate_listener(&finding, arena, related, related->spec->hostname_mark);
    finding.once = true;
    linter_report(linter, finding, "%s: %s is served over HTTP only\nno HTTPS listener of %s %s",
                  attachment->route->object.id, name, parent_object(related->parent->gateway)->id,
                  support.covering ? "has a Route for it" : "covers it");
}

void lint_http_only_catch_all(struct linter *linter)
{
    const struct topology *topology = linter->topology;
    struct map known = {0};
    for (size_t i = 0; i < topology->routes.count; i++) {
        const struct route_result *result = &topology->routes.items[i];
        enum purpose purpose = purpose_of(result->route);
        for (size_t j = 0; purpose != PURPOSE_OTHER && j < result->attachment_count; j++) {
            const struct attachment *attachment = &topology->attachments.items[result->first_attachment + j];
            if (!kind_has(result->route->object.kind, TRAIT_HOSTNAMES))
                break;
            if (purpose == PURPOSE_SERVICE && result->route->hostnames_unset &&
                hostname_is_wildcard(attachment->hostname))
                check_catch_all(linter, attachment);
            if (attachment->listener->spec->protocol == PROTOCOL_HTTP &&
                !attachment->listener->parent->gateway->assumed && route_fully_attached(topology, result))
                check_http_only(linter, &known, attachment, purpose);
        }
    }
    map_free(&known);
}
