/* Which fields and annotations the routers use, and which cannot affect a request. Any other counts as unmodelled. */
#ifndef GWHOST_MANIFEST_UNMODELLED_FIELDS_H
#define GWHOST_MANIFEST_UNMODELLED_FIELDS_H

#include "kind/kind.h"
#include "yaml/field_table.h"

struct modelled_fields {
    const struct field_table *object;  /* NULL for a kind of which no field is modelled */
    const char *list;                  /* the path of its rules, listeners or ports; or NULL */
    const struct field_table *section; /* for an item of that list */
};

struct modelled_fields modelled_fields_of(enum kind kind);

/* For a key that those tables call unevaluated: whether only the objects that it names are. */
bool field_only_references(const char *key);

/* False for an annotation that is known to be for people or tools, or that the DNS and certificate plans cover. */
bool annotation_may_steer(const char *key);

#endif
