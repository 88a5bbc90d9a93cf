/* What the values of a release, or the spec of an operator's object, state about routing. */
#ifndef GWHOST_REPOSITORY_HELM_STATED_ROUTING_H
#define GWHOST_REPOSITORY_HELM_STATED_ROUTING_H

#include "base/diagnostic.h"
#include "yaml/node.h"

/* Its strings are copies in the arena, so it outlives the nodes. */
struct stated_routing {
    /* The key path of the first mapping of each sort, or NULL. That of the top mapping is empty. */
    const char *route;      /* it names a parent, or is a whole Route */
    const char *parentless; /* a Route whose parent is left to the chart or the operator */
    const char *listeners;
    const char *ingress;
    string_vector hostnames;   /* of all those */
    bool hostnames_incomplete; /* some of those state none */

    const char *gateway_name, *gateway_namespace; /* of the Gateway with those listeners, where they are stated */

    /* Other values. They are evidence only if the input has such a Gateway, or a listener for such a hostname. */
    string_vector mentioned_gateways, mentioned_hosts;

    const char *owner; /* for the record of an object that is not evaluated at all, its name; else NULL */

    /* For the record of a chart in a repository; else NULL. */
    const struct release *release;
    const char *chart_name;     /* as the comments of helm template have it */
    const char *command, *hint; /* that renders and lints it; what the user must know to run that, or NULL */

    struct routing_inputs *compared; /* for gwhost-diff; NULL if all the inputs of the record count */
};

/*
 * Searches the enabled mappings, except `skipped`, which may be NULL. `chart` is the last part of the chart's name, or
 * NULL.
 */
struct stated_routing stated_routing_find(struct arena *arena, const struct node *values, const struct node *skipped,
                                          const char *chart);

struct values_place;

/*
 * The same search, which calls `found` for each part that may affect routing. `routing` is false for one that only
 * mentions a Gateway or a hostname.
 */
void stated_routing_visit(struct arena *arena, const struct node *values, const char *chart,
                          void (*found)(void *context, const struct values_place *place, bool routing), void *context);

/* Bits of enum evidence. */
unsigned stated_routing_evidence(const struct stated_routing *stated);

/* A phrase such as "a Route in server.route", or NULL if there is no evidence. */
const char *stated_routing_describe(struct arena *arena, const struct stated_routing *stated);

/* Gives a record a copy of `stated`, with its evidence and its scope. Set the record's namespace first. */
void unknown_add_stated(struct arena *arena, struct unknown *unknown, const struct stated_routing *stated);

#endif
