/* The parts of a release's values, or of an operator's object, that may affect routing. gwhost-diff compares these. */
#ifndef GWHOST_REPOSITORY_HELM_ROUTING_INPUTS_H
#define GWHOST_REPOSITORY_HELM_ROUTING_INPUTS_H

#include "repository/helm/chart_sources.h"
#include "repository/helm/release.h"

struct routing_inputs {
    /* Whoever makes the record sets these. */
    const struct chart_sources *sources; /* of a local chart, by topic; or NULL */
    bool templates_route;                /* its templates may print Routes with these values */
    bool templates_known;                /* all its templates could be read */
    bool infers;                         /* the mappings that name a parent are compared as inferred Routes */
    bool app_template_read;              /* the values of app-template are compared as its objects */

    /* routing_inputs_fill sets these. The texts are canonical, and never to be shown. */
    const char *values[SOURCE_TOPICS];
    string_vector hostnames; /* sorted; without those of inferred Routes */
    bool states_routing;     /* the values suggest routing in more than inferred Routes */
    struct mark mark;        /* of the release or the object */
};

/* The values of `release` may also be a list of alternatives. All results are in the arena. */
void routing_inputs_fill(struct routing_inputs *inputs, struct arena *arena, const struct release *release,
                         const char *chart_name);

#endif
