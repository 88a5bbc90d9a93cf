/* One side of one cluster: all that takes requests in it. */
#ifndef GWHOST_DIFF_CLUSTER_VERSION_H
#define GWHOST_DIFF_CLUSTER_VERSION_H

#include "request/responder.h"

enum side { SIDE_OLD, SIDE_NEW, SIDES };

enum { RESPONDERS_MAX = 2 };

/* Zeroed, it is an empty cluster. */
struct cluster_version {
    const char *cluster;
    struct responder *responders[RESPONDERS_MAX];
    size_t responder_count;
    bool is_migration_source; /* of an old side: all of it is to be replaced by Gateways */
    struct routing_summary summary;
};

/* It takes over the responder, and surveys it. */
void version_add(struct cluster_version *version, struct responder *responder);

/* Replaces the contents with a reply for each place that has a listener for the request, by place. */
void version_ask(const struct cluster_version *version, struct arena *arena, const struct request *request,
                 bool with_detail, reply_vector *replies);

/* The reply at one place; a no-listener if it is NULL or has none. */
struct reply version_reply(const struct cluster_version *version, struct arena *arena, const struct request *request,
                           const char *frontend, bool with_detail);

void version_trace(const struct cluster_version *version, struct arena *arena, const struct request *request,
                   const char *frontend, step_vector *steps);

/* Whether a side has a backend for a request, with or without TLS; with `gateways`, at one of those. */
bool version_has_backend(const struct cluster_version *version, struct request request, bool gateways);

struct migration_advice version_advise(const struct cluster_version *version, struct arena *arena,
                                       const struct request *request, const char *frontend,
                                       const struct reply *successor, unsigned aspects);

struct object_state version_object_state(const struct cluster_version *version, struct arena *arena, const char *id);

void version_free(struct cluster_version *version);

/* What a place answers that has no listener for a request. */
#define REPLY_ABSENT ((struct reply){.answer = {VERDICT_NO_LISTENER, TRISTATE_UNKNOWN, TRISTATE_UNKNOWN, .rule = -1}})

#endif
