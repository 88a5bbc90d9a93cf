/* The inputs to read, and the clusters that they contain. */
#ifndef GWHOST_MANIFEST_INPUTS_CLUSTERS_H
#define GWHOST_MANIFEST_INPUTS_CLUSTERS_H

#include "base/diagnostic.h"
#include "base/text_stream.h"
#include "manifest/cluster_view.h"

#include <stdbool.h>
#include <stdint.h>

struct input {
    const char *path; /* a file, a directory or "-" */
    uint16_t cluster; /* as in struct origin */
    bool context;
    const struct recording *recording; /* of the file, if it was read already; else NULL */
};

typedef VECTOR(struct input) input_vector;

/* Where the deployment of a cluster starts. */
struct cluster_root {
    const char *cluster; /* NULL for what is in all */
    const char *path;
};

/* The caller fills the first two, and frees `names`. The rest is in the arena. */
struct clusters {
    string_vector names; /* of clusters 1, 2 and so on; those of a repository are added where there are several */
    string_vector kept;  /* the only ones to read; none for all */
    string_vector found; /* all the names in repositories, even if there is only one */
    bool separate;       /* `names` come from a repository, so their Gateways are not instances of one */
    VECTOR(struct cluster_root) entry_points;
    string_vector roots;               /* the folders of all roots, with or without objects */
    string_vector built_folders;       /* those with a kustomization, and those that Flux or Argo CD deploy */
    VECTOR(struct cluster_view) views; /* if there are any, they are built instead of `names` */
};

bool clusters_keep(const struct clusters *clusters, const char *name);

/* False, after an error, if the name is not among the known. `fix` is for input without any cluster. */
bool clusters_check_name(const string_vector *known, const char *name, const char *fix, struct arena *arena,
                         diagnostic_vector *diagnostics);

/* "a, b, c", cut short if they are many. */
const char *clusters_describe(struct arena *arena, const string_vector *names);

#endif
