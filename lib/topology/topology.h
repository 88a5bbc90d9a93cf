/* The accepted listeners of one cluster and the Routes attached to them. Every tool reads this result. */
#ifndef GWHOST_TOPOLOGY_TOPOLOGY_H
#define GWHOST_TOPOLOGY_TOPOLOGY_H

#include "controller/controller.h"
#include "manifest/gateway/gateway.h"
#include "manifest/gateway/route.h"
#include "name/suffix_index.h"
#include "topology/aux_objects.h"
#include "topology/object_inventory.h"
#include "topology/reason.h"
#include "yaml/outline.h"

enum status_mode { STATUS_AUTO, STATUS_IGNORE, STATUS_REQUIRE };

struct topology_options {
    enum status_mode status;
    enum controller_id controller;
    string_vector gateways; /* [NAMESPACE/]NAME; none for all */
    string_vector classes;
    bool keep_duplicates; /* see inventory_build */
    bool assume_gateways; /* if a ListenerSet's Gateway is not in the input, assume an empty one that allows it */
};

struct listener {
    const struct listener_spec *spec;
    struct parent *parent;
    struct port *port;                    /* NULL unless it is accepted and has hostnames */
    const struct listener *conflict;      /* the listener that it conflicts with, or NULL */
    const struct diagnostic *unsupported; /* why its controller refuses it, with the lint rule; or NULL */
    enum reason reason;
    uint16_t public_port; /* on which clients reach it */
    bool covers_other;    /* its hostname covers that of another listener on its port, which may shadow it */
    uint32_t number;      /* from 0 within the topology */
    uint32_t precedence;  /* its rank among the listeners of its proxy; 0 is the first */
    uint32_t attached_routes;
    uint32_t last_route; /* index plus 1 of the Route counted last, so that each counts once */
    uint32_t attachment_count;
    const struct attachment **attachments;
};

/* The accepted HTTP listeners, or the HTTPS and TLS ones, on one port of one Gateway or of merged ones. */
struct port {
    uint16_t number;
    bool secure;
    const struct parent *gateway;
    struct listener **listeners;
    struct suffix_index index; /* values index `listeners` */
};

/* A Gateway or a ListenerSet. */
struct parent {
    const struct listener_owner *owner;
    const struct topology *topology;
    struct parent *gateway;                    /* itself for a Gateway; NULL if a ListenerSet's is not in the input */
    const struct controller_quirks *quirks;    /* of the Gateway's controller */
    const struct gateway_class *gateway_class; /* of a Gateway, if it is in the input */
    struct listener *listeners;
    struct suffix_index index; /* of those with a valid hostname; values index `listeners` */
    struct listener **by_name; /* its listeners, sorted */
    enum reason reason;
    bool admitted; /* a Gateway, or a ListenerSet that its Gateway allows */
    bool selected; /* by --gateway and --gateway-class */
    bool has_bad_hostname;
    bool assumed;            /* a Gateway made up under assume_gateways; no parentRef finds it */
    struct parent *next_set; /* from a Gateway, the ListenerSets that name it, oldest first */
    struct port *ports;      /* of a Gateway, by number, with HTTP before HTTPS and TLS */
    size_t port_count;
};

struct attachment {
    struct hostname hostname; /* the intersected one; no text on a TCP or UDP listener */
    const struct route *route;
    const struct route_hostname *written; /* the most specific hostname of the Route that gives it */
    const struct parent_ref *ref;
    const struct listener *listener;
    const struct listener *shadowed_by;
};

/* The result of attaching a Route through one of its parentRefs. */
struct attach_attempt {
    const struct route *route;
    const struct parent_ref *ref;
    const struct parent *parent;               /* NULL if it is not found */
    const struct listener *listener;           /* the first at which it got to the latest step, or NULL */
    const struct listener *uncertain_listener; /* one that might allow the Route if its namespace's labels were known */
    enum reason reason;
    bool implicit;            /* through useDefaultGateways */
    bool depends_on_variable; /* some values of its variables would get it further */
};

/* A Route's ranges in the topology's vectors. */
struct route_result {
    const struct route *route;
    uint32_t first_attempt, attempt_count, first_attachment, attachment_count;
    bool filtered; /* some parentRef leads to a Gateway that is not selected */
};

