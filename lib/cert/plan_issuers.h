/* Makes a certificate plan ready to be written as cert-manager Certificates. */
#ifndef GWHOST_CERT_PLAN_ISSUERS_H
#define GWHOST_CERT_PLAN_ISSUERS_H

#include "cert/certificate_plan.h"

/*
 * Drops each certificate whose Secret must not be overwritten, and warns if an annotation creates it too.
 * Gives each certificate `chosen` if that has a name, else the issuer of its listeners' annotations. Returns false,
 * with errors, if one has no Secret, no single issuer, or a Secret that a Gateway outside the selection uses too.
 */
bool certificate_orders_prepare(struct certificate_plan *plan, const struct fleet *fleet, struct issuer_choice chosen,
                                struct arena *arena, diagnostic_vector *diagnostics);

#endif
