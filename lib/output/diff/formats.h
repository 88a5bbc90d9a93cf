/* The formats of gwhost-diff. */
#ifndef GWHOST_OUTPUT_DIFF_FORMATS_H
#define GWHOST_OUTPUT_DIFF_FORMATS_H

#include "diff/diff.h"
#include "output/diff/describe.h"
#include "output/diff/group_by_cause.h"
#include "output/writer.h"

/* A writer may use and reset `scratch`. */
typedef void diff_writer(struct writer *writer, const struct diff *diff, struct arena *scratch);

struct diff_format {
    const char *name;
    diff_writer *write;
};

/* Starts with table, tsv and json, and ends with an entry that has no name. */
extern const struct diff_format diff_formats[];

diff_writer diff_write_table, diff_write_tsv, diff_write_json, diff_write_markdown, diff_write_github,
    diff_write_queries, diff_write_accept;

/* What --explain prints. */
diff_writer diff_write_explanation;

/* Whether the change has a fix that is not yet in the map. If so it is added, with its key in the arena. */
bool fix_is_new(struct map *shown_fixes, const struct change *change, struct arena *arena);

#endif
