/* Finds the mappings that look like a Route, a listener or an Ingress, in chart values or an operator's object. */
#ifndef GWHOST_REPOSITORY_HELM_ROUTE_SHAPES_H
#define GWHOST_REPOSITORY_HELM_ROUTE_SHAPES_H

#include "yaml/node.h"

/* A node, with the keys that lead to it. It is valid only during a visit. */
struct values_place {
    const struct node *node;
    const struct node *key, *holder;  /* the nearest key above it, and the mapping that has it; NULL at the top */
    const struct values_place *outer; /* of `holder` */
    bool under_route, under_ingress;  /* some key on the way mentions a route or a gateway; an ingress */
};

/*
 * Visits a node, which may be NULL, and then what is in it if `visit` returns true. Skips disabled mappings, and the
 * solver of cert-manager, which makes a Route only for the time of a challenge.
 */
void values_walk(const struct node *node, bool (*visit)(void *context, const struct values_place *place),
                 void *context);

/* False only if `enabled` is present, with a value that is false in a Go template. */
bool values_enabled(const struct node *mapping);

/* Whether a value, which may be NULL, is true in a Go template. */
bool value_is_true(const struct node *value);

/* Whether it is a boolean, or text from a parameter or a variable that Helm reads as one. */
bool value_is_boolean(const struct node *value);

/* Whether a key, which may be NULL, contains the word in any case. */
bool key_mentions(const struct node *key, const char *word);

/* Fingerprinted: the next three functions decide what is in the digests of route hints. */

/* Whether a Route is inferred from this mapping. */
bool values_name_parent(const struct node *mapping);

bool place_looks_like_route_or_listener(const struct values_place *place);
bool place_looks_like_ingress(const struct values_place *place);

/* Whether the key is one that has hostnames, such as `hosts`. */
bool key_has_hostnames(const struct node *key);

#endif
