/* What the files that evaluate app-template share: one release's values, its items and their names. */
#ifndef GWHOST_REPOSITORY_HELM_APP_TEMPLATE_CHART_H
#define GWHOST_REPOSITORY_HELM_APP_TEMPLATE_CHART_H

#include "repository/helm/release.h"

enum { VERSION_PART_MAX = 999 };

#define CHART_VERSION(major, minor, patch) (((major)*1000U + (minor)) * 1000U + (patch))

/* The last release without names of ports and rules in a Route, namespaceOverride, or a parent's default namespace. */
#define VERSION_4_1_1 CHART_VERSION(4, 1, 1)

enum { NEWEST_MAJOR_COMPARED = 5 };

/* The keys of the enabled items of a mapping such as `route` or `ports`. A key is followed by its values. */
typedef VECTOR(const struct node *) item_vector;

struct app_template {
    struct evaluation *evaluation;
    struct arena *arena;
    const struct release *release;
    const struct node *values;
    unsigned oldest, newest; /* the versions that the release allows; objects are as the newest makes them */
    const char *name, *full_name;
    item_vector routes, services, ingresses, controllers;
    resource_vector *objects;
    struct stated_routing *stated; /* has the command that renders it; made for the first record */
    bool uncertain;                /* something that is not evaluated may change any object */
    bool incomplete;               /* it may make more objects, or under other names */
};

/* Needs the fields up to `newest`. Sets the names and the items, and `uncertain` if a variable may disable an item. */
void app_template_index(struct app_template *chart);

item_vector app_template_items(struct app_template *chart, const struct node *mapping);

/* The text of a field, with the release's name and namespace filled in; NULL if it is absent or empty. */
const char *app_template_text(const struct app_template *chart, const struct node *mapping, const char *key);

/* The name of the object for `key`, which is one of `items`. */
const char *app_template_name(const struct app_template *chart, const struct node *key, const item_vector *items);

/*
 * The item of values[section] that the field `field` of `reference` names; `items` are the enabled ones. Without that
 * field, it is the only item. Otherwise it reports the failure and returns NULL.
 */
const struct node *app_template_find(const struct app_template *chart, const struct node *reference, const char *field,
                                     const char *section, const item_vector *items);

/*
 * Reports values that the chart or the API server rejects, unless unknown values may correct them, or the release
 * routes no request that the tool looks at.
 */
PRINTF_LIKE(4, 5)
void app_template_fail(const struct app_template *chart, struct mark mark, const char *fix, const char *format, ...);

/* Adds an object in the release's namespace, for the item `key`. The result is valid until the next one is added. */
struct resource *app_template_add(struct app_template *chart, const char *api_version, const char *kind,
                                  const char *name, const struct node *key, struct node spec);

/* app_template_fields.c: records of what is not evaluated. */
void app_template_record_values(struct app_template *chart);
void app_template_record_templates(struct app_template *chart, struct resource *object, const struct node *key);

/* app_template_service.c */
void app_template_check_services(struct app_template *chart);
void app_template_add_services(struct app_template *chart);

/*
 * The number for a backend's `port`, which may be a name, or NULL for the primary port. `service` is the key of its
 * Service, or NULL. Returns NULL if there is no such port.
 */
const struct node *app_template_port(struct app_template *chart, const struct node *service, const struct node *port);

bool app_template_port_is_name(const struct node *port);

/* app_template_route.c and app_template_ingress.c */
void app_template_add_routes(struct app_template *chart);
void app_template_add_ingresses(struct app_template *chart);

#endif
