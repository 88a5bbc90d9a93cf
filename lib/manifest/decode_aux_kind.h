/* From the nodes of a companion to its typed object. Nothing is ever said about them. */
#ifndef GWHOST_MANIFEST_DECODE_AUX_KIND_H
#define GWHOST_MANIFEST_DECODE_AUX_KIND_H

#include "manifest/decode_object.h"

/* Adds it to the harvest's objects if it is a companion that the options ask for. */
void aux_decode(const struct decode_context *context, const struct parsed *parsed, const char *kind,
                const char *api_version);

/* For a Service that does not parse. */
void aux_add_unreadable(const struct decode_context *context, struct mark mark);

/* Moves the companions out of the objects. */
void aux_objects_separate(struct load_result *loaded, struct arena *arena);

#endif
