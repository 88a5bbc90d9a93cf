#include "output/intersect/formats.h"
#include "output/intersect/graph.h"

#include <limits.h>

/* Mermaid reads HTML and Markdown inside quotes; its entity codes keep them text. */
static const char *mermaid_escape(char byte)
{
    static const char *const entities[UCHAR_MAX + 1] = {
        ['"'] = "#quot;", ['#'] = "#35;", ['%'] = "#37;",  ['&'] = "#amp;", ['*'] = "#42;", [':'] = "#58;",
        ['<'] = "#lt;",   ['>'] = "#gt;", ['\\'] = "#92;", ['_'] = "#95;",  ['`'] = "#96;", ['$'] = "#36;",
    };
    return entities[(unsigned char)byte];
}

void intersect_write_mermaid(struct writer *writer, const struct report *report, struct arena *arena)
{
    static const char *const brackets[][2] = {
        [GRAPH_PARENT] = {"[[", "]]"},
        [GRAPH_LISTENER] = {"[", "]"},
        [GRAPH_HOSTNAME] = {"([", "])"},
        [GRAPH_ROUTE] = {"(", ")"},
    };
    struct graph graph = graph_build(report, arena);
    FILE *stream = writer->stream;
    fputs("flowchart LR\n    classDef refused stroke:#c62828,stroke-dasharray:4\n", stream);
    for (size_t i = 0; i < graph.nodes.count; i++) {
        const struct graph_node *node = &graph.nodes.items[i];
        fprintf(stream, "    n%zu%s\"", i, brackets[node->role][0]);
        writer_quoted(writer, node->title, mermaid_escape);
        if (node->detail) {
            fputs("<br>", stream);
            writer_quoted(writer, node->detail, mermaid_escape);
        }
        fprintf(stream, "\"%s%s\n", brackets[node->role][1], node->refused ? ":::refused" : "");
    }
    for (size_t i = 0; i < graph.edges.count; i++) {
        const struct graph_edge *edge = &graph.edges.items[i];
        if (edge->reason)
            fprintf(stream, "    n%zu -.->|%s| n%zu\n", edge->from, edge->reason, edge->to);
        else
            fprintf(stream, "    n%zu --> n%zu\n", edge->from, edge->to);
    }
}
