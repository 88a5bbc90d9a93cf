/*
 * Finds objects that kubectl does not see: after a bad document separator, under a misspelt kind, or nested in another
 * object. Used for both streams and repositories. Each diagnostic has a mark but no origin.
 */
#ifndef GWHOST_REPOSITORY_HIDDEN_OBJECTS_H
#define GWHOST_REPOSITORY_HIDDEN_OBJECTS_H

#include "base/diagnostic.h"
#include "yaml/tree_builder.h"

/* Whether a document must be parsed, though its top level names another kind. */
bool hidden_object_possible(const struct document *document);

/* Whether its text has the header of an object that gwhost reads, which a syntax error would lose. */
bool hidden_object_likely(const struct document *document);

/* Both of the above, in one search. */
bool hidden_object_lost(const struct document *document);

/* For a document that does not parse: whether its text, comments apart, has a kind on which an answer may depend. */
bool document_may_affect_routing(const struct document *document);

/* True, with a diagnostic, if the separator before a document is bad. A document after "..." must not be read. */
bool hidden_object_check_separator(const struct document *document, struct diagnostic *diagnostic);

/* Looks for an object that a misspelt kind hides, or that is nested in a parsed one. The diagnostic has an `outcome` if
 * that is surely an accident. */
bool hidden_object_check_nodes(const struct parsed_object *parsed, struct arena *arena, struct diagnostic *diagnostic);

/* Whether that found a Route or a Gateway that is nested on purpose. `related.mark` is then the kind around it. */
static inline bool hidden_object_is_held(const struct diagnostic *diagnostic)
{
    return diagnostic->rule == RULE_OBJECT_BURIED && diagnostic->related.mark.line;
}

#endif
