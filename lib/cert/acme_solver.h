/* Which of an ACME issuer's solvers proves a name. Source: pkg/util/solverpicker in cert-manager. */
#ifndef GWHOST_CERT_ACME_SOLVER_H
#define GWHOST_CERT_ACME_SOLVER_H

#include "cert/issuance.h"

enum proof_state {
    PROOF_NO_ISSUER, /* it is not in the input */
    PROOF_UNKNOWN,
    PROOF_NOT_ACME,
    PROOF_NO_SOLVER,
    PROOF_SOLVER,
};

struct proof {
    enum proof_state state;
    const struct issuer *issuer; /* for the last two states; else perhaps NULL */
    const struct solver *solver; /* for PROOF_SOLVER */
};

/* For a wildcard, only DNS-01 solvers count. */
struct proof issuance_proof(const struct topology *topology, const struct issuance *issuance,
                            const struct wanted_name *name);

#endif
