/* From the rules of a server to the places that a path is held against. */
#ifndef GWHOST_INGRESS_SPOTS_H
#define GWHOST_INGRESS_SPOTS_H

#include "ingress/server.h"

/* Sets `spots`, `expressions` and `app_root`. Returns a rule that gives the same place as another, or NULL. */
const struct entry_rule *spots_build(struct server *server, const struct front *front, struct arena *arena);

#endif
