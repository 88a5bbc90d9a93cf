/* A Helm release of which only the values are known, and the parts from which its Routes are made. */
#ifndef GWHOST_REPOSITORY_HELM_RELEASE_H
#define GWHOST_REPOSITORY_HELM_RELEASE_H

#include "repository/helm/route_shapes.h"
#include "repository/resource.h"

/* The variable for a field that the values do not give. */
#define UNSTATED "$(" UNSTATED_VARIABLE ")"
#define UNSTATED_VARIABLE "unstated"

/* --set, --set-string and --set-file. */
enum set_option { SET_TYPED, SET_STRING, SET_FILE };

/* One of the layers of values that a release puts over the chart's defaults. */
struct values_layer {
    enum { LAYER_FILE, LAYER_INLINE, LAYER_PARAMETER, LAYER_UNAVAILABLE } type;
    struct file_entry *file; /* of LAYER_FILE and SET_FILE */
    const struct node *node; /* inline, a mapping or a string of YAML, whose mark says where; or a parameter's value */
    const char *path;        /* of a parameter, as for --set */
    enum set_option option;  /* of a parameter */
    const struct values_layer *earlier;
};

/* Whatever installs it sets the first two groups of fields. The functions of chart_values.h set the rest. */
struct release {
    const char *name;
    struct mark mark;               /* of what installs it */
    const struct node *annotations; /* of that too; or NULL */
    const char *namespace;          /* NULL if it is not known */
    const struct variable_use *uses;
    bool uncertain; /* some of its values are unknown */

    /* Each of these is NULL if it is not known, or if there is none. */
    const char *chart, *version; /* a name in `repository`, a path in it, or a whole oci:// URL */
    const char *repository;      /* a URL as written, which may have credentials; oci:// for a registry */
    bool in_git;                 /* `repository` is a git repository or a bucket, and `chart` a path in it */
    bool source_absent;          /* Flux is not known to have the source that it names */
    const struct node *settings; /* whatever else changes the output, such as postRenderers */

    struct file_entry *folder;         /* of a chart in this repository, or NULL */
    const struct values_layer *layers; /* the last one, which overrides the others; or NULL */
    struct node values;                /* the defaults of a local chart and all layers, merged */
    const char *subchart;              /* the key of the values for app-template, where that is a dependency; or NULL */
    bool routes_known, ingresses_known; /* the chart is known well enough to make all of these from its values */
    const struct diagnostic *record;    /* that it is not rendered, or NULL; see release_record */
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

#endif
