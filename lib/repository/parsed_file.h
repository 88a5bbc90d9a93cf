/* The documents of a file. Each is parsed at most once, and only if it can matter. */
#ifndef GWHOST_REPOSITORY_PARSED_FILE_H
#define GWHOST_REPOSITORY_PARSED_FILE_H

#include "base/diagnostic.h"
#include "kind/aux_kind.h"
#include "repository/file_tree.h"
#include "repository/role.h"
#include "yaml/tree_builder.h"

struct source_document {
    struct source *source;
    struct parsed parsed;                  /* `node` is NULL if it is not parsed, or broken */
    struct syntax_fault fault;             /* has a message if it is broken */
    const char *kind;                      /* of one that is not parsed, if that is certain */
    enum role role;                        /* likewise */
    bool gateway_api, steering, templated; /* what the text of a broken one suggests */
    enum companion companion;              /* likewise */
    bool tried;
    bool suspect;                       /* its text may hold more than its top level says */
    const struct diagnostic *oversight; /* or NULL */
};

struct source {
    const char *real;
    struct entry *folder;
    struct origin origin;
    uint32_t offset, room; /* its range of lines in the atlas */
    VECTOR(struct source_document) documents;
    const char *text; /* the whole of it, if source_text was called */
    int error;        /* errno */
    bool cut;         /* `documents` is filled in */
    bool bulky;       /* it is past a limit of this reader */

    bool named;       /* by some kustomization */
    bool passed_over; /* an Application or a .sourceignore says to leave it out */
    bool reached;     /* by a root of the repository */
};

enum source_depth {
    SOURCE_SURVEYED, /* nothing is parsed */
    SOURCE_OBJECTS,  /* objects with a role, companions, and those of the wanted kinds */
    SOURCE_WHOLE,
};

/* Zeroed but for the first four, it is ready. */
struct sources {
    struct arena *arena;
    size_t jobs;
    bool keep_text;
    unsigned interests;
    VECTOR(struct source *) all;
    struct map wanted; /* further kinds to parse; "" stands for all */
    _Atomic uint64_t lines, parsed_bytes;
};

struct source *source_of(struct sources *sources, struct entry *file);

/* Reads what is not read yet. */
void source_load(struct sources *sources, struct source *source, enum source_depth depth);

/* The same for many files, on several threads. Kustomizations are always read whole. */
void sources_load(struct sources *sources, struct entry *const *files, size_t count, enum source_depth depth);

/* The whole file as a string, for a generator. False if it cannot be read, or is too large for a ConfigMap. */
bool source_text(struct sources *sources, struct source *source, struct node *string);

/* Whether a file has one of the three names that Kustomize looks for. */
bool source_is_kustomization(const char *name);

/* Call when all is read. */
void sources_finish(struct sources *sources, struct atlas *atlas);

#endif
