/*
 * The step of gwhost-diff between loading and attaching, in which each version learns from the other: what is no
 * longer deployed, which clusters correspond, what is absent rather than elsewhere, and what is new.
 */
#ifndef GWHOST_DIFF_RECONCILE_H
#define GWHOST_DIFF_RECONCILE_H

#include "base/overlay.h"
#include "manifest/inputs_clusters.h"
#include "manifest/load_result.h"

struct loaded_side {
    struct load_result *loaded;
    struct clusters *clusters;
    diagnostic_vector *diagnostics; /* of loading */
    const char *top;                /* the start of its paths that the other side's do not have; may be empty */
    struct arena *arena;
    const struct overlay *overlay; /* that it was loaded through, or NULL */
    bool by_name;                  /* only some clusters are compared, so none may stand for another */
};

/*
 * For two sides that loaded without errors, and whose files still exist. Removes objects and records, and sets the
 * views of the clusters and `added` of the objects. Each side then points into the other's arena too.
 */
void sides_reconcile(struct loaded_side old, struct loaded_side new);

#endif
