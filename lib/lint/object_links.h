/*
 * Which shared objects can change the findings about an object, and the reverse. It errs towards too many. A check
 * that compares objects in a new way needs a link here.
 */
#ifndef GWHOST_LINT_OBJECT_LINKS_H
#define GWHOST_LINT_OBJECT_LINKS_H

#include "topology/build_clusters.h"

struct object_links {
    const struct cluster_members *members;
    struct arena arena;
    struct map lists;      /* of optional objects, by relation and name */
    struct map facts;      /* what shared objects refer to, by relation and name */
    bool selectors, merge; /* some parent selects namespaces by label; some EnvoyProxy merges Gateways */

    /* For the current cluster. */
    struct arena scratch;
    struct map own;        /* the same kind of facts about its own objects */
    uint32_t cluster;      /* from 1 */
    uint32_t *chosen_for;  /* by object: the last cluster that took it */
    member_vector chosen;  /* in no order */
    size_t followed;       /* how many of those have had their links followed */
    string_vector profile; /* the ways in which its own objects affect many shared ones */
};

/* Whether a cluster can do without this shared object if nothing links to it. */
bool object_is_optional(const struct object *object);

/* `members` must outlive the links. */
void object_links_build(struct object_links *links, const struct cluster_members *members);

/*
 * Starts a cluster, and chooses the optional objects that its own need or affect. An effect on many goes into the
 * result instead: the optional objects that were not chosen have the same findings in all clusters with that text.
 * It is valid until the next cluster starts.
 */
const char *object_links_start_cluster(struct object_links *links, size_t cluster);

/* Chooses these shared objects too, with all that is needed to check them. */
void object_links_choose(struct object_links *links, const member_vector *indexes);

static inline bool object_links_chosen(const struct object_links *links, uint32_t index)
{
    return links->chosen_for[index] == links->cluster;
}

/* The narrowest wildcard of the input that covers the name and too many others to choose them all; or "*". */
const char *object_links_wildcard(struct object_links *links, struct hostname name);

void object_links_free(struct object_links *links);

#endif
