/* The findings of the rule api-version: whether the CRDs serve an object as it is written. */
#ifndef GWHOST_MANIFEST_GATEWAY_API_VERSION_CHECK_H
#define GWHOST_MANIFEST_GATEWAY_API_VERSION_CHECK_H

#include "manifest/decode_fields.h"

/* For an object in one of the groups of Gateway API. */
void api_version_check(struct decoder *decoder, const char *api_version);

/* The diagnostic for an object of RETIRED_GROUP, which is not read. Its strings are in the arena. */
struct diagnostic api_version_retired(struct decoder *decoder);

#endif
