/* One source of an Argo CD Application, and what the code for each type of source shares. */
#ifndef GWHOST_REPOSITORY_ARGO_SOURCE_H
#define GWHOST_REPOSITORY_ARGO_SOURCE_H

#include "repository/kustomize/kustomization_file.h"

struct argo_source {
    struct evaluation *evaluation;
    const struct resource *application;
    const struct node *written;
    struct file_entry *folder; /* NULL for a source from elsewhere */
    struct file_entry *top;    /* what the path of `folder` is relative to */
    struct build *build;
};

/* The destination's cluster. NULL for the one that Argo CD runs in, and for a name with an unfilled template. */
const char *argo_destination(struct arena *arena, const struct resource *application);

/* The fix that has Argo CD itself render the Application. */
const char *argo_render_advice(struct arena *arena, const struct resource *application);

/* Gives a record the cluster of the Application's destination, and its namespace unless it has one. */
void argo_scope(struct arena *arena, const struct resource *application, struct unknown *unknown);

/* Records that a field of the source is not evaluated, and why. `key` is that field's key in its mapping. */
void argo_report_field(const struct argo_source *source, const struct node *key, const char *reason);

/*
 * Fills in the variables of Argo CD's build environment, such as $ARGOCD_APP_NAME. Those whose value the repository
 * does not state stay variables.
 */
struct node argo_expand_environment(const struct argo_source *source, struct node node);

/* The pattern with one star for each run of them, for the two of Argo CD's matchers that make no difference. */
const char *argo_single_stars(struct arena *arena, const char *pattern);

/* Each adds the objects of one type of source to its build. `mark` is the reference to the folder. */
void argo_build_chart(const struct argo_source *source);
void argo_build_kustomization(const struct argo_source *source, struct mark mark);
void argo_build_directory(const struct argo_source *source, struct mark mark);

/* Records a Jsonnet file of a directory source. */
void argo_report_jsonnet(const struct argo_source *source, struct file_entry *file, const char *path, struct mark mark);

#endif
