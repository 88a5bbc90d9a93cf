/* Routes a request through the Gateways: listener, SNI, Host, then Route and rule. */
#ifndef GWHOST_REQUEST_ROUTER_H
#define GWHOST_REQUEST_ROUTER_H

#include "cert/listener_certificates.h"
#include "request/route_index.h"
#include "topology/backend_refs.h"

enum routing_verdict {
    VERDICT_MATCH,
    VERDICT_NO_LISTENER,
    VERDICT_NO_ROUTE,
    VERDICT_SNI_MISMATCH,
    VERDICT_CERT_MISMATCH,
    VERDICT_MISDIRECTED,
    VERDICT_INVALID,
    VERDICT_BACKEND_ERROR,
    VERDICT_UNDECIDED, /* only from a responder, never from the router */
};

/* By verdict; ends with NULL. */
extern const char *const verdict_names[];

enum sni_mode { SNI_RFC2818, SNI_SUFFIX };

/* The outcome of a request at one port of one Gateway. */
struct routing_result {
    enum routing_verdict verdict;
    enum tristate sni_match, host_match;   /* unknown where it was not tested */
    const struct listener *listener;       /* NULL for no-listener and invalid */
    const struct listener *other;          /* for misdirected, the one that Host would choose */
    const struct certificate *certificate; /* the one that decided the SNI, or NULL */
    const char *hostname;                  /* the intersected hostname that matched, or NULL */
    const char *path;                      /* as the proxy matches it; NULL if the path was not used */
    struct candidate chosen;               /* for match or backend-error; `rule` is NULL if it is ambiguous */
};

typedef VECTOR(struct routing_result) routing_result_vector;

struct router_cluster {
    struct certificate_store store;
    const struct route_index **indexes; /* by listener number; built when first needed */
};

/* An accepted listener of TCP or UDP. Of its Routes, the oldest gets every connection. */
struct stream_listener {
    const struct listener *listener;
    const struct attachment *oldest; /* or NULL */
};

struct router {
    const struct fleet *fleet;
    struct arena *arena;
    enum sni_mode sni_mode;
    bool no_isolation;
    struct matcher matcher;
    struct router_cluster *clusters;
    VECTOR(const struct listener *) listeners; /* all that have a valid hostname, accepted or not */
    VECTOR(struct stream_listener) streams;    /* by public port */
    struct suffix_index accepted[2], rejected; /* plain, secure, and the rest; values index `listeners` */
    struct map by_port[2];                     /* `accepted` split by port; built when first needed */
};

/* The fleet must have been read with its rules. Set `sni_mode` and `no_isolation` afterwards. */
void router_start(struct router *router, const struct fleet *fleet, struct arena *arena,
                  diagnostic_vector *diagnostics);
void router_free(struct router *router);

/* Appends one result for each Gateway and port that has a listener for the request, in order, or one no-listener. */
void router_resolve(struct router *router, const struct request *request, routing_result_vector *results);

/* Appends the result that the request would have for each Route that may be older than the chosen one, by their ids. */
void router_ties(struct router *router, const struct request *request, const struct routing_result *result,
                 routing_result_vector *ties);

/* For an accepted listener with hostnames. */
const struct route_index *router_routes(struct router *router, const struct listener *listener);

struct certificate_store *router_store(struct router *router, const struct topology *topology);

/* The name by which a listener is chosen: the SNI on a TLS port, else the Host. */
static inline struct hostname request_name(const struct request *request, bool secure)
{
    return secure ? request->sni.name : request->host.name;
}

/* Whether the request's scheme and port lead to a listener like this one. */
bool request_reaches(const struct request *request, const struct listener *listener);

/* Whether its proxy merges repeated slashes in a path. */
bool listener_merges_slashes(const struct listener *listener);

/* The request as the result's proxy sees it. */
static inline struct request routing_request(const struct routing_result *result, const struct request *request)
{
    struct request seen = *request;
    seen.path = result->path ? result->path : request->path;
    return seen;
}

/* The state of a backend of the chosen Route. A failure that rests on an assumption counts as unknown. */
enum backend_state routing_backend_state(const struct routing_result *result, const struct backend *backend);

/* Whether an intersected hostname matches an SNI when no certificate is known. */
bool sni_matches(enum sni_mode mode, struct hostname intersected, struct hostname sni);

#endif
