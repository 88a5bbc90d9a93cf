/* The templates of a local chart that may affect routing, and the values that they may read. No template is run. */
#ifndef GWHOST_REPOSITORY_HELM_CHART_SOURCES_H
#define GWHOST_REPOSITORY_HELM_CHART_SOURCES_H

#include "base/buffer.h"
#include "base/vector.h"

struct evaluation;
struct local_chart;

/* What a template may print. Routes include listeners, Ingresses, and the objects of Flux and Argo CD. */
enum chart_topic { CHART_ROUTES, CHART_POLICIES, CHART_SERVICES, CHART_TOPICS };

struct chart_sources {
    const char *text;    /* of the templates and their helpers; empty if there are none. CHART_ROUTES has all */
    string_vector reads; /* paths of values with dots, sorted; an empty one stands for all */
    string_vector files; /* the real paths of other files and folders that they may read */
};

/* One for each topic, with the chart's dependencies. It is made once, in the evaluation's arena. */
const struct chart_sources *chart_sources_of(struct evaluation *evaluation, struct local_chart *chart);

/* Appends the paths of the values that template text may read, each after `prefix`. */
void template_add_reads(struct arena *arena, string_vector *reads, const char *text, const char *prefix);

/* Appends source text without its empty lines, its lines of comment, and the comments of Go templates. */
void source_add_without_comments(struct buffer *out, const char *text);

#endif
