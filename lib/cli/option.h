/* One table of options drives parsing, --help and shell completion. */
#ifndef GWHOST_CLI_OPTION_H
#define GWHOST_CLI_OPTION_H

#include "base/arena.h"
#include "base/vector.h"

#include <stdbool.h>
#include <stdint.h>

enum option_type {
    OPTION_FLAG,   /* sets a bool */
    OPTION_TEXT,   /* sets a const char * */
    OPTION_LIST,   /* adds to a string_vector */
    OPTION_NUMBER, /* sets a uint32_t */
    OPTION_CHOICE, /* sets an int to the index of the choice */
};

/* A table ends with an entry that has no name. */
struct option {
    const char *name;
    char letter; /* or 0 */
    enum option_type type;
    size_t offset;        /* in the structure that the table fills */
    const char *argument; /* its name in --help; NULL for a flag */
    const char *help;
    /* A table whose entries start with a name, the last NULL. For other types than a choice, only suggestions. */
    const void *choices;
    size_t stride;
    const char *const *after_equals; /* for an argument of the form A=B, the suggestions for B; or NULL */
    uint32_t min, max;
    bool path; /* completes as a file name; in A=B, B does */
};

#define CHOICES(table) .choices = (table), .stride = sizeof *(table)

struct option_group {
    const struct option *options;
    void *target;
};

/* The name of a choice; NULL past the last. */
const char *option_choice(const struct option *option, size_t index);

/* "a, b or c" */
const char *option_choices_describe(struct arena *arena, const struct option *option);

/*
 * Reads the arguments after the program's name. Options and operands may mix until "--". Lists and operands are
 * left for the caller to free. Returns NULL, or what is wrong.
 */
const char *options_parse(const struct option_group *groups, size_t group_count, char *const *arguments,
                          string_vector *operands, struct arena *arena);

/* Frees the lists of a group. */
void options_free(const struct option_group *group);

#endif
