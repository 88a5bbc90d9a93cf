/*
 * Feeds a document to libyaml, and repairs what real files have but libyaml rejects: invalid UTF-8, byte order marks
 * left by `cat`, and the surrogate pairs of JSON. Lines and columns do not change.
 */
#ifndef GWHOST_YAML_ENCODING_H
#define GWHOST_YAML_ENCODING_H

#include "yaml/document_reader.h"

struct encoding_filter {
    struct document *document;
    size_t offset;    /* in the current piece */
    size_t allowance; /* bytes that libyaml may still read */
    size_t padding;   /* spaces to add after the current JSON string, whose escapes became shorter */
    enum { FILTER_OK, FILTER_CONTROL_CHARACTER, FILTER_OVER_LIMIT } state; /* a control character is at `offset` */
};

/* A yaml_read_handler_t; `filter` is a struct encoding_filter. */
int encoding_filter_read(void *filter, unsigned char *buffer, size_t size, size_t *size_read);

#endif
