/* The old or the new version of one cluster: sends each question to all of its responders. */
#ifndef GWHOST_DIFF_CLUSTER_SIDE_H
#define GWHOST_DIFF_CLUSTER_SIDE_H

#include "diff/record_digests.h"
#include "request/responder.h"

enum side { SIDE_OLD, SIDE_NEW, SIDES };

enum { RESPONDERS_MAX = 2 };

/* Zeroed, it is an empty cluster. */
struct cluster_side {
    const char *cluster;
    struct responder *responders[RESPONDERS_MAX];
    size_t responder_count;
    bool is_migration_source; /* the old side of --migration: Gateways are to replace all of it */
    struct routing_summary summary;
    record_vector records, shared_records; /* its own, and those that are in every cluster */
};

static inline size_t version_record_count(const struct cluster_side *version)
{
    return version->shared_records.count + version->records.count;
}

static inline const struct record_state *version_record(const struct cluster_side *version, size_t index)
{
    size_t shared = version->shared_records.count;
    return index < shared ? version->shared_records.items[index] : version->records.items[index - shared];
}

/* Takes ownership of the responder, and adds its summary. */
void version_add(struct cluster_side *version, struct responder *responder);

/* Replaces the contents of `replies` with one for each frontend that has a listener for the request, sorted by id. */
void version_ask(const struct cluster_side *version, struct arena *arena, const struct request *request,
                 bool with_detail, reply_vector *replies);

/* The reply of one frontend; a no-listener if the frontend is NULL or has no listener for the request. */
struct reply version_reply(const struct cluster_side *version, struct arena *arena, const struct request *request,
                           const char *frontend, bool with_detail);

/* Whether the request reaches a backend by HTTP or HTTPS. With `gateways`, Ingresses do not count. */
bool version_has_backend(const struct cluster_side *version, struct request request, bool gateways);

struct migration_advice version_advise(const struct cluster_side *version, struct arena *arena,
                                       const struct request *request, const char *frontend,
                                       const struct reply *successor, unsigned aspects);

struct object_state version_object_state(const struct cluster_side *version, struct arena *arena, const char *id);

void version_free(struct cluster_side *version);

/* The reply of a frontend that has no listener for a request. */
#define REPLY_ABSENT ((struct reply){.answer = {VERDICT_NO_LISTENER, TRISTATE_UNKNOWN, TRISTATE_UNKNOWN, .rule = -1}})

#endif
