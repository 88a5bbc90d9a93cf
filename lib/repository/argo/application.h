/* Argo CD's Application. */
#ifndef GWHOST_REPOSITORY_ARGO_APPLICATION_H
#define GWHOST_REPOSITORY_ARGO_APPLICATION_H

#include "repository/kustomize/kustomization_file.h"

/* Builds all its sources into a zeroed build. Returns the folder of the last local one, or NULL. */
struct file_entry *argo_build(struct evaluation *evaluation, const struct resource *application, struct build *build);

#endif
