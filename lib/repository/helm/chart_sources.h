/* The templates of a local chart that may affect routing, and the values that they may read. No template is run. */
#ifndef GWHOST_REPOSITORY_HELM_CHART_SOURCES_H
#define GWHOST_REPOSITORY_HELM_CHART_SOURCES_H

#include "base/vector.h"
#include "repository/compared_text.h"

struct evaluation;
struct local_chart;

struct chart_sources {
    const char *text;    /* of the templates and their helpers; empty if there are none. SOURCE_ROUTES has all */
    string_vector reads; /* paths of values with dots, sorted; an empty one stands for all */
    string_vector files; /* the real paths of other files and folders that they may read */
};

/* One for each topic, with the chart's dependencies. It is made once, in the evaluation's arena. */
const struct chart_sources *chart_sources_of(struct evaluation *evaluation, struct local_chart *chart);

/* Appends the paths of the values that template text may read, each after `prefix`. */
void template_add_reads(struct arena *arena, string_vector *reads, const char *text, const char *prefix);

#endif
