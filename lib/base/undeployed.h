/* Files that are in a repository, but perhaps in no cluster: those that no entry point reaches, and tests. */
#ifndef GWHOST_BASE_UNDEPLOYED_H
#define GWHOST_BASE_UNDEPLOYED_H

#include "base/position.h"

/* For messages. Such a file may still be applied by hand, or by something that is not evaluated. */
#define NOT_DEPLOYED_FILE "a file that neither Flux nor Argo CD is known to deploy"

/* A folder in one of these is a cluster or an environment, whatever its name. */
#define ENVIRONMENT_FOLDERS "clusters, overlays, overlay, envs, env, environments, stages"

/* The length of the path through the slash after its last folder of tests, such as testdata; 0 if it has none. */
size_t path_test_folder(const char *path);

/*
 * Whether what is at `other` may be missing from the clusters of what is at `from`, and so is no advice for it: only
 * `from` is deployed, or only `other` is in some folder of tests. Both need an origin.
 */
bool position_is_aside(struct position other, struct position from);

/* Whether the path is in some folder of tests, examples or documentation. */
bool path_is_sample(const char *path);

/* Whether only `other` is in some folder of tests, examples or documentation, deployed or not. */
bool position_is_sample(struct position other, struct position from);

#endif
