/* What all decoders share: the current object, error reporting, and readers of common fields. */
#ifndef GWHOST_MANIFEST_DECODE_FIELDS_H
#define GWHOST_MANIFEST_DECODE_FIELDS_H

#include "manifest/gateway/api_release.h"
#include "manifest/object.h"
#include "name/hostname.h"
#include "repository/substitute_variables.h"
#include "yaml/node.h"

#define UNNAMED "(unnamed)" /* in ids, and so in stored fingerprints */

struct read_options {
    const char *namespace; /* of objects that name none */
    bool namespace_given;  /* by the user */
    size_t jobs;
    const struct variables *variables; /* of the command line, or NULL */
    const struct overlay *overlay;     /* through which every file is read, or NULL */
    enum api_release release;          /* of the CRDs that findings are for */
    bool raw;                          /* read a directory file by file, not as it would be deployed */
    bool render;                       /* keep each object as YAML */
    bool rules;                        /* keep the rules of Routes */
    bool compare; /* keep what only gwhost-diff needs: other filters, and the spec of a partly decoded object */
    bool ingress; /* check Ingresses, and keep what routing them needs; `for_lint` alone keeps only their names */
    bool skip_plain_certificates; /* drop certificateRefs that cannot affect attachment */
    bool for_lint;                /* also find what only gwhost-lint reports */
    bool external_dns;            /* the answer depends on the flags of external-dns */
    bool keep_text;               /* for excerpts */
    bool parse_all;               /* for tests: skip no document, and split no List */
};

static inline unsigned read_interests(const struct read_options *options)
{
    return (options->rules ? INTEREST_BACKENDS : 0U) |
           (options->compare ? INTEREST_ROUTE_HINTS | INTEREST_CONTENTS : 0U) |
           (options->for_lint ? INTEREST_INGRESS_NAMES | INTEREST_OPERATORS : 0U) |
           (options->ingress ? INTEREST_INGRESS_ROUTING : 0U);
}

/* Namespaces and parent names recur in most objects, so a recently copied text is used again. */
struct recent_texts {
    const char *slots[256];
};

struct decoder {
    const struct read_options *options;
    struct arena *arena;
    struct recent_texts *recent;
    diagnostic_vector *diagnostics;
    struct object object; /* the header so far */
    const struct node *root;
    const struct release *release; /* for a KIND_CHART or a HelmRelease; else NULL */
    const char *version;           /* the part of apiVersion after the group */
    size_t mistakes;
    uint64_t api_features;    /* a bit for each enum api_feature that was found */
    bool advisory;            /* inside a field whose mistakes only gwhost-lint reports */
    struct diagnostic latest; /* the last report, without the object's id before it */
};

static inline struct diagnostic invalid_field(enum effect effect, struct mark mark, const char *fix)
{
    return (struct diagnostic){RULE_INVALID_FIELD, .effect = effect, .position.mark = mark, .fix = fix};
}

/*
 * Reports a mistake in the object, with its id before the message. The severity defaults to error.
 *
 * The message of the first EFFECT_LEAVE_OUT becomes object.fault, which gwhost-diff hashes into stored fingerprints. So
 * no such message may change by a byte. Fixes and other messages may.
 */
PRINTF_LIKE(3, 4) void decoder_report(struct decoder *decoder, struct diagnostic diagnostic, const char *format, ...);

/* Whether a mistake in this object was reported at that mark. */
bool decoder_has_reported(const struct decoder *decoder, struct mark mark);

/* Whether a string has variables without a value. If so, reports them, and with `needed` leaves the object out. */
bool decoder_variables(struct decoder *decoder, const struct node *node, bool needed);

/* A copy of a scalar field, else `otherwise`, which is not copied. */
const char *decoder_text(struct decoder *decoder, const struct node *mapping, const char *key, const char *otherwise);

/* The same, with `otherwise` for an empty field too. */
const char *decoder_word(struct decoder *decoder, const struct node *mapping, const char *key, const char *otherwise);

/* Sets the object's namespace, name and id. */
void decoder_identify(struct decoder *decoder, const struct node *metadata, const char *kind, const char *name);

/* Sets the object's time of creation. */
void decoder_created(struct decoder *decoder, const struct node *metadata);

int64_t decoder_integer(const struct node *mapping, const char *key, int64_t otherwise);

/* The index of a field's value among `choices`; 0, the default, when it is absent. */
size_t decoder_choice(const struct node *mapping, const char *key, const char *const *choices);

/* The pairs of a mapping, or those of them that `wanted` accepts. */
struct pairs decoder_pairs(struct decoder *decoder, const struct node *mapping, bool (*wanted)(const char *key));

/* Reads a hostname and reports its problems. False if it is invalid; `outcome` says what the caller then does. */
bool decoder_hostname(struct decoder *decoder, const struct node *node, enum name_profile profile, const char *outcome,
                      struct hostname *name);

/* The condition of that type in a status, if it is current and True or False; else NULL. */
const struct status_condition *decoder_status_condition(struct decoder *decoder, const struct node *status,
                                                        const char *type);

#endif
