/* Resolves the backend of an Ingress to a port of a Service. */
#ifndef GWHOST_INGRESS_BACKEND_PORT_H
#define GWHOST_INGRESS_BACKEND_PORT_H

#include "ingress/controller.h"
#include "topology/backend_refs.h"

struct upstream {
    const struct ingress_backend *written;
    uint16_t port; /* as a backendRef would name it; 0 if that is not known */
    enum backend_state state;
    bool seen; /* its Service is in the input */
};

struct upstream upstream_resolve(const struct ingress_controller *controller, const struct ingress_backend *backend);

/* Equal for backends that ingress-nginx treats as the same. */
const char *upstream_key(struct arena *arena, const struct ingress_backend *backend);

#endif
