/* Where in the input something was written. */
#ifndef GWHOST_BASE_POSITION_H
#define GWHOST_BASE_POSITION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Both count from 1, columns in characters. Line 0 means the file as a whole. */
struct mark {
    uint32_t line;
    uint32_t column;
};

static inline bool mark_equal(struct mark a, struct mark b)
{
    return a.line == b.line && a.column == b.column;
}

/* Where input came from: a file, or one document or deployed object that needs details of its own. */
struct origin {
    const char *file;
    const char *helm_template; /* from a "# Source:" comment, or NULL */
    const char *text;          /* for excerpts; NULL unless asked for and free of key material */
    const char *public_text;   /* the same, with empty lines for documents that may have secrets among their values */
    const struct source_map *source_map; /* for an object of a repository; else NULL */
    const struct variable_use *uses;
    const char *rendered;  /* the object as YAML, if that was asked for */
    const char *canonical; /* of an object that is left out, inferred or has a variable, if that was asked for */
    const struct release *release; /* of an inferred Route */
    const char *root;              /* the folder from which a repository builds it; NULL for a plain file */
    uint32_t first_line;           /* of `text` */
    uint16_t cluster;              /* 0 in every cluster, else the number of a named one, from 1 */
    bool context;                  /* only for resolving references; not reported on */
    bool discovered;               /* found in a directory that is read as it would be deployed */
    bool has_variable;             /* its text may have variables without a value */
    bool from_chart;               /* a Route that is made from the values of a chart */
    bool inferred;                 /* a Route that is guessed from the values of a chart */
    bool uncertain;                /* something that was not evaluated may change it */
    bool kustomized;               /* Kustomize reads it, and kubectl gets only what that writes */
    bool gitops;                   /* its root has objects of Flux or Argo CD */
    bool undeployed;               /* Flux or Argo CD deploys other parts of its repository, but not this */
};

/* No finding that depends on such an object may be an error. */
static inline bool origin_is_uncertain(const struct origin *origin)
{
    return origin->uncertain || origin->inferred;
}

struct position {
    const struct origin *origin; /* NULL if there is no position */
    struct mark mark;
};

/*
 * A deployed object combines several files. To keep marks small, all lines of a repository share one numbering: each
 * file has its own range, which starts after `offset`.
 */
struct file_range {
    uint32_t offset;
    const struct origin *file;
};

struct source_map {
    const struct file_range *file_ranges; /* by offset */
    size_t count;
};

/* A variable that got its value on some line of an object, that Flux has no definition for, or whose value is hidden.
 */
struct variable_use {
    const char *name;
    uint32_t line;
    struct position definition;
    const char *undefined_fix; /* set only in the second case */
    const char *filler;        /* only in the third, for gwhost-diff: where the value comes from. Never to be shown */
    const struct variable_use *next;
};

/* The real file and line. Call it before printing a position. */
struct position position_resolve(struct position position);

/* A variable that was filled in on that line, or NULL. The position must not be resolved yet. */
const struct variable_use *position_variable(struct position position);

/* By file name, line and column. */
int position_compare(struct position a, struct position b);

/* The source line, without its newline; NULL if the text was not kept. Unless it is public, it may have a secret. */
const char *position_line(struct position position, size_t *length, bool *is_public);

#endif
