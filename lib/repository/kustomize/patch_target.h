/* Which objects the target of a patch or a replacement selects, by regexes and label selectors. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_PATCH_TARGET_H
#define GWHOST_REPOSITORY_KUSTOMIZE_PATCH_TARGET_H

#include "regex/required_literals.h"
#include "repository/resource.h"
#include "selector/label_selector.h"

/* In a field path a regex may match any part of a text; elsewhere it must match the whole. */
enum target_use { TARGET_IN_PATCH, TARGET_IN_REPLACEMENT, TARGET_IN_FIELD_PATH };

struct target_regex {
    enum { TARGET_REGEX_ABSENT, TARGET_REGEX_PLAIN, TARGET_REGEX_COMPILED, TARGET_REGEX_UNKNOWN } type;
    const char *text;
    struct mark mark;
    bool whole;
    literal_set_vector literals; /* of a compiled one */
};

struct target_selector {
    const struct node *text;       /* NULL if there is none */
    const struct selector *parsed; /* NULL if it cannot be evaluated */
    struct diagnostic *invalid;    /* or NULL */
};

/* In the order in which they are tested; the name rules out the most. */
enum { TARGET_NAME, TARGET_NAMESPACE, TARGET_KIND, TARGET_GROUP, TARGET_VERSION, TARGET_REGEXES };

struct target {
    struct target_regex regexes[TARGET_REGEXES];
    struct target_selector selectors[2]; /* for labels, and for annotations */
    bool has_regex;
};

/* Both report what is invalid or cannot be evaluated. Whether that part matches is then unknown. */
struct target_regex target_regex_read(struct evaluation *evaluation, const struct node *text, enum target_use use);
struct target target_read(struct evaluation *evaluation, const struct node *mapping, enum target_use use);

enum tristate target_regex_matches(struct evaluation *evaluation, const struct target_regex *regex, const char *text);
enum tristate target_selects(struct evaluation *evaluation, const struct target *target,
                             const struct resource *resource);

/* For an item of a replacement's `reject`, where it is enough that either the regexes or the selectors match. */
enum tristate target_rejects(struct evaluation *evaluation, const struct target *target,
                             const struct resource *resource);

/* Whether it has, or once had, that name and namespace. NULL matches any. */
bool resource_was_named(const struct resource *resource, const char *name, const char *namespace);

/* Whether it has the group, version and kind that a mapping gives, as plain text. */
bool resource_has_type(const struct resource *resource, const struct node *mapping);

#endif
