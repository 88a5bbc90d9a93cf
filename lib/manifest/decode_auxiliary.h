/* Decodes objects of auxiliary kinds; see kind/kind.h. */
#ifndef GWHOST_MANIFEST_DECODE_AUXILIARY_H
#define GWHOST_MANIFEST_DECODE_AUXILIARY_H

#include "manifest/decode_object.h"

/* Adds the object to the result if the options ask for its kind. `name` is its kind as written; it and `api_version`
 * may be NULL. */
void aux_decode(const struct decode_context *context, const struct parsed_object *parsed, const char *name,
                const char *api_version);

/* The same for a resource of KIND_CHART, whose `release` may be NULL. */
void aux_decode_release(const struct decode_context *context, const struct release *release, const struct node *root);

/* Adds the KIND_CONTENTS of an object of any kind that is not primary. */
void aux_add_contents(const struct decode_context *context, const struct node *node, const char *name,
                      const char *api_version);

/* For a Service that does not parse. */
void aux_add_unreadable(const struct decode_context *context, struct mark mark);

/* Moves the auxiliary objects from `objects` to `aux_objects`. */
void aux_objects_separate(struct load_result *loaded, struct arena *arena);

#endif
