/* Ingress and IngressClass, of networking.k8s.io/v1. */
#ifndef GWHOST_MANIFEST_INGRESS_INGRESS_H
#define GWHOST_MANIFEST_INGRESS_INGRESS_H

#include "manifest/ingress/nginx_annotations.h"

enum ingress_path_type { INGRESS_PREFIX, INGRESS_EXACT, INGRESS_SPECIFIC };

struct ingress_backend {
    struct reference target; /* without a name if there is none */
    const char *port_name;   /* or NULL */
    uint16_t port;           /* 0 if it is given by name, or is not known */
    bool resource;           /* it is not a Service */
};

struct ingress_path {
    const char *path; /* "/" for an empty one */
    enum ingress_path_type type;
    struct mark mark;
    struct ingress_backend backend;
};

struct ingress_rule {
    struct hostname host; /* "*" if unset */
    struct mark mark;
    const struct ingress_path *paths;
    size_t path_count;
};

struct ingress_tls {
    struct hostnames hosts;
    struct reference secret; /* without a name if there is none */
};

/* One that is left out has no rules. */
struct ingress {
    struct object object;
    const char *class_name; /* or NULL */
    struct ingress_backend default_backend;
    const struct ingress_rule *rules;
    const struct ingress_tls *tls;
    size_t rule_count, tls_count;
    string_vector names;     /* of one that is left out: the hosts as they are written */
    string_vector addresses; /* from its status */
    struct nginx_annotations nginx;
    const char *canonical; /* of its spec and annotations, under read_options.compare; never to be shown */
};

struct ingress_class {
    struct object object;
    const char *controller;
    bool is_default;
};

struct object *ingress_decode(struct decoder *decoder);
struct object *ingress_class_decode(struct decoder *decoder);

#endif
