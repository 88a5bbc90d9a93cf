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

/* Its strings are static, or in the arena that it was made in. Every pointer but `message` may be NULL. */
struct diagnostic {
    enum rule_id rule;           /* RULE_NONE for what is no finding, such as an unreadable file */
    const struct object *object; /* for linter_report, which sets `object_id`, `ignored` and `key` from it */
    struct position position;    /* the line to change */
    const char *message;         /* "HEADLINE" or "HEADLINE: REASON" */
    const char *outcome;         /* what gwhost did about it */
    const char *fix;
    struct position related;
    const char *related_message; /* NULL if there is no related position */
    uint32_t reason_length;      /* of the end of `message`; 0 if it is only a headline */
    enum level level;            /* on stderr; an error ends a tool with status 2 */
    enum level severity;         /* as a finding of gwhost-lint */
    enum effect effect;

    const char *object_id; /* Kind/namespace/name */
    const char *ignored;   /* that object's gwhost/ignore annotation */
    const char *key;       /* tells it from others of its rule and object. It goes into stored fingerprints */
    const char *group;     /* findings below an error that share a rule and a group are reported once */
    uint16_t releases;     /* it holds only with these releases of Gateway API; 0 for all */
    bool caution;          /* about the output, not the input, so --strict allows it */
    bool uncertain;        /* it rests on an assumption, and so is no error, whatever its rule says */
    bool once;             /* at most one finding of its rule is reported at its position */
    bool file_missing;     /* a kustomization names a file that is not there, and none has a similar name */

    /* Set by lint_run. */
    bool inferred;                       /* its Route is inferred from the values of a chart */
    size_t others;                       /* how many more of its group it stands for */
    const char *cluster;                 /* if it holds in one named cluster alone */
    const char *fingerprint;             /* only where findings are itemised or accepted */
    const struct variable_use *variable; /* one that was filled in on its line */
};

typedef VECTOR(struct diagnostic) diagnostic_vector;

const char *level_name(enum level level);

/*
 * Returns `fields` with a message. A "\n" in the format ends the headline and starts the reason; it becomes ": ".
 * A format without one keeps the reason of `fields` if the new message ends with the old.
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

/* By position, rule, falling severity and message. Those without a position come last. */
int diagnostic_compare(const struct diagnostic *a, const struct diagnostic *b);

/* Whether both are one mistake in a file, which two overlays or clusters have each deployed. */
bool diagnostics_same_mistake(const struct diagnostic *a, const struct diagnostic *b);

/* Orders by position, and drops the repeats that arise when overlays or clusters share input. */
void diagnostics_sort(diagnostic_vector *diagnostics);

size_t diagnostics_count(const diagnostic_vector *diagnostics, enum level level);

#endif
