/* Recognises what installs the CRDs of Gateway API. The result travels in a diagnostic, which has its position. */
#ifndef GWHOST_REPOSITORY_API_INSTALL_H
#define GWHOST_REPOSITORY_API_INSTALL_H

#include "base/diagnostic.h"
#include "yaml/document_reader.h"

enum api_channel { CHANNEL_UNKNOWN, CHANNEL_STANDARD, CHANNEL_EXPERIMENTAL };

struct api_install {
    const char *version;  /* as it is written, which may be a branch or a range; empty if it is not stated */
    const char *resource; /* of a single CRD, such as "httproutes"; NULL for all */
    enum api_channel channel;
    bool possible; /* a controller's manifests, which may have CRDs of any release */
};

/* All results are in the arena. Each is NULL for something that does not install those CRDs. */

/* For a remote resource of a kustomization. */
const struct api_install *api_install_of_url(struct arena *arena, const char *url);

/* For a path in a source of Flux or Argo CD. `url` and `revision` may be NULL. */
const struct api_install *api_install_of_source(struct arena *arena, const char *url, const char *path,
                                                const char *revision);

/* For a document that is such a CRD, by its text: a silent diagnostic that lacks only its origin. */
const struct diagnostic *api_install_of_document(struct arena *arena, const struct document *document);

/* Whether a chart or a release of this name, which may be NULL, may bring CRDs of its own. */
bool chart_may_install_api(const char *name);

#endif
