/* Turns libyaml's errors into a likely cause and a fix. It quotes nothing but a hostname, so no secret can leak. */
#ifndef GWHOST_YAML_SYNTAX_ERRORS_H
#define GWHOST_YAML_SYNTAX_ERRORS_H

#include "yaml/document_reader.h"

/* Why a document has no nodes. The caller chooses the rule, level and file that make it a diagnostic. */
struct parse_error {
    struct mark mark;
    const char *message, *fix;
    bool limit;      /* one of gwhost's limits is exceeded; the syntax may be valid */
    bool unrendered; /* the cause is a {{ }} template */
};

/* For an unrendered {{ }} at `mark`. */
struct parse_error syntax_explain_template(struct mark mark);

/* `problem` and `context` come from libyaml, with their positions; `context` may be NULL. */
struct parse_error syntax_explain(struct arena *arena, const struct document *document, const char *problem,
                                  struct mark at, const char *context, struct mark context_at);

/* For the control character at `offset`. */
struct parse_error syntax_explain_control(struct arena *arena, const struct document *document, size_t offset);

#endif
