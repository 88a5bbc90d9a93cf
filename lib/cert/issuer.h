/* Which issuer cert-manager would use. */
#ifndef GWHOST_CERT_ISSUER_H
#define GWHOST_CERT_ISSUER_H

#include "topology/topology.h"

struct issuer_choice {
    const char *name; /* NULL if there is none */
    const char *kind, *group;
    struct mark mark; /* of the annotation */
};

/* From the cert-manager annotations of one object. */
struct issuer_choice issuer_of_object(const struct object *object);

/* From those of a ListenerSet, else of its Gateway. `holder` gets the object that has them. */
struct issuer_choice issuer_of_parent(const struct parent *parent, const struct object **holder);

/* Reads [KIND[.GROUP]/]NAME; without a kind, `kind` is left NULL. Returns NULL, or what is wrong. */
const char *issuer_parse(struct arena *arena, const char *text, struct issuer_choice *choice);

/* The Issuer or ClusterIssuer itself, if it is in the input. Without a kind, either, the Issuer first. */
const struct object *issuer_find(const struct topology *topology, const struct issuer_choice *choice,
                                 const char *namespace);

#endif
