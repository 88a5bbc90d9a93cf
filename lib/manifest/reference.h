/* A reference from one object to another, with the defaults of its field applied. */
#ifndef GWHOST_MANIFEST_REFERENCE_H
#define GWHOST_MANIFEST_REFERENCE_H

#include "manifest/schema.h"

struct reference {
    const char *group, *kind, *namespace, *name;
    struct mark mark; /* of the name */
};

struct references {
    const struct reference *items;
    size_t count;
};

/* The rows that every reference has, for a table of fields. */
#define REFERENCE_FIELDS                                                                                        \
    {"name", SHAPE_TEXT, .required = true, .pattern = PATTERN_OBJECT_NAME},                                     \
        {"namespace", SHAPE_TEXT, .pattern = PATTERN_NAMESPACE}, {"kind", SHAPE_TEXT, .pattern = PATTERN_KIND}, \
    {                                                                                                           \
        "group", SHAPE_TEXT, .pattern = PATTERN_GROUP, .wrong_names = "apiGroup"                                \
    }

extern const struct field reference_fields[];

/* The namespace defaults to that of the object being decoded. */
struct reference reference_decode(struct decoder *decoder, const struct node *node, const char *group,
                                  const char *kind);

/* Whether the group and kind are exactly those of `kind`. */
bool reference_is(const struct reference *reference, enum kind kind);

/* Whether the group is Kubernetes' core group, which is written "" or "core". */
bool reference_is_core(const struct reference *reference);

/* Kind/namespace/name */
const char *reference_id(struct arena *arena, const struct reference *reference);

#endif
