/*
 * Objects that their author sees and kubectl does not: behind a doubtful separator, or inside another object.
 * The readers of streams and of repositories both ask here. A diagnostic comes with a mark, and no origin.
 */
#ifndef GWHOST_REPOSITORY_HIDDEN_OBJECTS_H
#define GWHOST_REPOSITORY_HIDDEN_OBJECTS_H

#include "base/diagnostic.h"
#include "yaml/tree_builder.h"

/* Whether a document must be parsed, though its top level names another kind. */
bool hidden_object_possible(const struct document *document);

/* Whether its text has the first lines of an object that gwhost reads, so that a syntax error may lose one. */
bool hidden_object_likely(const struct document *document);

/* Both of the above, in one search. */
bool hidden_object_lost(const struct document *document);

/* What to say of the separator before a document, if anything. After "...", it is not to be read. */
bool hidden_object_check_separator(const struct document *document, struct diagnostic *diagnostic);

/* Looks for an object inside a parsed one. With an `outcome` it is there by accident, else perhaps on purpose. */
bool hidden_object_check_nodes(const struct parsed *parsed, struct arena *arena, struct diagnostic *diagnostic);

#endif
