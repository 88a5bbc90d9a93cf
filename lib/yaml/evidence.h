/* Whether text that is not evaluated names Gateway API or Ingress. The results are bits of enum evidence. */
#ifndef GWHOST_YAML_EVIDENCE_H
#define GWHOST_YAML_EVIDENCE_H

#include "base/unknown.h"
#include "yaml/node.h"

/* Whether the word is outside the comments of a Go template, and on a line that starts as none in YAML or in C. */
bool text_has_outside_comments(const char *text, size_t length, const char *word);

/*
 * For source text in any language. It looks for an apiVersion or a field that only a manifest has, so that RBAC rules,
 * CRDs and comments do not count.
 */
unsigned text_evidence(const char *text, size_t length);

/* The same for all keys and values of a node, which may be NULL. */
unsigned node_evidence(const struct node *node);

#endif
