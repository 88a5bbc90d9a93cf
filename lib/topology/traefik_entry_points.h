/* Traefik's entry points, as far as the input shows them, and the port at which each is published. */
#ifndef GWHOST_TOPOLOGY_TRAEFIK_ENTRY_POINTS_H
#define GWHOST_TOPOLOGY_TRAEFIK_ENTRY_POINTS_H

#include "manifest/other/traefik_envoy_settings.h"
#include "topology/aux_objects.h"

struct entry_point_port {
    const struct traefik_entry *entry;
    const struct object *workload; /* or the values of its chart */
    uint16_t published;            /* 0 if that is not known */
    bool exposed;                  /* by a LoadBalancer or a NodePort */
};

struct entry_points {
    VECTOR(struct entry_point_port) list; /* by port, each once; in the arena */
    bool incomplete;
};

void entry_points_gather(struct entry_points *entry_points, const struct aux_objects *aux_objects, struct arena *arena);

/* NULL if none has that port. */
const struct entry_point_port *entry_points_find(const struct entry_points *entry_points, uint16_t port);

#endif
