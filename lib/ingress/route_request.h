/* What one front does with a request. */
#ifndef GWHOST_INGRESS_ROUTE_REQUEST_H
#define GWHOST_INGRESS_ROUTE_REQUEST_H

#include "ingress/canary.h"
#include "ingress/certificate_choice.h"
#include "request/responder.h"

/* A front that is ready for requests. */
struct proxy {
    const struct front *front;
    struct server_table servers;
    struct locator locator;
    struct certificate_store *store;
};

/* A reply, with the steps that led to it. */
struct service_record {
    struct reply reply;
    struct location_found found;
    struct presented presented;    /* for TLS, and where it decides a redirect */
    const struct entry_rule *rule; /* NULL if the request did not get as far */
    enum quirk quirk;
    const struct pair *annotation; /* that gave the quirk, or NULL */
    const char *path;              /* as it was matched */
};

void proxy_start(struct proxy *proxy, const struct front *front, struct certificate_store *store, struct arena *arena,
                 diagnostic_vector *diagnostics);
void proxy_free(struct proxy *proxy);

/* For port 80, or with `secure` 443. False if nothing listens there for the name. Strings are in the arena or the
 * input. */
bool proxy_serve(struct proxy *proxy, struct arena *arena, const struct request *request, bool secure,
                 struct service_record *record);

/* Whether TLS for that name goes to a backend unopened. */
bool server_passes_through(const struct location_found *found, struct hostname name);

/* What a rule asks as people wrote it. */
struct demand rule_demand(const struct server *server, const struct entry_rule *rule);

#endif
