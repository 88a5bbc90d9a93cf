/* The formats of gwhost-sni. */
#ifndef GWHOST_OUTPUT_SNI_FORMATS_H
#define GWHOST_OUTPUT_SNI_FORMATS_H

#include "output/json.h"
#include "request/query.h"

/* A writer may use and reset `scratch`. */
typedef void sni_writer(struct writer *writer, const struct query_batch *batch, struct arena *scratch);

struct sni_format {
    const char *name;
    sni_writer *write;
    bool shows_failures; /* it shows which expectations failed */
};

/* Starts with table and tsv, and ends with an entry that has no name. */
extern const struct sni_format sni_formats[];

sni_writer sni_write_json, sni_write_tap, sni_write_junit;

/* What --explain prints. */
sni_writer sni_write_explanation;

/* One result, as JSON has it. */
json_t *answer_record(const char *query, const struct answer *answer);

/* One result as --explain has it, from the line that starts with `title` to its verdict. */
void answer_explain(struct writer *writer, const char *title, const struct answer *answer, const step_vector *steps);

/* The query with its method and expectations, as the name of a test. */
const char *query_title(struct arena *arena, const struct query *query);

/* One row for each difference between a controller and the specification. */
void controllers_write_list(struct writer *writer, bool json, struct arena *arena);

#endif
