/* The formats of gwhost-name, written a name at a time. */
#ifndef GWHOST_OUTPUT_NAME_FORMATS_H
#define GWHOST_OUTPUT_NAME_FORMATS_H

#include "name/validate.h"
#include "output/json.h"
#include "output/table.h"

/* By enum name_profile; then "all", and NULL. */
extern const char *const profile_names[];

struct name_writer {
    bool is_json;
    bool all; /* every profile side by side */
    struct table table;
    struct json_writer json;
    struct buffer cell;
};

void name_writer_start(struct name_writer *names, struct writer *writer, bool json, bool all);

/* `reports` has one report, or with `all`, one for each profile. */
void name_writer_add(struct name_writer *names, const char *text, size_t length, const struct name_report *reports);

/* Writes the rows that an aligned table has buffered. */
void name_writer_flush(struct name_writer *names);

void name_writer_finish(struct name_writer *names);

#endif
