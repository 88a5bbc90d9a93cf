/* Compares what is not modelled on the old and the new path of one request, and describes each difference. */
#ifndef GWHOST_DIFF_COMPARE_PATHS_H
#define GWHOST_DIFF_COMPARE_PATHS_H

#include "diff/change.h"

struct path_difference {
    const struct object *object;          /* the new one, if there is one */
    const struct path_part *parts[SIDES]; /* NULL on a side whose path lacks it, or whose input does */
    struct digest digests[SIDES];         /* of those, and of what they name on one side only. Fingerprinted */
};

typedef VECTOR(struct path_difference) path_difference_vector;

/*
 * None unless both replies serve the request. What the replies themselves show is left out: all that belongs to a
 * Gateway, a backend or a filter that only one has, and a policy of a kind that guards only one. In the arena.
 */
path_difference_vector paths_compare(struct arena *arena, const struct reply replies[SIDES]);

/* The cause of one object's differences. `key` gets a text that covers them, and is fingerprinted. In the arena. */
struct cause path_difference_cause(const struct cluster_side versions[SIDES], const path_difference_vector *differences,
                                   const struct object *object, struct arena *arena, const char **key);

/* The NEW column for such a cause. Fingerprinted. */
const char *path_answer_describe(struct arena *arena, const struct reply *new, const struct cause *cause);

/* Whether the cluster has an object of any kind with this id. */
bool version_has_object(const struct cluster_side *version, struct arena *arena, const char *id);

#endif
