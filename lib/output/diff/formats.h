/* The formats of gwhost-diff. */
#ifndef GWHOST_OUTPUT_DIFF_FORMATS_H
#define GWHOST_OUTPUT_DIFF_FORMATS_H

#include "diff/diff.h"
#include "output/diff/describe.h"
#include "output/diff/fold.h"
#include "output/json.h"

/* A writer may use and reset `scratch`. */
typedef void diff_writer(struct writer *writer, const struct diff *diff, struct arena *scratch);

struct diff_format {
    const char *name;
    diff_writer *write;
};

enum { DIFF_FORMAT_TEXT = 3 };

/* Starts with table, tsv, json and text, and ends with an entry that has no name. */
extern const struct diff_format diff_formats[];

diff_writer diff_write_table, diff_write_tsv, diff_write_json, diff_write_text, diff_write_markdown, diff_write_github,
    diff_write_queries, diff_write_accept;

/* What --explain prints. */
diff_writer diff_write_explanation;

extern const char *const side_names[SIDES];

enum style change_style(enum change_kind kind);

/* Writes the sentences of a group and its cause, as the text format does. A list has at most `names_max` hostnames. */
void folded_group_write(struct writer *writer, const struct diff *diff, const struct folded_group *folded,
                        size_t names_max, struct arena *scratch);

/* The last line, in the arena. It has no text from the input. */
const char *diff_coverage_describe(const struct diff *diff, struct arena *arena);
json_t *diff_coverage_json(const struct diff *diff, struct arena *scratch);
bool diff_compared_nothing(const struct diff *diff);

/* Lists the entries by their result. With `after_text`, an empty line comes first. */
void account_write(struct writer *writer, const struct account *account, bool after_text);
json_t *account_entry_json(const struct account_entry *entry);

/* The diff's warnings that no undecided row repeats, with credentials hidden. In the arena. */
diagnostic_vector warnings_to_show(const struct diff *diff, struct arena *arena);

/* The message of a warning, what gwhost did about it, and its fix. In the arena. */
const char *warning_message(const struct diagnostic *warning, struct arena *arena);

/* Breaks long lines of YAML at spaces, which keeps its meaning. The result is in the arena. */
const char *yaml_wrap(const char *yaml, size_t width, struct arena *arena);

/* Whether the change has a fix that is not yet in the map. If so it is added, with its key in the arena. */
bool fix_is_new(struct map *shown_fixes, const struct change *change, struct arena *arena);

#endif
