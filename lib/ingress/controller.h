/* The Ingresses of one cluster, grouped by the controller that serves them. */
#ifndef GWHOST_INGRESS_CONTROLLER_H
#define GWHOST_INGRESS_CONTROLLER_H

#include "manifest/ingress/ingress.h"
#include "manifest/ingress/nginx_settings.h"
#include "topology/topology.h"

enum ingress_dialect { INGRESS_AUTO, INGRESS_SPEC, INGRESS_NGINX };

/* By dialect; ends with NULL. */
extern const char *const ingress_dialect_names[];

struct ingress_options {
    enum ingress_dialect dialect;
    string_vector classes; /* the only ones to use; empty for all */
};

typedef VECTOR(const struct ingress *) ingress_vector;

/* One class, and so one controller with one address. */
struct ingress_controller {
    const char *id; /* IngressClass/NAME */
    const struct topology *topology;
    bool nginx;
    ingress_vector ingresses;           /* in the order in which the controller processes them */
    const struct nginx_settings *flags; /* NULL if they are not known */
    struct pairs config;
    struct filter_set filters; /* from `config`; the text includes its guards. Each part may be NULL */
    bool seen;                 /* its IngressClass or its controller is in the input */
    const char *uncertainty;   /* why any of its answers may be wrong, or NULL */
};

typedef VECTOR(struct ingress_controller) ingress_controller_vector;

/* Sorted by id. Everything is in the arena. */
ingress_controller_vector ingress_controllers_find(const struct topology *topology,
                                                   const struct ingress_options *options, struct arena *arena,
                                                   diagnostic_vector *diagnostics);

/* Appends the class of each Ingress, whatever the options keep. The vector is in the arena. */
void ingress_classes_list(const struct topology *topology, struct arena *arena, string_vector *classes);

/* The last definition of each Ingress, including those left out for a mistake. In the arena. */
ingress_vector ingresses_of(const struct topology *topology, struct arena *arena);

/* A value of its ConfigMap, or NULL. */
const char *controller_setting(const struct ingress_controller *controller, const char *key);

/* The nginx annotations of an Ingress; empty unless the controller is ingress-nginx. */
const struct nginx_annotations *ingress_annotations(const struct ingress_controller *controller,
                                                    const struct ingress *ingress);

#endif
