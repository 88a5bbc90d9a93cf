/* Reports what the API server would refuse. The level and the message depend on which releases refuse it. */
#ifndef GWHOST_MANIFEST_GATEWAY_CRD_ERRORS_H
#define GWHOST_MANIFEST_GATEWAY_CRD_ERRORS_H

#include "manifest/decode_fields.h"

/* An invalid-field finding that only gwhost-lint reports. */
#define crd_error_at(mark, fix) invalid_field(EFFECT_LINT_ONLY, mark, fix)

/* Reports one, with a format and its arguments, for what every release refuses. */
#define crd_error_report(decoder, mark, fix, ...) decoder_report(decoder, crd_error_at(mark, fix), __VA_ARGS__)

/*
 * Reports what only some releases accept, once for each object and feature. Only releases that serve the object's
 * apiVersion count, and one refuses only what both of its channels do. Without a fix, it advises a release that accepts
 * it.
 */
PRINTF_LIKE(4, 5)
void crd_error_report_some(struct decoder *decoder, enum api_feature feature, struct diagnostic diagnostic,
                           const char *format, ...);

/* The same as an unknown-field finding, if the mapping has the key. `holder` names the mapping; `fix` may be NULL. */
void crd_error_check_field(struct decoder *decoder, enum api_feature feature, const struct node *mapping,
                           const char *holder, const char *key, const char *fix);

/* Sets the severity of a diagnostic, and returns the releases that refuse the feature; NULL if all do, or none. */
const char *crd_error_set_level(struct decoder *decoder, enum api_feature feature, struct diagnostic *diagnostic);

/* The text of a scalar field; NULL if it is absent, or has a variable and so cannot be checked. */
const char *crd_known_text(const struct node *mapping, const char *key);

#endif
