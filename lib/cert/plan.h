/* The certificates that the intersected hostnames need. */
#ifndef GWHOST_CERT_PLAN_H
#define GWHOST_CERT_PLAN_H

#include "cert/issuer.h"
#include "topology/report.h"
#include "topology/skip.h"

struct planned_certificate {
    const struct reference *secret; /* NULL for a listener that names none */
    string_vector names;            /* precise, sorted */
    VECTOR(const struct listener *) listeners;
    const char *cluster; /* if only one named cluster needs it */
    struct issuer_choice issuer;
};

struct certificate_plan {
    VECTOR(struct planned_certificate *) certificates; /* by Secret; those without one last */
    skip_vector skips;
};

/* `attachments` are sorted by hostname. The plan is in the arena. */
void certificate_plan_build(struct certificate_plan *plan, const attachment_vector *attachments, struct arena *arena,
                            diagnostic_vector *diagnostics);

/*
 * Prepares the plan to be written as Certificates: each takes `chosen` if that has a name, else the issuer of its
 * listeners' annotations. Adds an error for each that has no issuer or no Secret, and then returns false.
 */
bool certificate_plan_set_issuers(struct certificate_plan *plan, struct issuer_choice chosen, struct arena *arena,
                                  diagnostic_vector *diagnostics);

#endif
