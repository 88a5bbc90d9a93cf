/* What gwhost-diff compares of input that it does not evaluate: no comments, and for routing no images or versions. */
#ifndef GWHOST_REPOSITORY_COMPARED_TEXT_H
#define GWHOST_REPOSITORY_COMPARED_TEXT_H

#include "base/buffer.h"
#include "yaml/node.h"

/* Zeroed, it is empty. The owner frees both buffers. */
struct compared_text {
    struct buffer whole;
    struct buffer routing; /* without images, versions of charts and counts of replicas */
};

void compared_add_node(struct compared_text *text, const struct node *node);

/* YAML counts parsed, without the top-level keys in the list `skipped`. A NUL must follow the bytes. */
void compared_add_file(struct compared_text *text, const char *name, const char *bytes, size_t length,
                       const char *skipped);

/* A copy in the arena with what counts for routing. With `infers`, mappings that name a parent are left out too. */
struct node node_for_routing(struct arena *arena, const struct node *node, bool infers);

/* Appends what counts for routing of source text in any language. */
void source_add_for_routing(struct buffer *out, const char *text);

/* What source text may make. Routes include listeners, Ingresses, and the objects of Flux and Argo CD. */
enum source_topic { SOURCE_ROUTES, SOURCE_POLICIES, SOURCE_SERVICES, SOURCE_TOPICS };

/* A bit for each that the text names. */
unsigned source_topics(const char *text);

#endif
