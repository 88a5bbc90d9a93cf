/* Whether the source of a Flux or Argo CD object is this repository, and where its path leads. */
#ifndef GWHOST_REPOSITORY_LOCAL_SOURCE_H
#define GWHOST_REPOSITORY_LOCAL_SOURCE_H

#include "repository/resource.h"

/* Takes the names of the git remotes of a work tree. Call it before home_learn. */
void home_read_remotes(struct evaluation *evaluation, struct entry *folder);

/* Takes what an object tells: the source that Flux was bootstrapped from, or a use of a remote. */
void home_learn(struct evaluation *evaluation, const struct resource *resource);

/* `url` is NULL where the source is not in the input. */
struct home_path {
    const struct resource *from;
    const char *url;
    bool bootstrap; /* the source is Flux's own */
    const char *path;
};

enum home { HOME_UNKNOWN, HOME_THIS, HOME_OTHER };

enum home home_of(const struct evaluation *evaluation, struct home_path place);

/* The folder from which the path leads to something, which goes to `found`; or NULL. */
struct entry *home_search(struct evaluation *evaluation, struct home_path place, struct entry **found);

/* The folder at that path. NULL, after saying why at `mark`, if it is not in this repository. */
struct entry *home_folder(struct evaluation *evaluation, struct home_path place, struct mark mark);

#endif
