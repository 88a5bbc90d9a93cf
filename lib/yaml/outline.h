/* What the text of a document shows without parsing: enough for gwhost-diff to list it if it differs. */
#ifndef GWHOST_YAML_OUTLINE_H
#define GWHOST_YAML_OUTLINE_H

#include "base/vector.h"
#include "yaml/document_reader.h"

struct document_outline {
    const char *kind, *api_version;
    const char *id; /* Kind/namespace/name, with as much of that as is written in block style */
    struct position position;
    uint64_t hash; /* of its lines, but for empty ones and comments */
};

typedef VECTOR(const struct document_outline *) outline_vector;

/* In the arena. Of a document that is read in pieces, it covers the first. */
const struct document_outline *document_outline(const struct document *document, const struct origin *origin,
                                                struct arena *arena);

#endif
