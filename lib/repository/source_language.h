/* The languages, other than YAML and Helm's, in which people write manifests. gwhost runs none of them. */
#ifndef GWHOST_REPOSITORY_SOURCE_LANGUAGE_H
#define GWHOST_REPOSITORY_SOURCE_LANGUAGE_H

#include "base/unknown.h"
#include "repository/file_tree.h"

struct source_language {
    const char *endings; /* with commas */
    const char *project; /* if set, the file counts only beside or below a file of this name */
    const char *name;    /* as in "this Jsonnet file" */
    enum unknown_cause cause;
    const char *command; /* prints the manifests of the file whose path follows it; or NULL */
    bool
        needs_manifest; /* the file counts only if it has the text of a whole object, since many only query a cluster */
};

/* By the name of a file that is no manifest; NULL if it has no such language. Its folders must have been listed. */
const struct source_language *source_language(const struct file_entry *file);

#endif
