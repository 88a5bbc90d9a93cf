/* The one type for a message about the input: a lint finding, a warning on stderr, or why a Route does not attach. */
#ifndef GWHOST_BASE_DIAGNOSTIC_H
#define GWHOST_BASE_DIAGNOSTIC_H

#include "base/arena.h"
#include "base/position.h"
#include "base/unknown.h"
#include "base/vector.h"

#include <rule_names.h> /* made from lib/lint/rules/ */

enum level { LEVEL_SILENT, LEVEL_NOTE, LEVEL_WARNING, LEVEL_ERROR };

/* What a mistake in an object does to that object. */
enum effect {
    EFFECT_LINT_ONLY, /* no answer depends on it */
    EFFECT_WARN,      /* the object is still read */
    EFFECT_LEAVE_OUT,
};

/* Sets of Gateway API's releases, as in manifest/gateway/api_release.h. */
struct api_channels {
    uint16_t standard, experimental;
};

/* Its strings are static, or in the arena that it was made in. Every pointer but `message` may be NULL. */
struct diagnostic {
    enum rule_id rule;           /* RULE_NONE if it is not a finding, as for an unreadable file */
    const struct object *object; /* for linter_report, which sets `object_id`, `ignored` and `key` from it */
    struct position position;    /* the line to change */
    const char *message;         /* "HEADLINE" or "HEADLINE: REASON" */
    const char *outcome;         /* what gwhost did about it */
    const char *fix;
    struct position related;
    const char *related_message; /* NULL if there is no related position */
    uint32_t reason_length;      /* the reason is this many bytes at the end of `message`; may be 0 */
    enum level level;            /* on stderr; an error ends a tool with status 2 */
    enum level severity;         /* as a finding of gwhost-lint */
    enum effect effect;

    struct unknown *unknown; /* if it says that something was not evaluated; copies share it */

    const struct api_install *install; /* if the CRDs of Gateway API are installed at its position */

    const char *object_id;         /* Kind/namespace/name */
    const char *ignored;           /* that object's gwhost/ignore annotation */
    const char *key;               /* distinguishes findings of one rule and object; part of stored fingerprints */
    const char *group;             /* warnings and notes that share a rule and a group are reported once */
    size_t others;                 /* how many more of its group are not shown */
    uint16_t releases;             /* it applies only to these releases of Gateway API; 0 for all */
    struct api_channels accepting; /* the CRDs that do not refuse what it reports, if there are any */
    bool caution;                  /* about the output, not the input, so --strict allows it */
    bool uncertain;                /* it depends on an assumption, so an error is lowered to a warning */
    bool once;                     /* at most one finding of its rule is reported at its position */
    bool file_missing;             /* a kustomization names a file that is not there, and none has a similar name */

    /* Set by lint_run. */
    bool inferred;                       /* its Route is inferred from the values of a chart */
    const char *cluster;                 /* if it applies to only one named cluster */
    const char *fingerprint;             /* only for -o accept and --accept */
    const struct variable_use *variable; /* a variable that was substituted on its line */
};

typedef VECTOR(struct diagnostic) diagnostic_vector;

const char *level_name(enum level level);

/*
 * Returns `fields` with a message. A "\n" in the format ends the headline and starts the reason; it becomes ": ".
 * A format without one keeps the reason of `fields` if the new message contains the old one.
 */
PRINTF_LIKE(3, 4)
struct diagnostic diagnostic_format(struct arena *arena, struct diagnostic fields, const char *format, ...);
PRINTF_LIKE(3, 0)
struct diagnostic diagnostic_vformat(struct arena *arena, struct diagnostic fields, const char *format,
                                     va_list arguments);

/* Appends the result of diagnostic_format. The pointer is valid until the next one is added. */
PRINTF_LIKE(4, 5)
struct diagnostic *diagnostic_add(diagnostic_vector *diagnostics, struct arena *arena, struct diagnostic fields,
                                  const char *format, ...);

/* Whether it is about a part that was not evaluated and has evidence that matters to this tool. */
static inline bool diagnostic_has_evidence(const struct diagnostic *diagnostic)
{
    return diagnostic->unknown && diagnostic->level >= LEVEL_WARNING;
}

/* Splits the message. Sets `reason` to NULL if there is none. Both strings are in the message or in the arena. */
const char *diagnostic_headline(struct arena *arena, const struct diagnostic *diagnostic, const char **reason);

/* Orders by position, rule, descending severity and message. Those without a position come last. */
int diagnostic_compare(const struct diagnostic *a, const struct diagnostic *b);

/* Whether both report the same mistake in a file that two overlays or clusters deploy. */
bool diagnostics_same_mistake(const struct diagnostic *a, const struct diagnostic *b);

/* Sorts by position, and removes the duplicates that arise when overlays or clusters share input. */
void diagnostics_sort(diagnostic_vector *diagnostics);

/* Keeps the first of each rule and group below the level of an error, and counts the rest in its `others`. */
void diagnostics_merge_groups(diagnostic_vector *diagnostics);

enum { NOTES_PER_RULE = 3, NOTES_MAX = 12 }; /* that are shown without --all */

/*
 * Does the same for the notes of each rule that has more than `max` of them. Parts that were not evaluated have a group
 * for each cause, and are only merged further if `max` is 1. `findings` goes by `severity`, not by `level`.
 */
void diagnostics_merge_notes(diagnostic_vector *diagnostics, size_t max, bool findings);

size_t diagnostics_count(const diagnostic_vector *diagnostics, enum level level);

#endif
