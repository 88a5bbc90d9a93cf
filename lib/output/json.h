/* A JSON object of lists, written a record at a time, one to a line. */
#ifndef GWHOST_OUTPUT_JSON_H
#define GWHOST_OUTPUT_JSON_H

#include "base/buffer.h"
#include "output/writer.h"

#include <jansson.h>

struct json_writer {
    struct writer *writer;
    bool clusters; /* the input has named clusters */
    size_t lists, records;
    struct buffer text;
};

/* Starts the next list of the object. `key` is not escaped. Give `writer` and leave the rest zero. */
void json_list(struct json_writer *json, const char *key);

/* Writes a record of the current list, and frees it. */
void json_record(struct json_writer *json, json_t *record);

/* The same, with the key "cluster" if the writer has `clusters`; NULL stands for several. */
void json_cluster_record(struct json_writer *json, json_t *record, const char *cluster);

void json_finish(struct json_writer *json);

/* The same, with a last key whose value is no list. It releases the value. */
void json_finish_with(struct json_writer *json, const char *key, json_t *value);

/* Writes one value without a line end, and releases it. */
void json_write(struct json_writer *json, json_t *value);

/* A string, with U+FFFD for bytes that are not UTF-8; null for NULL. */
json_t *json_text(const char *text);
json_t *json_bytes(const char *bytes, size_t length);

/* Adds a value to a record, which takes it over. */
void json_set(json_t *record, const char *key, json_t *value);

/* A number; null for 0. */
json_t *json_nonzero(uint32_t number);

json_t *json_texts(const char *const *texts, size_t count);

/* {"file", "line", "column"}, and "template" in the output of Helm. */
json_t *json_source(struct position position);

#endif
