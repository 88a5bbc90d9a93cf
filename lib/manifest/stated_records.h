/* Records of releases and operators' objects, from which Routes may be made that gwhost cannot read. */
#ifndef GWHOST_MANIFEST_STATED_RECORDS_H
#define GWHOST_MANIFEST_STATED_RECORDS_H

#include "manifest/decode_object.h"
#include "manifest/inputs_clusters.h"
#include "yaml/document_reader.h"

/* Whether a document is an object of Flux or Argo CD whose text suggests Routes, and so is worth parsing. */
bool stated_record_possible(const struct document *document);

/* Reports an object of another kind, if it has a mapping that looks like a Route or a listener. */
void stated_record_add_object(const struct decode_context *context, const struct node *root, const char *kind,
                              const char *api_version);

/* Reports the record of a release, if it has one. `root` is that of its KIND_CHART. */
void stated_record_add_release(const struct decode_context *context, const struct release *release,
                               const struct node *root);

/* Notes the chart of a "# Source:" comment. `charts` is for stated_records_resolve; the caller frees it. */
void rendered_charts_add(struct map *charts, struct arena *arena, uint16_t cluster, const char *helm_template);

/*
 * Compares the records with all the input. One gains evidence if it mentions a Gateway, or a hostname that lacks a
 * Route. One is removed, with the Routes that are inferred from it, if the input has what it makes.
 */
void stated_records_resolve(struct load_result *loaded, const struct map *rendered_charts,
                            const struct clusters *clusters, struct arena *arena);

#endif
