/*
 * What gwhost-diff keeps of an object of any kind: a hash of all of it, and the fields that may affect a request and
 * that no router uses. Their values are never to be shown.
 */
#ifndef GWHOST_MANIFEST_CONTENTS_H
#define GWHOST_MANIFEST_CONTENTS_H

#include "manifest/decode_fields.h"
#include "selector/label_selector.h"

struct unmodelled_field {
    const char *name; /* its path, or "annotation KEY" */
    struct node value;
    struct mark mark;
    uint32_t section;     /* 0 for the whole object; else a rule's or a listener's index plus 1, or a Service's port */
    bool only_references; /* its own text is modelled, but not the objects that it names */
};

/* What a policy attaches to: an object by its name, or those that a selector matches. */
struct attachment_target {
    const char *kind;
    const char *namespace; /* empty for a kind without namespaces, and for a selector of all namespaces */
    const char *name;      /* NULL with a selector */
    const char *section;   /* or NULL */
    const struct selector *selector;
};

struct object_contents {
    enum kind kind;       /* by kind_identify */
    bool custom;          /* see kind_may_be_named */
    uint64_t hash;        /* without status, what the API server sets, and a Secret's values other than tls.crt */
    uint64_t spec_hash;   /* the same without its metadata */
    uint64_t secret_hash; /* of a Secret's values. It must reach no output, and so no fingerprint */
    struct pairs labels;
    VECTOR(struct unmodelled_field) fields;
    VECTOR(struct attachment_target) targets;
};

/* For the decoder's object, once it is identified. The result is in the decoder's arena. It reports nothing. */
const struct object_contents *contents_decode(const struct decoder *decoder, bool custom);

#endif
