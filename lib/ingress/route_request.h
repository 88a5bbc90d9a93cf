/* Routes a request through one Ingress controller. */
#ifndef GWHOST_INGRESS_ROUTE_REQUEST_H
#define GWHOST_INGRESS_ROUTE_REQUEST_H

#include "ingress/canary.h"
#include "ingress/certificate_choice.h"
#include "request/responder.h"

/* A controller, prepared for routing. */
struct ingress_router {
    const struct ingress_controller *controller;
    struct server_table servers;
    struct locator locator;
    struct certificate_store *store;
    struct path_index *paths; /* as in struct routing_summary */
};

/* A reply, with the steps that led to it. */
struct ingress_result {
    struct reply reply;
    struct server_match found;
    struct certificate_choice certificate; /* for TLS, and where it decides a redirect */
    const struct path_rule *rule;          /* NULL if the request did not get as far */
    enum nginx_feature feature;
    const struct pair *annotation; /* the one that caused `feature`, or NULL */
    const char *path;              /* as it was matched */
};

void ingress_router_start(struct ingress_router *router, const struct ingress_controller *controller,
                          struct certificate_store *store, struct arena *arena, diagnostic_vector *diagnostics);
void ingress_router_free(struct ingress_router *router);

/* For port 80, or 443 with `secure`. False if nothing listens for the name. Strings are in the arena or the input. */
bool ingress_router_route(struct ingress_router *router, struct arena *arena, const struct request *request,
                          bool secure, struct ingress_result *result);

/* Whether TLS for that name is passed through to a backend. */
bool server_passes_through(const struct server_match *found, struct hostname name);

/* The match of a rule as the user wrote it. */
struct match_spec rule_match_spec(const struct server *server, const struct path_rule *rule);

#endif
