/*
 * The interface through which gwhost-diff and gwhost-sni query whatever routes requests in one cluster: its Gateways,
 * or its Ingress controllers. Two versions answer a request alike if every host_digest that covers it is equal in both.
 */
#ifndef GWHOST_REQUEST_RESPONDER_H
#define GWHOST_REQUEST_RESPONDER_H

#include "base/digest.h"
#include "request/answer.h"
#include "request/cause_kind.h"
#include "request/explain_steps.h"
#include "request/unmodelled_path.h"

/* Where clients connect. SCHEME_HTTPS includes SCHEME_TLS. */
struct scheme_port {
    enum scheme scheme;
    uint16_t port;
};

/* A hash of one thing that affects the answers for the names that `hostname` covers, on one scheme and port. */
struct host_digest {
    struct hostname hostname;
    struct scheme_port scheme_port; /* SCHEME_BARE if the name only needs a class of its own */
    struct digest digest;
    bool unplanned; /* it serves the name, but gwhost-plan lists no records or certificates for it */
};

/* One match of a rule: the conditions that a request must meet. */
struct match_spec {
    enum path_type type;
    const char *path;        /* NULL if no rule matched */
    const char *description; /* shown instead of the type and path, or NULL. Fingerprinted */
    const char *method;
    struct conditions headers, parameters;
    struct flavour path_flavour, value_flavour;
    bool grpc;            /* its regex applies only to paths of two segments */
    bool rewrites;        /* it rewrites or redirects to another path */
    struct digest digest; /* of everything that decides its precedence and its answer */

    /* An unconditional match wins every request on its path over the matches of its listener with a lower tier. */
    bool unconditional;
    uint32_t listener_index; /* from 0 within a struct host_matches */
    uint64_t tier;           /* 0 if it is not known */
};

/* Everything that the answers for one hostname, scheme and port depend on. */
struct host_matches {
    VECTOR(struct match_spec) match_specs;
    struct digester context; /* receives everything other than the matches */
    uint32_t listener_count;
    bool http;                          /* some listener looks at paths */
    bool merges_slashes, keeps_slashes; /* some listener does; some listener does not */
    bool partial_order;                 /* a match that loses can still change which other match wins */
    bool plain_paths_only;              /* it normalises paths in ways that are not modelled, so others are not tried */
};

/* An answer, with the other facts that a comparison needs. */
struct reply {
    struct answer answer;
    const char *frontend;         /* the id of the Gateway or IngressClass; NULL for no-listener */
    const char *listener;         /* "listener NAME of ID", or NULL */
    const void *match;            /* the identity of the winning match, or NULL */
    struct match_spec match_spec; /* of that match, without its digest */
    bool controller_seen;         /* the input has the frontend's controller, which is optional */
    bool drops_query;             /* its redirect drops the query, unlike a Gateway's */
    bool terminates, certificate_seen;
    const char *certificate;          /* the Secret that it presents, or all candidates; or NULL */
    const struct filter_set *filters; /* or NULL */
    const char *guards;               /* its access controls, comma-separated; or NULL */
    const char *uncertainty;          /* why the real answer may differ, or NULL */
    request_path path;                /* empty unless a rule matches and the summary has `paths` */
    struct reply *ties;               /* of the Routes that would win if they were older, sorted by their ids */
    size_t tie_count;
    bool only_port_uncertain; /* that is only the number of a backend's port */
};

static inline bool reply_served(const struct reply *reply)
{
    return reply->answer.verdict == VERDICT_MATCH;
}

typedef VECTOR(struct reply) reply_vector;

/* The ways in which two replies to one request can differ. */
enum aspect {
    ASPECT_FRONTEND = 1 << 0,
    ASPECT_BACKENDS = 1 << 1,
    ASPECT_WEIGHTS = 1 << 2,
    ASPECT_REDIRECT = 1 << 3,
    ASPECT_PATH = 1 << 4,
    ASPECT_HOST = 1 << 5,
    ASPECT_CERTIFICATE = 1 << 6,
    ASPECT_FILTERS = 1 << 7,
    ASPECT_GUARDS = 1 << 8,
    ASPECT_STATUS = 1 << 9,
};

/* Why a Gateway answers differently from the Ingress that it replaces, and how to fix that. Zeroed if not known. */
struct migration_advice {
    enum cause_kind cause;
    const char *subject;      /* NULL for some kinds */
    struct position position; /* may have no origin */
    const char *fix, *yaml;   /* each may be NULL */
    bool general;             /* the controller does this on every host, so one row reports them all */
    const char *details[2];   /* see enum cause_kind */
};

/* An object's own spec, and the things elsewhere that affect it. */
enum digest_part {
    DIGEST_PART_OWN,
    DIGEST_PART_CERTIFICATES,
    DIGEST_PART_GUARDS,
    DIGEST_PART_CONTROLLER,
    DIGEST_PARTS
};

/* The state of an object or a listener in one version. */
struct object_state {
    bool present;
    struct digest digest_parts[DIGEST_PARTS];
    struct position position;
    const char *rejection;   /* why it is not accepted somewhere, or NULL */
    const char *uncertainty; /* why it may serve requests that it does not seem to, or NULL */
};

typedef VECTOR(struct host_digest) host_digest_vector;

/* What is known of a cluster before any request is tried. The owner frees the three vectors. */
struct routing_summary {
    const struct topology *topology; /* NULL if its Gateways are not compared */
    struct path_index *paths;        /* set by the owner, for all responders; NULL to compare only what is modelled */
    host_digest_vector host_digests;
    unknown_vector unknowns;
    diagnostic_vector broken_routes; /* a warning, with its `object_id`, for each Route that certainly fails */
};

struct responder {
    /* Appends to the summary. Strings last as long as the responder. */
    void (*summarize)(struct responder *self, struct routing_summary *summary);

    /* Adds the matches for the request's scheme, port and hostname. */
    void (*host_matches)(struct responder *self, struct arena *arena, const struct request *request,
                         struct host_matches *host_matches);

    /*
     * Appends a reply for each frontend that has a listener for the request. If none has, it may append a no-listener.
     */
    void (*ask)(struct responder *self, struct arena *arena, const struct request *request, bool with_detail,
                reply_vector *replies);

    /* Appends the steps that lead to its reply at a frontend, which may be NULL. */
    void (*trace)(struct responder *self, struct arena *arena, const struct request *request, const char *frontend,
                  step_vector *steps);

    struct object_state (*object_state)(struct responder *self, struct arena *arena, const char *id);

    void (*close)(struct responder *self);

    /* Compares its own reply at a frontend with a Gateway's. NULL in the responder for Gateways. */
    struct migration_advice (*advise)(struct responder *self, struct arena *arena, const struct request *request,
                                      const char *frontend, const struct reply *successor, unsigned aspects);
};

#endif
