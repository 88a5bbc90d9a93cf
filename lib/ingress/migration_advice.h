/* Why a Gateway answers differently from the Ingress that it replaces, and the YAML that would fix it. */
#ifndef GWHOST_INGRESS_MIGRATION_ADVICE_H
#define GWHOST_INGRESS_MIGRATION_ADVICE_H

#include "ingress/route_request.h"

struct migration_case {
    struct ingress_router *router;
    struct arena *arena;
    const struct request *request;
    const struct ingress_result *result;
    const struct reply *successor;
    unsigned aspects;
};

struct migration_advice migration_advice_find(const struct migration_case *migration);

#endif
