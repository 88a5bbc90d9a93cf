/* An object as gwhost-render shows it. */
#ifndef GWHOST_MANIFEST_RENDER_YAML_H
#define GWHOST_MANIFEST_RENDER_YAML_H

#include "base/arena.h"
#include "kind/kind.h"
#include "yaml/node.h"

/* The YAML, in the arena. Of a Secret it has the identity, the type, and a tls.crt that holds only certificates. */
const char *render_object(struct arena *arena, enum kind kind, const struct node *root);

#endif
