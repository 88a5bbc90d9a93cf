/* What an object means to the reading of a repository. */
#ifndef GWHOST_REPOSITORY_ROLE_H
#define GWHOST_REPOSITORY_ROLE_H

#include <stdbool.h>
#include <stddef.h>

#define FLUX_KUSTOMIZE_GROUP "kustomize.toolkit.fluxcd.io"

enum role {
    ROLE_OTHER,
    ROLE_READ, /* one of the kinds that the tools answer from, or a slip for one */
    ROLE_CONFIG_MAP,
    ROLE_FLUX_KUSTOMIZATION,
    ROLE_HELM_RELEASE,
    ROLE_FLUX_SOURCE,
    ROLE_ARTIFACT_GENERATOR,
    ROLE_RESOURCE_SET,
    ROLE_APPLICATION,
    ROLE_APPLICATION_SET,
};

/* Both may be NULL. */
enum role role_of(const char *kind, const char *api_version);

/* An object of Flux or Argo CD. */
bool role_is_gitops(enum role role);

/* One that deploys a folder. */
bool role_deploys(enum role role);

/* For a text that is not parsed: whether it names an API version of Flux or Argo CD. */
bool role_mentioned(const char *text, size_t length);

#endif
