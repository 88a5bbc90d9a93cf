/* The checks that the CRDs make beyond the schema. Only gwhost-lint runs them. */
#ifndef GWHOST_MANIFEST_GATEWAY_CRD_CHECKS_H
#define GWHOST_MANIFEST_GATEWAY_CRD_CHECKS_H

#include "manifest/decode_fields.h"
#include "manifest/gateway/route.h"
#include "manifest/schema.h"

/* For an object in one of the groups of Gateway API. */
void api_version_check(struct decoder *decoder, const char *api_version);

/* The diagnostic for an object of RETIRED_GROUP, which is not read. Its strings are in the arena. */
struct diagnostic api_version_retired(struct decoder *decoder);

/* Of spec.tls. */
extern const struct field gateway_tls_fields[];

/* The spec has passed its schema. */
void gateway_check(struct decoder *decoder, const struct node *spec);

/* The spec has passed its schema, and `route` has its parentRefs. */
void route_check(struct decoder *decoder, const struct node *spec, const struct route *route);

/* Checks the filters of one rule and of its backendRefs, and that they suit the rest of the rule. */
void filters_check(struct decoder *decoder, const struct node *rule);

#endif
