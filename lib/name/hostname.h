/* A hostname that has passed validation, and the two ways in which a wildcard matches. */
#ifndef GWHOST_NAME_HOSTNAME_H
#define GWHOST_NAME_HOSTNAME_H

#include "base/arena.h"
#include "name/validate.h"

/* Lower-case ASCII: a precise name, "*." and a name, or "*" for an unset hostname. The text ends in NUL. */
struct hostname {
    const char *text;
    size_t length;
};

struct hostnames {
    const struct hostname *items;
    size_t count;
};

#define HOSTNAME_ANY ((struct hostname){"*", 1})

/* The normalised name of a usable report, copied to the arena. */
struct hostname hostname_from_report(struct arena *arena, const struct name_report *report);

/*
 * Parses a name from a user. Under PROFILE_GATEWAY, "*" is the unset hostname. Returns NULL, or a message with the
 * problem and the fix.
 */
const char *hostname_parse(struct arena *arena, const char *text, enum name_profile profile, struct hostname *name);

/* For text that is known to be a normalised name, such as a suffix of one. */
struct hostname hostname_of(const char *text);

static inline bool hostname_is_wildcard(struct hostname name)
{
    return name.text[0] == '*';
}

static inline bool hostname_is_any(struct hostname name)
{
    return name.length == 1 && hostname_is_wildcard(name);
}

bool hostname_equal(struct hostname a, struct hostname b);

/* The name without "*.". */
struct hostname hostname_base(struct hostname name);

/* The name without its first label; empty after the last. */
struct hostname hostname_parent(struct hostname name);

/* Whether `name` is `zone` or lies below it. */
bool hostname_within(struct hostname name, struct hostname zone);

/* Gateway API matching: whether `pattern` matches every name that `name` does. "*." is one or more labels. */
bool hostname_covers(struct hostname pattern, struct hostname name);

/* Certificate matching (RFC 2818, section 3.1): "*." is exactly one whole label. */
bool hostname_certifies(struct hostname pattern, struct hostname name);

/* Whether one covers the other. The narrower goes to `intersection`. */
bool hostname_intersect(struct hostname a, struct hostname b, struct hostname *intersection);

/* Higher is more specific: any precise name, then longer wildcards, then "*". */
size_t hostname_specificity(struct hostname name);

#endif
