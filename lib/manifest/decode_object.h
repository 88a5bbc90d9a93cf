/* Decodes one parsed object: finds its kind, reads its metadata, and calls that kind's decoder. */
#ifndef GWHOST_MANIFEST_DECODE_OBJECT_H
#define GWHOST_MANIFEST_DECODE_OBJECT_H

#include "manifest/decode_fields.h"
#include "manifest/load_result.h"
#include "yaml/tree_builder.h"

struct decode_context {
    const struct read_options *options;
    struct arena *arena;
    struct recent_texts *recent;
    struct load_result *loaded;
    const struct origin *origin;
};

/* Adds the object to the result, unless its kind is not read. `kind` and `api_version` may be NULL. */
void decode_object(const struct decode_context *context, const struct parsed_object *parsed, const char *kind,
                   const char *api_version);

/* A decoder for the object, after the variables of the command line are filled into `root`. */
struct decoder decoder_start(const struct decode_context *context, enum kind kind, struct node *root,
                             diagnostic_vector *diagnostics);

/* Reports a syntax error or an exceeded limit. */
void decode_fail(const struct decode_context *context, struct parse_error fault);

/* True if top-level keys repeat, as in files joined without "---". Reports that if one of the objects matters. */
bool decode_joined(const struct decode_context *context, const struct parsed_object *parsed);

#endif
