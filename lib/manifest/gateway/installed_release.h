/* Decides the findings that depend on the release of Gateway API, by what the input shows of each cluster's CRDs. */
#ifndef GWHOST_MANIFEST_GATEWAY_INSTALLED_RELEASE_H
#define GWHOST_MANIFEST_GATEWAY_INSTALLED_RELEASE_H

#include "manifest/load_result.h"

/*
 * Silences, raises or leaves each diagnostic that has `accepting`, by those that have `install`. `named` is the number
 * of named clusters.
 */
void installed_release_apply(struct load_result *loaded, size_t named, struct arena *arena);

#endif
