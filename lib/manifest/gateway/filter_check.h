/* Checks what the CRDs require of HTTPRoute and GRPCRoute filters, beyond the schema. Only for gwhost-lint. */
#ifndef GWHOST_MANIFEST_GATEWAY_FILTER_CHECK_H
#define GWHOST_MANIFEST_GATEWAY_FILTER_CHECK_H

#include "manifest/decode_fields.h"

/* Checks the filters of one rule and of its backendRefs, and that they suit the rest of the rule. */
void filters_check(struct decoder *decoder, const struct node *rule);

#endif
