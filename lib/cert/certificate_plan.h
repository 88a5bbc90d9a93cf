/* The certificates that the intersected hostnames need. */
#ifndef GWHOST_CERT_CERTIFICATE_PLAN_H
#define GWHOST_CERT_CERTIFICATE_PLAN_H

#include "cert/issuer.h"
#include "topology/attachment_report.h"
#include "topology/skipped_hostnames.h"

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

/* At the certificateRef of its first listener, or at the listener if it has none. */
struct position certificate_position(const struct planned_certificate *certificate);

#endif
