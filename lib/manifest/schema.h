/* Checks nodes against a table of fields, so that a decoder can then read them without checks of its own. */
#ifndef GWHOST_MANIFEST_SCHEMA_H
#define GWHOST_MANIFEST_SCHEMA_H

#include "manifest/decode_fields.h"

enum shape {
    SHAPE_UNREAD, /* a known field that gwhost leaves to a schema validator */
    SHAPE_TEXT,
    SHAPE_HOSTNAME, /* text that decoder_hostname validates */
    SHAPE_INTEGER,
    SHAPE_BOOLEAN,
    SHAPE_LABELS,  /* a mapping of strings */
    SHAPE_RECORD,  /* a mapping with `fields` and no others */
    SHAPE_PARTIAL, /* a mapping with `fields` and others; only a misspelling is reported */
    SHAPE_LAX,     /* a mapping of which only `fields` are looked at */
};

/* The string types of the Gateway API CRDs. */
enum pattern {
    PATTERN_ANY,
    PATTERN_OBJECT_NAME,
    PATTERN_SUBDOMAIN,
    PATTERN_GROUP,
    PATTERN_NAMESPACE,
    PATTERN_KIND,
    PATTERN_PROTOCOL,
    PATTERN_HEADER_NAME,
    PATTERN_GRPC_SERVICE,
    PATTERN_GRPC_METHOD,
};

/* A table of these ends with an entry that has no name. It has at most 32. */
struct field {
    const char *name;
    enum shape shape;
    bool required;
    bool list; /* a list of that shape */
    bool nonempty;
    bool narrows;         /* each of its fields narrows what it matches, so an unknown one cannot be ignored */
    bool needs_value;     /* text: a variable without a value in it leaves the object out */
    bool may_be_variable; /* an integer: such a variable does not */
    bool advisory;        /* only gwhost-lint checks it, so its decoder must take any shape */
    uint16_t max_items;   /* 0 for any number */
    enum pattern pattern;
    enum api_feature optional_in; /* the releases that do not require it, though gwhost does */
    int32_t min, max;             /* of an integer */
    uint16_t longest;             /* of text without a pattern; 0 for any length */
    const char *const *choices;   /* ends with NULL */
    const struct field *fields;
    const char *wrong_names; /* comma-separated names that people write for this field */
};

#define PORT_RANGE .min = 1, .max = 65535

/* Checks an object's metadata and its required spec. Returns the spec, or NULL if the object is left out. */
const struct node *schema_check_spec(struct decoder *decoder, enum shape shape, const struct field *fields);

/* For a kind whose spec is not checked. */
void schema_check_metadata(struct decoder *decoder);

/* Checks one value, for a field whose shape depends on the kind or version. */
void schema_check_field(struct decoder *decoder, const struct node *mapping, const struct field *field);

#endif
