/* Small random clusters with every kind of Route, each with a slightly edited copy. */
#ifndef GWHOST_T_SUPPORT_RANDOM_EDIT_H
#define GWHOST_T_SUPPORT_RANDOM_EDIT_H

#include "base/buffer.h"

#include <stdbool.h>

/*
 * Writes two different texts. Their names lie below "t" and have the labels a and b; their ports are 80, 8080, 443 and
 * 9000; and their matches ask only for the headers x and y, the parameter q, and the methods GET and POST.
 */
void random_edit(struct buffer *old, struct buffer *new);

/* The same with Ingresses in both, or with `migration` in the old one and Gateways in the new. */
void random_ingress_edit(struct buffer *old, struct buffer *new, bool migration);

#endif
