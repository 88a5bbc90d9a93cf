/* Which issuer cert-manager would use. */
#ifndef GWHOST_CERT_ISSUER_H
#define GWHOST_CERT_ISSUER_H

#include "manifest/other/cert_manager.h"
#include "topology/topology.h"

/* Parses [KIND[.GROUP]/]NAME; without a kind, `kind` is left NULL. Returns NULL, or what is wrong. */
const char *issuer_parse(struct arena *arena, const char *text, struct issuer_choice *choice);

/* The Issuer or ClusterIssuer itself, if it is in the input. Without a kind, an Issuer is preferred. */
const struct object *issuer_find(const struct topology *topology, const struct issuer_choice *choice,
                                 const char *namespace);

#endif
