#include "output/intersect/formats.h"
#include "output/intersect/graph.h"

#define REFUSED_COLOR "\"#c62828\""

/* Graphviz reads backslash sequences and character entities inside quotes. */
static const char *dot_escape(char byte)
{
    return byte == '"' ? "\\\"" : byte == '\\' ? "\\\\" : byte == '&' ? "&amp;" : NULL;
}

void intersect_write_dot(struct writer *writer, const struct report *report, struct arena *arena)
{
    static const char *const attributes[] = {
        [GRAPH_PARENT] = "shape=box, fillcolor=\"#dbe9f6\"",
        [GRAPH_LISTENER] = "shape=box, fillcolor=\"#eeeeee\"",
        [GRAPH_HOSTNAME] = "shape=ellipse, fillcolor=\"#dff0d8\"",
        [GRAPH_ROUTE] = "shape=note, fillcolor=\"#fff8dc\"",
    };
    struct graph graph = graph_build(report, arena);
    FILE *stream = writer->stream;
    fputs("digraph gwhost {\n    rankdir=LR;\n    node [fontname=\"Helvetica\", fontsize=11, style=filled];\n"
          "    edge [fontname=\"Helvetica\", fontsize=10];\n",
          stream);
    for (size_t i = 0; i < graph.nodes.count; i++) {
        const struct graph_node *node = &graph.nodes.items[i];
        fprintf(stream, "    n%zu [label=\"", i);
        writer_quoted(writer, node->title, dot_escape);
        if (node->detail) {
            fputs("\\n", stream);
            writer_quoted(writer, node->detail, dot_escape);
        }
        fprintf(stream, "\", %s%s];\n", attributes[node->role],
                node->refused ? ", style=\"filled,dashed\", color=" REFUSED_COLOR : "");
    }
    for (size_t i = 0; i < graph.edges.count; i++) {
        const struct graph_edge *edge = &graph.edges.items[i];
        fprintf(stream, "    n%zu -> n%zu", edge->from, edge->to);
        if (edge->reason)
            fprintf(stream, " [label=\"%s\", style=dashed, color=" REFUSED_COLOR ", fontcolor=" REFUSED_COLOR "]",
                    edge->reason);
        fputs(";\n", stream);
    }
    fputs("}\n", stream);
}
