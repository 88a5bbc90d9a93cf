/* The formats of gwhost-intersect. */
#ifndef GWHOST_OUTPUT_INTERSECT_FORMATS_H
#define GWHOST_OUTPUT_INTERSECT_FORMATS_H

#include "output/writer.h"
#include "topology/attachment_report.h"

/* A writer may use the arena for temporary data. */
typedef void intersect_writer(struct writer *writer, const struct report *report, struct arena *arena);

struct intersect_format {
    const char *name;
    intersect_writer *write;
};

/* Starts with table and tsv, and ends with an entry that has no name. */
extern const struct intersect_format intersect_formats[];

intersect_writer intersect_write_json, intersect_write_tree, intersect_write_dot, intersect_write_mermaid;

/* What --explain prints. */
intersect_writer intersect_write_explanation;

/* "https (HTTPS 443, *.example.com)" */
const char *listener_summary(struct arena *arena, const struct listener *listener);

#endif
