/* Whether text that is not evaluated names Gateway API or Ingress. The results are bits of enum evidence. */
#ifndef GWHOST_YAML_EVIDENCE_H
#define GWHOST_YAML_EVIDENCE_H

#include "base/unknown.h"
#include "yaml/node.h"

/*
 * For source text in any language. It looks for an apiVersion or a field that only a manifest has, so that RBAC rules
 * and prose do not count. Lines that start as a comment are skipped.
 */
unsigned text_evidence(const char *text, size_t length);

/* The same for all keys and values of a node, which may be NULL. */
unsigned node_evidence(const struct node *node);

#endif