/* What was not evaluated, in the arena. It has copies, because a tool forgets its diagnostics once it prints them. */
struct unknown_index {
    diagnostic_vector parts;           /* the records with evidence */
    struct suffix_index part_names;    /* values index `parts` */
    const struct diagnostic *anywhere; /* the first of them that may serve any name, or NULL */
    diagnostic_vector settings;        /* the first record for each object with a controller's settings, and port */
    struct suffix_index route_names;   /* of uncertain Routes; values index the topology's `routes` */
    const struct object *parent;       /* the first uncertain Gateway or ListenerSet, or NULL */
    bool any;                          /* false if no answer can be uncertain */
};

struct topology {
    const char *cluster; /* NULL if there is only the one, unnamed */
    const struct topology_options *options;
    const struct controller_quirks *controller_quirks; /* by controller */
    struct inventory inventory;
    struct aux_objects aux_objects;
    struct unknown_index unknowns;
    struct map parents_by_id;
    struct map parents_by_path;      /* see parent_definitions */
    VECTOR(struct parent *) parents; /* by name, then id */
    object_vector variable_parents;  /* those whose identity has a variable, left out or not; in the arena */
    size_t listener_count;
    VECTOR(struct route_result) routes; /* in input order, which must not affect any output */
    VECTOR(struct attach_attempt) attempts;
    VECTOR(struct attachment) attachments;
    size_t budget;                /* how many more attempts and attachments may be added */
    const struct route *too_many; /* the Route that used up the budget, after which none was attached; or NULL */
};

/* One topology for each named cluster, or a single one. */
struct fleet {
    struct topology *clusters;
    size_t count;
    bool named;
    bool separate;           /* the clusters of a repository, which each have a plan of their own */
    outline_vector outlines; /* as in struct load_result */
    size_t numbered;         /* the highest cluster number that an origin may have */
};

/* One cluster as a fleet of its own. */
static inline struct fleet fleet_of_one(const struct fleet *fleet, const struct topology *topology)
{
    return (struct fleet){&fleet->clusters[topology - fleet->clusters], 1, .named = fleet->named};
}

/* Whether a filter of the form [NAMESPACE/]NAME matches this object. */
bool filter_matches(const char *filter, const char *namespace, const char *name);

static inline const struct object *parent_object(const struct parent *parent)
{
    return &parent->owner->object;
}

static inline const struct object *listener_object(const struct listener *listener)
{
    return parent_object(listener->parent);
}

static inline const struct controller_quirks *listener_quirks(const struct listener *listener)
{
    return listener->parent->quirks;
}

/* The number of its certificateRefs; 0 if its controller ignores them. */
static inline size_t listener_certificate_count(const struct listener *listener)
{
    return has_quirk(listener_quirks(listener), IGNORES_CERTIFICATES) ? 0 : listener->spec->certificate_count;
}

/* Whether its controller refuses this kind of Route although the protocol allows it. */
static inline bool listener_refuses_kind(const struct listener *listener, enum kind kind)
{
    return kind == KIND_TCP_ROUTE && listener->spec->protocol == PROTOCOL_TLS &&
           has_quirk(listener_quirks(listener), NO_TCP_ROUTE_ON_TLS);
}

static inline struct position listener_position(const struct listener *listener, struct mark mark)
{
    return object_position(listener_object(listener), mark);
}

static inline const struct gateway *parent_gateway(const struct parent *parent)
{
    return (const struct gateway *)parent->gateway->owner;
}

static inline struct position attachment_position(const struct attachment *attachment)
{
    return object_position(&attachment->route->object, attachment->route->hostnames_unset ? attachment->ref->target.mark
                                                                                          : attachment->written->mark);
}

static inline const char *attachment_cluster(const struct attachment *attachment)
{
    return attachment->listener->parent->topology->cluster;
}

/* Whether the intersected hostname has a variable. */
bool attachment_has_variable(const struct attachment *attachment);

/* By the parent's id, the listener's name and the cluster. */
int listener_compare(const struct listener *a, const struct listener *b);

/* The most specific listener that covers the name, or NULL. */
const struct listener *port_choose(const struct port *port, struct hostname name);

#endif
