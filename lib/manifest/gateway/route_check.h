/* Checks what the CRDs require of a Route, beyond the schema. Only for gwhost-lint. */
#ifndef GWHOST_MANIFEST_GATEWAY_ROUTE_CHECK_H
#define GWHOST_MANIFEST_GATEWAY_ROUTE_CHECK_H

#include "manifest/gateway/route.h"

/* The spec has passed its schema, and `route` has its parentRefs. */
void route_check(struct decoder *decoder, const struct node *spec, const struct route *route);

#endif
