/* Quirks: the ways in which Gateway controllers differ from the specification. One table lists all, with sources. */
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

/* quirk_effects has the meaning of each. */
enum quirk {
    USES_RE2,
    USES_PCRE,
    PATH_ANCHORED_AT_START,
    PATH_UNANCHORED,
    VALUES_UNANCHORED,
    BAD_REGEX_DROPS_RULE,
    LONGER_REGEX_FIRST,
    PREFIX_BEFORE_REGEX,
    WHOLE_PREFIX_IS_EXACT,
    METHOD_IS_HEADER,
    PRIORITY_IS_SUM,
    MERGES_SLASHES,
    NO_FALLBACK,

    FIRST_LISTENER_WINS,
    FIRST_TCP_UDP_WINS,
    ONLY_IDENTICAL_CONFLICT,
    HOSTNAME_SEPARATES_PROTOCOLS,
    OVERLAP_CONFLICTS,
    OVERLAP_IS_PROTOCOL_CONFLICT,
    OVERLAP_SINCE,
    UDP_CONFLICTS,
    NO_HOSTNAME_NO_CONFLICT,
    MERGES_GATEWAYS,

    NO_UDP,
    ALB_OR_NLB_PROTOCOLS,
    NO_TCP_ROUTE_ON_TLS,
    OWN_PROTOCOLS,
    RESERVED_PORTS,
    METRICS_PORT,
    ENTRY_POINTS,
    NEEDS_TLS,
    NEEDS_CERTIFICATE,
    CERTIFICATES_MAX,
    NEEDS_ALL_CERTIFICATES,
    CERTIFICATE_MAP,
    IGNORES_CERTIFICATES,
    IGNORES_CLIENT_VALIDATION,
    NO_EXTERNAL_NAME,
    QUIRK_COUNT
};

struct quirk_row {
    enum controller_id controller;
    enum quirk quirk;
    const char *source; /* a file and function at the controller's `version`, or some other place */
    const char *value;  /* the ports, names or limit that the quirk is about, with commas; or NULL */
};

struct controller {
    const char *name; /* for --controller */
    const char *title;
    const char *version;          /* the repository and commit that were read */
    const char *controller_names; /* with commas */
    const char *class_names;      /* that it or its chart creates */
};

/* By id. Ends with an entry that has no name. */
extern const struct controller gateway_controllers[CONTROLLER_COUNT + 1];

/* By controller. Ends with a row that has no source. */
extern const struct quirk_row quirk_rows[];

/* By quirk: a sentence that describes it. */
extern const char *const quirk_effects[QUIRK_COUNT];

/* One controller's rows, indexed by quirk. */
struct controller_quirks {
    const struct controller *controller;
    const struct quirk_row *rows[QUIRK_COUNT];
};

void controller_quirks_init(struct controller_quirks *quirks, enum controller_id id);

/* By the controllerName, or if that is NULL, by the name of the class. CONTROLLER_SPEC for any other. */
enum controller_id controller_recognise(const char *controller_name, const char *class_name);

static inline bool has_quirk(const struct controller_quirks *quirks, enum quirk quirk)
{
    return quirks->rows[quirk] != NULL;
}

/* Whether the controller has that quirk, and its value lists the word. */
bool quirk_lists(const struct controller_quirks *quirks, enum quirk quirk, const char *word);

static inline bool quirks_is_spec(const struct controller_quirks *quirks)
{
    return quirks->controller == &gateway_controllers[CONTROLLER_SPEC];
}

#endif
