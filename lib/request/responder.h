/*
 * Whatever takes requests in one cluster, as a comparison needs to know it: what it answers, and what its answers can
 * depend on. Two versions answer a request alike if they agree in every offer that covers it.
 */
#ifndef GWHOST_REQUEST_RESPONDER_H
#define GWHOST_REQUEST_RESPONDER_H

#include "base/digest.h"
#include "request/answer.h"
#include "request/cause_kind.h"
#include "request/explain_steps.h"

/* Where clients connect. SCHEME_HTTPS stands for SCHEME_TLS too. */
struct scheme_port {
    enum scheme scheme;
    uint16_t port;
};

/* Something that bears on the answers at a door for the names that a hostname covers. */
struct host_digest {
    struct hostname hostname;
    struct scheme_port
        scheme_port; /* SCHEME_BARE for a name that is only told apart from others, as by a certificate */
    struct digest digest;
    bool unplanned; /* it serves the name, but no plan has its records and certificates */
};

/* What a rule asks of a request. */
struct match_spec {
    enum path_type type;
    const char *path;        /* NULL where no rule took the request */
    const char *description; /* for people, if the type and the path would not do; or NULL */
    const char *method;
    struct conditions headers, parameters;
    struct flavour path_flavour, value_flavour;
    bool grpc;            /* its expression counts only for a path of two segments, as in gRPC */
    bool rewrites;        /* its answer has a path other than the request's */
    struct digest digest; /* of all that decides its rank and its answer */

    /* A sure demand takes every request on its path before those of its lane that have a lower tier. */
    bool unconditional;
    uint32_t listener_index; /* from 0 within a prospect */
    uint64_t tier;           /* 0 if it is not known */
};

/* All that the answers for one name at one door depend on. */
struct host_matches {
    VECTOR(struct match_spec) match_specs;
    struct digester context; /* gets what counts beside the demands */
    uint32_t listener_count;
    bool http;                          /* some listener looks at paths */
    bool merges_slashes, keeps_slashes; /* some does; some does not */
    bool partial_order;                 /* a demand that loses can still change which other wins */
    bool plain_paths_only; /* it resolves paths in ways that are not modelled, so only plain ones can be compared */
};

/* An answer with what else a comparison heeds. */
struct reply {
    struct answer answer;
    const char *frontend;         /* the id of what takes it, such as a Gateway; NULL for no-listener */
    const char *listener;         /* the subject that stands for its listener, or NULL */
    const void *match;            /* the same for all requests that one match takes, or NULL */
    struct match_spec match_spec; /* of that match, without its digest */
    bool controller_seen;         /* the input shows what runs the place, though it need not */
    bool drops_query;             /* its redirect does, unlike a Gateway's */
    bool terminates, certificate_seen;
    const char *certificate;          /* the Secret that it presents, or all that it may; or NULL */
    const struct filter_set *filters; /* or NULL */
    const char *guards;               /* what else lets only some clients through, with commas; or NULL */
    const char *uncertainty;          /* why the true answer may be another, or NULL */
};

static inline bool reply_served(const struct reply *reply)
{
    return reply->answer.verdict == VERDICT_MATCH;
}

typedef VECTOR(struct reply) reply_vector;

/* In what two replies to one request differ. */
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

/* Why a Gateway answers otherwise than what it takes over from, and how to mend that. Zeroed, nothing is known. */
struct migration_advice {
    enum cause_kind cause;
    const char *subject;      /* NULL for some kinds */
    struct position position; /* may have no origin */
    const char *fix, *yaml;   /* each may be NULL; the second is YAML */
    bool general;             /* it is the same difference on every host that has it */
    const char *details[2];   /* see enum cause_kind */
};

/* What a subject says itself, and what bears on it from elsewhere. */
enum digest_part {
    DIGEST_PART_OWN,
    DIGEST_PART_CERTIFICATES,
    DIGEST_PART_GUARDS,
    DIGEST_PART_CONTROLLER,
    DIGEST_PARTS
};

/* How a subject stands: an object by its id, or a listener. */
struct object_state {
    bool present;
    struct digest digest_parts[DIGEST_PARTS];
    struct position position;
    const char *rejection;   /* why it is not accepted somewhere, or NULL */
    const char *uncertainty; /* why it may take requests that it seems not to, or NULL */
};

typedef VECTOR(struct host_digest) host_digest_vector;

/* What responders say of a cluster before any request is tried. The owner frees the three vectors. */
struct routing_summary {
    host_digest_vector host_digests;
    unknown_vector unknowns;
    diagnostic_vector broken_routes; /* a warning, with its `object_id`, for each Route that certainly fails */
};

struct responder {
    /* Appends to the summary. Strings last as long as the responder. */
    void (*summarize)(struct responder *self, struct routing_summary *summary);

    /* Adds to the prospect of a request's scheme, port and name. */
    void (*host_matches)(struct responder *self, struct arena *arena, const struct request *request,
                         struct host_matches *host_matches);

    /* Appends one reply for each place that has a listener for the request. With none, it may append a no-listener. */
    void (*ask)(struct responder *self, struct arena *arena, const struct request *request, bool with_detail,
                reply_vector *replies);

    /* Appends the steps to its reply at a place, which may be NULL. */
    void (*trace)(struct responder *self, struct arena *arena, const struct request *request, const char *frontend,
                  step_vector *steps);

    struct object_state (*object_state)(struct responder *self, struct arena *arena, const char *id);

    void (*close)(struct responder *self);

    /* For its own reply at a place, and that of a Gateway. NULL for the Gateways themselves. */
    struct migration_advice (*advise)(struct responder *self, struct arena *arena, const struct request *request,
                                      const char *frontend, const struct reply *successor, unsigned aspects);
};

#endif
