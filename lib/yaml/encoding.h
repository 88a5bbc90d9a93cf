/*
 * Hands a document to libyaml, mending on the way what real files have and libyaml refuses: bytes that are not
 * UTF-8, byte order marks after `cat`, and the surrogate pairs of JSON. Lines and columns stay as they were.
 */
#ifndef GWHOST_YAML_ENCODING_H
#define GWHOST_YAML_ENCODING_H

#include "yaml/document_reader.h"

struct encoding_filter {
    struct document *document;
    size_t offset;    /* in the current piece */
    size_t allowance; /* bytes that may still be handed over */
    size_t padding;   /* spaces owed after the current JSON string, for escapes that became shorter */
    enum { FILTER_OK, FILTER_CONTROL_CHARACTER, FILTER_OVER_LIMIT } state; /* a control character is at `offset` */
};

/* A yaml_read_handler_t; `filter` is a struct encoding_filter. */
int encoding_filter_read(void *filter, unsigned char *buffer, size_t size, size_t *size_read);

#endif
