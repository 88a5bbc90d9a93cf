/* Where controllers depart from the specification. One table has every departure, with its source. */
#ifndef GWHOST_CONTROLLER_CONTROLLER_H
#define GWHOST_CONTROLLER_CONTROLLER_H

#include <stdbool.h>
#include <stddef.h>

enum controller_id {
    CONTROLLER_AUTO, /* only as an option */
    CONTROLLER_SPEC,
    CONTROLLER_ENVOY_GATEWAY,
    CONTROLLER_ISTIO,
    CONTROLLER_CILIUM,
    CONTROLLER_TRAEFIK,
    CONTROLLER_NGINX,
    CONTROLLER_KGATEWAY,
    CONTROLLER_KONG,
    CONTROLLER_GKE,
    CONTROLLER_AWS,
    CONTROLLER_COUNT
};

/* departure_effects has the meaning of each. */
enum departure {
    USES_RE2,
    USES_PCRE,
    PATH_ANCHORED_AT_START,
    PATH_UNANCHORED,
    VALUES_UNANCHORED,
    BAD_EXPRESSION_DROPS_RULE,
    LONGER_EXPRESSION_FIRST,
    PREFIX_BEFORE_EXPRESSION,
    WHOLE_PREFIX_IS_EXACT,
    METHOD_IS_HEADER,
    PRIORITY_IS_SUM,
    MERGES_SLASHES,
    NO_FALLBACK,

    FIRST_LISTENER_WINS,
    FIRST_STREAM_WINS,
    ONLY_REPEATS_CONFLICT,
    HOSTNAME_SEPARATES_PROTOCOLS,
    OVERLAP_CONFLICTS,
    OVERLAP_IS_OF_PROTOCOLS,
    OVERLAP_SINCE,
    UDP_CONFLICTS,
    UNNAMED_NEVER_CONFLICT,
    MERGES_GATEWAYS,

    NO_UDP,
    ONE_LAYER,
    NO_TCP_ROUTE_ON_TLS,
    OWN_PROTOCOLS,
    RESERVED_PORTS,
    METRICS_PORT,
    ENTRY_POINTS,
    NEEDS_TLS,
    NEEDS_CERTIFICATE,
    CERTIFICATES_MOST,
    EVERY_CERTIFICATE_COUNTS,
    CERTIFICATE_MAP,
    IGNORES_CERTIFICATES,
    IGNORES_CLIENT_VALIDATION,
    NO_EXTERNAL_NAME,
    DEPARTURE_COUNT
};

struct departure_row {
    enum controller_id controller;
    enum departure departure;
    const char *source; /* a file and function at the controller's `version`, unless it names its own place */
    const char *value;  /* what the effect refers to, with commas; or NULL */
};

struct controller {
    const char *name; /* for --controller */
    const char *title;
    const char *version;          /* the repository and commit that were read */
    const char *controller_names; /* with commas */
    const char *class_names;      /* that it or its chart creates */
};

/* By id. Ends with an entry that has no name. */
extern const struct controller controllers[CONTROLLER_COUNT + 1];

/* By controller. Ends with a row that has no source. */
extern const struct departure_row departure_rows[];

/* By departure: a sentence for people. */
extern const char *const departure_effects[DEPARTURE_COUNT];

/* One controller's rows, ready to be asked. */
struct conduct {
    const struct controller *controller;
    const struct departure_row *rows[DEPARTURE_COUNT];
};

void conduct_start(struct conduct *conduct, enum controller_id id);

/* By the controllerName, or if that is NULL, by the name of the class. CONTROLLER_SPEC for any other. */
enum controller_id controller_recognise(const char *controller_name, const char *class_name);

static inline bool departs(const struct conduct *conduct, enum departure departure)
{
    return conduct->rows[departure] != NULL;
}

/* Whether the controller has that departure, and its value lists the word. */
bool departure_lists(const struct conduct *conduct, enum departure departure, const char *word);

static inline bool conduct_is_spec(const struct conduct *conduct)
{
    return conduct->controller == &controllers[CONTROLLER_SPEC];
}

#endif
