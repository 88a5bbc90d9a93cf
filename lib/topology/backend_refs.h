/* Whether a backendRef can be used, as far as the input shows. */
#ifndef GWHOST_TOPOLOGY_BACKEND_REFS_H
#define GWHOST_TOPOLOGY_BACKEND_REFS_H

#include "base/diagnostic.h"
#include "topology/topology.h"

/* From BACKEND_PORT_NOT_FOUND on, the backend is certainly unusable. */
enum backend_state {
    BACKEND_OK,
    BACKEND_UNKNOWN,
    BACKEND_PORT_NOT_FOUND,
    BACKEND_NOT_PERMITTED,
    BACKEND_UNRESOLVED,
    BACKEND_NOT_FOUND, /* only the other version of a diff has its Service */
};

/* By state. These names go into stored fingerprints. */
extern const char *const backend_state_names[];

/* `ref` is the parentRef whose status counts, or NULL. */
enum backend_state backend_check(const struct topology *topology, const struct route *route,
                                 const struct parent_ref *ref, const struct backend *backend);

static inline bool backend_unusable(enum backend_state state)
{
    return state >= BACKEND_PORT_NOT_FOUND;
}

bool backend_is_service(const struct backend *backend);

/* The definitions of the backend's Service; NULL if it is not a Service or the input has none. */
const struct object_list *backend_services(const struct topology *topology, const struct backend *backend);

/* The current ResolvedRefs condition of a parentRef if it has that value, else NULL. `ref` may be NULL. */
const struct status_condition *references_resolved(const struct topology *topology, const struct parent_ref *ref,
                                                   bool value);

/* Why an unusable backend is so. The strings are in the arena. */
struct diagnostic explain_backend(struct arena *arena, const struct topology *topology, const struct route *route,
                                  const struct parent_ref *ref, const struct backend *backend,
                                  enum backend_state state);

#endif
