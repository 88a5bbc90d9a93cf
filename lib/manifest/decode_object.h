/* From the nodes of one object to a typed object: finds its kind, reads its metadata, and calls that kind's decoder. */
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

/* Adds the object to the harvest, or nothing if it is of another kind. `kind` and `api_version` may be NULL. */
void decode_object(const struct decode_context *context, const struct parsed *parsed, const char *kind,
                   const char *api_version);

/* A decoder for the object, after the variables of the command line are filled into `root`. */
struct decoder decoder_start(const struct decode_context *context, enum kind kind, struct node *root,
                             diagnostic_vector *diagnostics);

/* Adds a syntax error or a passed limit. */
void decode_fail(const struct decode_context *context, struct parse_error fault);

/* If top-level keys repeat, as in files joined without "---", says so when that matters, and returns true. */
bool decode_joined(const struct decode_context *context, const struct parsed *parsed);

#endif
