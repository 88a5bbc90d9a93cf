/* Why a Gateway answers otherwise than the Ingress that it replaces, and which lines of Gateway API would mend that. */
#ifndef GWHOST_INGRESS_MIGRATION_ADVICE_H
#define GWHOST_INGRESS_MIGRATION_ADVICE_H

#include "ingress/route_request.h"

struct comparand {
    struct proxy *proxy;
    struct arena *arena;
    const struct request *request;
    const struct service_record *record;
    const struct reply *successor;
    unsigned aspects;
};

struct remedy remedy_find(const struct comparand *comparand);

#endif
