/* A Helm chart in this repository: its default values, its dependencies, and what its templates may make. */
#ifndef GWHOST_REPOSITORY_HELM_LOCAL_CHART_H
#define GWHOST_REPOSITORY_HELM_LOCAL_CHART_H

#include "repository/evaluation_context.h"

struct chart_dependency {
    const struct node *written; /* in Chart.yaml; NULL for a subchart that is only in charts/ */
    const char *key;            /* of its values: its alias, or else its name */
    struct local_chart *chart;  /* NULL if it is remote or an archive */
    bool vendored;              /* it is in charts/ */
};

struct local_chart {
    struct file_entry *folder;
    struct parsed_file *file; /* Chart.yaml */
    const char *name;
    struct node defaults; /* with those of its dependencies */
    VECTOR(struct chart_dependency) dependencies;
    VECTOR(struct file_entry *) routing_templates; /* those that name Gateway API or Ingress */
    const struct chart_sources *sources;           /* once chart_sources_of has made them */
    uint32_t depth;                                /* of its dependencies; 0 while it is being read */
    bool library, has_templates;
    bool invalid;            /* Chart.yaml lacks the name or the version, so Helm refuses it */
    bool may_deploy;         /* its templates name Flux or Argo CD, or some cannot be read */
    bool tests_api_versions; /* its templates ask which APIs the cluster has */
    bool mentions_routing;   /* they have a word such as Route, which may be of another API */
    bool released;           /* a release uses it, perhaps as a dependency */
};

/* Reads the chart once. NULL if the folder has no Chart.yaml. It lives in the evaluation's arena. */
struct local_chart *local_chart_of(struct evaluation *evaluation, struct file_entry *folder);

/* Sets `released`, for its dependencies too. */
void local_chart_mark_released(struct local_chart *chart);

/* Whether the dependency is app-template, whose Routes are read from its values. */
bool dependency_is_app_template(const struct chart_dependency *dependency);

/* Evaluates `condition` and `tags` as Helm does. `tags` is that key of the top chart's values, or NULL. */
bool dependency_is_enabled(const struct chart_dependency *dependency, const struct node *values,
                           const struct node *tags);

/* What a chart and its enabled dependencies may make. */
struct chart_output {
    unsigned evidence; /* in the templates that are not switched off */
    bool gateways;     /* that includes a Gateway or a ListenerSet */
    bool routes_off;   /* its own templates name Gateway API, but only where they are switched off */
    bool templates;    /* there is some template to render */
    bool unread;       /* there is a dependency whose templates cannot be read */
    bool may_deploy, tests_api_versions;
    string_vector folders; /* the real paths of the chart and of its dependencies outside it */
};

/* With NULL for `values`, they are unknown, and nothing is switched off. `skipped` is read in another way, or NULL. */
struct chart_output local_chart_output(struct evaluation *evaluation, const struct local_chart *chart,
                                       const struct node *values, const char *skipped);

/*
 * The values without those of disabled dependencies, unless they are `uncertain`. Without `own`, only those that reach
 * a dependency are kept, and lists of extra objects if there is a template to print them.
 */
struct node local_chart_used_values(struct arena *arena, const struct local_chart *chart, const struct node *values,
                                    bool uncertain, bool own);

#endif
