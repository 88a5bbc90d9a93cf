/* Argo CD's ApplicationSet, with the generators list, git and matrix. */
#ifndef GWHOST_REPOSITORY_ARGO_APPLICATION_SET_H
#define GWHOST_REPOSITORY_ARGO_APPLICATION_SET_H

#include "repository/resource.h"

/* Appends the Applications that it generates. */
void application_set_expand(struct evaluation *evaluation, const struct resource *set, resource_vector *applications);

#endif
