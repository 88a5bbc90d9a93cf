/* Service, and what may make Services that are not in the input. */
#ifndef GWHOST_MANIFEST_OTHER_SERVICE_H
#define GWHOST_MANIFEST_OTHER_SERVICE_H

#include "manifest/decode_fields.h"

struct service_port {
    uint16_t number, target;        /* `target` is 0 if it is given by name */
    const char *name, *target_name; /* or NULL */
    bool udp;
};

struct service {
    struct object object;
    const struct service_port *ports;
    size_t port_count;
    struct mark ports_mark;
    struct pairs selector;
    bool external_name, exposed; /* the second: a LoadBalancer or a NodePort */
    bool any_port;               /* it may serve ports that it does not list */
};

/* A KIND_CHART. Its namespace is that of what it makes, or empty for any. Its name is that of the release, or empty. */
struct chart {
    struct object object;
    bool routes_known;    /* it makes no Routes but those in the input */
    bool may_install_api; /* it may bring the CRDs of Gateway API */
};

/* A Service that cannot be read, or whose name is not known, comes back as a KIND_CHART. */
struct object *service_decode(struct decoder *decoder);

/* NULL for a release whose Routes, Services and ReferenceGrants are all in the input. */
struct object *chart_decode(struct decoder *decoder);

/* The port in a scalar, or 0. */
uint16_t port_of_node(const struct node *node);

#endif
