/* What the library has to say about its input. It collects; the tools print. */
#ifndef GWHOST_BASE_DIAGNOSTIC_H
#define GWHOST_BASE_DIAGNOSTIC_H

#include "base/arena.h"
#include "base/position.h"
#include "base/unknown.h"
#include "base/vector.h"

#include <rule_names.h> /* made from lib/lint/rules/ */

enum level { LEVEL_SILENT, LEVEL_NOTE, LEVEL_WARNING, LEVEL_ERROR };

/* The strings belong to the arena that was given when the diagnostic was made. */
struct diagnostic {
    enum level level;    /* in the tools that answer a question; an error ends them with status 2 */
    enum level severity; /* as a finding of gwhost-lint */
    enum rule_id rule;   /* RULE_NONE for what is not a finding, such as an unreadable file */
    bool caution;        /* about what is printed, not about the input, so --strict lets it pass */
    uint16_t releases;   /* it holds only with these releases of Gateway API; 0 for any */
    struct position position;
    const char *object;  /* Kind/namespace/name, or NULL */
    const char *ignored; /* that object's gwhost/ignore annotation, or NULL */
    const char *subject; /* what tells it from others of its rule and object, such as a variable's name; or NULL */
    const char *group;   /* as findings below an error, those of a rule that share this are told once; or NULL */
    const char *message;
    const char *outcome; /* what gwhost did about it, or NULL */
    const char *fix;     /* or NULL */
    struct position related;
    const char *related_message; /* NULL if there is no related position */
};

typedef VECTOR(struct diagnostic) diagnostic_vector;

const char *level_name(enum level level);

/* Adds a diagnostic that is not a lint finding. The result is valid until the next one is added. */
PRINTF_LIKE(5, 6)
struct diagnostic *diagnostic_add(diagnostic_vector *diagnostics, struct arena *arena, enum level level,
                                  struct position position, const char *format, ...);

/* Marks it as a caution, and returns it. */
static inline struct diagnostic *as_caution(struct diagnostic *diagnostic)
{
    diagnostic->caution = true;
    return diagnostic;
}

/* By position, rule, falling severity and message. Those without a position come last. */
int diagnostic_compare(const struct diagnostic *a, const struct diagnostic *b);

/* Whether both are one mistake in a file, which two overlays or clusters have each deployed. */
bool diagnostics_echo(const struct diagnostic *a, const struct diagnostic *b);

/* Orders by position, and drops echoes and the repeats that arise when clusters share input. */
void diagnostics_sort(diagnostic_vector *diagnostics);

size_t diagnostics_count(const diagnostic_vector *diagnostics, enum level level);

#endif
