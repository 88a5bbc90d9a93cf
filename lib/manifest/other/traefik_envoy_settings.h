/* The settings of a controller that the input may show: Traefik's entry points, and Envoy Gateway's EnvoyProxy. */
#ifndef GWHOST_MANIFEST_OTHER_TRAEFIK_ENVOY_SETTINGS_H
#define GWHOST_MANIFEST_OTHER_TRAEFIK_ENVOY_SETTINGS_H

#include "manifest/decode_fields.h"
#include "yaml/field_table.h"

struct traefik_entry {
    const char *name;
    const char *port_name; /* of the container's port with that number, or NULL */
    struct mark mark;
    uint16_t port;
    uint16_t exposed; /* by the chart's Service or as a hostPort; 0 if that is not known */
    bool udp, tls;
};

/* A workload that runs Traefik, or a release of its chart. */
struct traefik {
    struct object object;
    const struct traefik_entry *entries;
    size_t entry_count;
    struct pairs labels; /* of its Pods */
    bool incomplete;     /* it may have further entry points */
};

struct envoy_proxy {
    struct object object;
    struct mark merge_mark; /* line 0 unless mergeGateways is true */
};

extern const struct field_table traefik_flags, envoy_proxy_fields;

/* Both return NULL if it is not Traefik, or is one that serves no Gateways. */
struct object *traefik_workload_decode(struct decoder *decoder);
struct object *traefik_chart_decode(struct decoder *decoder);

struct object *envoy_proxy_decode(struct decoder *decoder);

#endif
