/* A report as nodes and edges, for Graphviz and Mermaid. */
#ifndef GWHOST_OUTPUT_INTERSECT_GRAPH_H
#define GWHOST_OUTPUT_INTERSECT_GRAPH_H

#include "topology/attachment_report.h"

enum graph_role { GRAPH_PARENT, GRAPH_LISTENER, GRAPH_HOSTNAME, GRAPH_ROUTE };

struct graph_node {
    enum graph_role role;
    const char *title;
    const char *detail; /* a second line, or NULL */
    bool refused;
};

struct graph_edge {
    size_t from, to;    /* indexes of nodes */
    const char *reason; /* why the edge is refused, or NULL */
};

struct graph {
    VECTOR(struct graph_node) nodes;
    VECTOR(struct graph_edge) edges;
};

/* All of it is in the arena. */
struct graph graph_build(const struct report *report, struct arena *arena);

#endif
