/* Which solver of an ACME issuer cert-manager picks for a name. Source: pkg/util/solverpicker in cert-manager. */
#ifndef GWHOST_CERT_ACME_SOLVER_H
#define GWHOST_CERT_ACME_SOLVER_H

#include "cert/issuance.h"

enum solver_choice_state {
    CHOICE_NO_ISSUER, /* it is not in the input */
    CHOICE_UNKNOWN,
    CHOICE_NOT_ACME,
    CHOICE_NO_SOLVER,
    CHOICE_SOLVER,
};

struct solver_choice {
    enum solver_choice_state state;
    const struct issuer *issuer; /* set for the last two states; may be NULL for the others */
    const struct solver *solver; /* for CHOICE_SOLVER */
};

/* For a wildcard, only DNS-01 solvers count. */
struct solver_choice issuance_choose_solver(const struct topology *topology, const struct issuance *issuance,
                                            const struct wanted_name *name);

#endif
