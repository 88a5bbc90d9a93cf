/* Follows the Flux and Argo CD objects of one root of a repository, to all that they deploy. */
#ifndef GWHOST_REPOSITORY_FOLLOW_GITOPS_H
#define GWHOST_REPOSITORY_FOLLOW_GITOPS_H

#include "repository/resource.h"

struct deployment {
    struct file_entry *folder; /* the folder of the root */
    struct parsed_file *file;  /* the file that defines it; if another root deploys that file, this is no root */
    bool plain;                /* plain files, not a kustomization */
    struct trace *trace;

    resource_vector objects;                      /* of the kinds that the tools read */
    string_vector deployers;                      /* the ids of its Flux Kustomizations and Applications */
    VECTOR(struct file_entry *) deployed_folders; /* that those deploy */
    bool gitops;                                  /* it has either */
    bool has_gateway_api;                         /* among its objects */
};

/* `initial` are the objects that the root itself builds. Fills in `objects` and the fields after it. */
void deployment_follow(struct evaluation *evaluation, struct deployment *deployment, const resource_vector *initial);

#endif
