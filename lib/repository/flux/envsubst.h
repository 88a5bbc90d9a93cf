/* The forms of ${NAME...} that Flux documents (github.com/fluxcd/pkg/envsubst). */
#ifndef GWHOST_REPOSITORY_FLUX_ENVSUBST_H
#define GWHOST_REPOSITORY_FLUX_ENVSUBST_H

#include "base/arena.h"

/* If the form after a name gives a default, as ":=word" does, the word; else NULL. */
const char *envsubst_default(const char *form);

/* Applies the form after a name, such as "%.*" or "^^", to a value. NULL if Flux has no such form. Adds the steps of
 * matching a pattern to `work`, and gives up once that is past OBJECT_MAX. */
const char *envsubst_apply(struct arena *arena, const char *value, const char *form, size_t *work);

#endif
