/* The settings of ingress-nginx, from its ConfigMap, the arguments of its workload, or its chart's values. */
#ifndef GWHOST_MANIFEST_INGRESS_NGINX_SETTINGS_H
#define GWHOST_MANIFEST_INGRESS_NGINX_SETTINGS_H

#include "manifest/reference.h"
#include "yaml/field_table.h"

struct nginx_settings {
    struct object object;
    struct pairs config; /* of a ConfigMap or a chart: the keys that affect an answer */

    /* The rest is of a workload or a chart. */
    const char *class_name;                /* NULL for a ConfigMap */
    const char *config_map;                /* the name of its ConfigMap, or NULL */
    struct reference certificate, backend; /* the default ones; each may be without a name */
    bool passthrough;
    bool classless;  /* it serves the Ingresses that name no class */
    bool incomplete; /* it may have settings that are not seen */
};

extern const struct field_table nginx_flags;

/* Whether a key of the ConfigMap restricts access; and whether it changes requests or responses in another way. */
bool nginx_setting_guards(const char *key);
bool nginx_setting_filters(const char *key);

/* Each returns NULL if the object is not of ingress-nginx. */
struct object *nginx_config_decode(struct decoder *decoder);
struct object *nginx_workload_decode(struct decoder *decoder);
struct object *nginx_chart_decode(struct decoder *decoder);

#endif
