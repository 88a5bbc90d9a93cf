/* The documents of a file. Each is parsed at most once, and only if it can matter. */
#ifndef GWHOST_REPOSITORY_PARSED_FILE_H
#define GWHOST_REPOSITORY_PARSED_FILE_H

#include "base/diagnostic.h"
#include "kind/kind.h"
#include "repository/file_tree.h"
#include "yaml/outline.h"
#include "yaml/tree_builder.h"

struct parsed_document {
    struct parsed_file *source;
    struct parsed_object parsed;         /* `node` is NULL if it is not parsed, or broken */
    struct parse_error error;            /* has a message if it is broken */
    const char *kind_name;               /* as its text shows it; NULL if that is not certain */
    enum kind kind, marked_as;           /* by kind_identify and kind_from_markers; KIND_OTHER if not certain */
    bool gateway_api, gitops, templated; /* what the text of a broken one suggests */
    bool ytt;                            /* it has annotations of ytt */
    bool kustomize_config;               /* its apiVersion is that of a kustomization */
    bool values_with_parents;            /* it has no kind of its own, and its text has parentRefs */
    bool listener_patch; /* it has no apiVersion, and its text has the path of a JSON patch to listeners */
    bool mutates_flux;   /* an admission policy or webhook that may add variables to Kustomizations */
    bool tried;
    bool may_hide_object; /* its text may have a hidden object */
    const struct document_outline
        *outline; /* under INTEREST_CONTENTS, if it gives no object that is compared; else NULL */
    const struct diagnostic *hidden_object; /* or NULL */
    const struct diagnostic *install;       /* if it is a CRD of Gateway API; else NULL */
};

struct parsed_file {
    const char *real;
    struct file_entry *folder;
    struct origin origin;
    uint32_t offset, line_count; /* its range of lines in the source map */
    VECTOR(struct parsed_document) documents;
    const char *text; /* the whole of it, if parsed_file_text was called */
    int error;        /* errno */
    bool split;       /* `documents` is filled in */
    bool oversized;   /* it is too large to hold in memory */

    bool referenced;               /* by some kustomization */
    bool skipped;                  /* an Application or a .sourceignore says to leave it out */
    bool is_input;                 /* something has read all its documents, as values or settings */
    bool in_config_map, in_secret; /* a generator puts its text into one */
    bool reached;                  /* by a root of the repository */
};

enum parse_depth {
    PARSE_NOTHING, /* only split into documents */
    PARSE_OBJECTS, /* the kinds that are always parsed, and the wanted ones */
    PARSE_ALL,
};

/* Set the first five fields and zero the rest. */
struct file_cache {
    struct arena *arena;
    size_t jobs;
    bool keep_text;
    unsigned interests;
    const struct overlay *overlay;
    VECTOR(struct parsed_file *) all;
    struct map wanted; /* further kinds to parse; "" stands for all */
    _Atomic uint64_t lines, parsed_bytes;
    size_t last_found; /* by file_cache_find */
};

/* The file that has this line, or NULL. Quick if files are asked for in about the order of the scan. */
struct parsed_file *file_cache_find(struct file_cache *cache, struct mark mark);

struct parsed_file *parsed_file_of(struct file_cache *cache, struct file_entry *file);

/* Reads the file, and parses the documents that `depth` asks for and that are not parsed yet. */
void parsed_file_load(struct file_cache *cache, struct parsed_file *contents, enum parse_depth depth);

/* The same for many files, on several threads. Kustomizations are always read whole. */
void file_cache_load(struct file_cache *cache, struct file_entry *const *files, size_t count, enum parse_depth depth);

/* The whole file as a string, for a generator. False if it cannot be read, or is too large for a ConfigMap. */
bool parsed_file_text(struct file_cache *cache, struct parsed_file *contents, struct node *string);

/* Whether a file has one of the three names that Kustomize looks for. */
bool file_is_kustomization(const char *name);

/* Whether no field of an object of that kind is meant for a secret, so that its source lines may be shown whole. */
bool object_is_public(const struct node *object, enum kind kind);

/* Builds the source map, in the arena. Call it when all files are read. */
void file_cache_finish(struct file_cache *cache, struct source_map *source_map);

#endif
