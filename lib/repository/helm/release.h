/* A Helm release of which only the values are known, and the parts from which its Routes are made. */
#ifndef GWHOST_REPOSITORY_HELM_RELEASE_H
#define GWHOST_REPOSITORY_HELM_RELEASE_H

#include "repository/resource.h"

/* The variable for a field that the values do not give. */
#define UNSTATED "$(" UNSTATED_VARIABLE ")"
#define UNSTATED_VARIABLE "unstated"

struct release {
    const char *name;
    struct mark mark;            /* of what installs it */
    const char *namespace;       /* NULL if it is not known */
    const char *chart, *version; /* likewise */
    struct node values;
    const char *subchart; /* the key of the values for app-template, where that is a dependency; or NULL */
    const struct variable_use *uses;
    bool uncertain;                     /* some of its values are unknown */
    bool routes_known, ingresses_known; /* the chart is known well enough to make all of these from its values */
};

/*
 * The release as a KIND_CHART, which points to it. Its root has the parts that Kustomize and variables may still
 * change: the name, the namespace, the chart and the values.
 */
struct resource release_resource(struct evaluation *evaluation, const struct release *release);

/* A copy of `release`, which may be NULL, with those parts taken from such a root. */
struct release release_updated(const struct release *release, const struct node *root);

/* A copy with {{ .Release.Name }} and {{ .Release.Namespace }} filled in. Other template text stays. */
struct node release_expand(struct evaluation *evaluation, const struct release *release, const struct node *node);

/* The fields of a parentRef that are set, in a mapping of values. */
struct node release_parent(struct arena *arena, const struct node *written);

/* A Route of the release. `values` has its labels and annotations; findings about it point at `mark`. */
struct resource release_route(struct evaluation *evaluation, const struct release *release, const char *kind,
                              const char *name, struct mark mark, const struct node *values, struct node spec);

/* False only if `enabled` is present, with a value that is false in a Go template. */
bool values_enabled(const struct node *mapping);

#endif
