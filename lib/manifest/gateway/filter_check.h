/* What the CRDs ask of the filters of an HTTPRoute or GRPCRoute, beyond the schema. For gwhost-lint alone. */
#ifndef GWHOST_MANIFEST_GATEWAY_FILTER_CHECK_H
#define GWHOST_MANIFEST_GATEWAY_FILTER_CHECK_H

#include "manifest/decode_fields.h"

/* Checks the filters of one rule and of its backendRefs, and that they suit the rest of the rule. */
void filters_check(struct decoder *decoder, const struct node *rule);

#endif
