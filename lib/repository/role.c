#include "repository/role.h"

#include "base/memory.h"
#include "base/text.h"
#include "kind/kind.h"

#define SOURCE_GROUP "source.toolkit.fluxcd.io/"

static const struct {
    const char *kind, *version; /* the start of the apiVersion */
    enum role role;
} rows[] = {
    {"ConfigMap", "v1", ROLE_CONFIG_MAP},
    {"Kustomization", FLUX_KUSTOMIZE_GROUP "/", ROLE_FLUX_KUSTOMIZATION},
    {"HelmRelease", "helm.toolkit.fluxcd.io/", ROLE_HELM_RELEASE},
    {"GitRepository", SOURCE_GROUP, ROLE_FLUX_SOURCE},
    {"OCIRepository", SOURCE_GROUP, ROLE_FLUX_SOURCE},
    {"Bucket", SOURCE_GROUP, ROLE_FLUX_SOURCE},
    {"HelmChart", SOURCE_GROUP, ROLE_FLUX_SOURCE},
    {"ArtifactGenerator", "source.extensions.fluxcd.io/", ROLE_ARTIFACT_GENERATOR},
    {"ResourceSet", "fluxcd.controlplane.io/", ROLE_RESOURCE_SET},
    {"Application", "argoproj.io/", ROLE_APPLICATION},
    {"ApplicationSet", "argoproj.io/", ROLE_APPLICATION_SET},
};

enum role role_of(const char *kind, const char *api_version)
{
    enum kind known = kind ? kind_find(kind) : KIND_OTHER;
    if (known != KIND_OTHER)
        return kind_membership(known, api_version) == GROUP_FOREIGN ? ROLE_OTHER : ROLE_READ;
    if (api_version && group_is_gateway_api(api_version))
        return !kind || kind_guess(kind) != KIND_OTHER ? ROLE_READ : ROLE_OTHER;
    for (size_t i = 0; kind && api_version && i < COUNT_OF(rows); i++)
        if (text_equal(kind, rows[i].kind) && text_starts(api_version, rows[i].version))
            return rows[i].role;
    return ROLE_OTHER;
}

bool role_is_gitops(enum role role)
{
    return role != ROLE_OTHER && role != ROLE_READ && role != ROLE_CONFIG_MAP;
}

bool role_deploys(enum role role)
{
    return role == ROLE_FLUX_KUSTOMIZATION || role == ROLE_APPLICATION || role == ROLE_APPLICATION_SET;
}

bool role_mentioned(const char *text, size_t length)
{
    return bytes_find(text, length, ".fluxcd.io/v") || bytes_find(text, length, "argoproj.io/v1alpha1") ||
           bytes_find(text, length, "fluxcd.controlplane.io/v");
}
