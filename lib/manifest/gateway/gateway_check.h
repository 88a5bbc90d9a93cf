/* Checks what the CRDs require of a Gateway's spec, beyond the schema and its listeners. Only for gwhost-lint. */
#ifndef GWHOST_MANIFEST_GATEWAY_GATEWAY_CHECK_H
#define GWHOST_MANIFEST_GATEWAY_GATEWAY_CHECK_H

#include "manifest/schema.h"

/* Of spec.tls. */
extern const struct field gateway_tls_fields[];

/* The spec has passed its schema. */
void gateway_check(struct decoder *decoder, const struct node *spec);

#endif
