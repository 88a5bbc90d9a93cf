/* Says what is likely behind an error of libyaml. It quotes nothing but a hostname, so no secret can leak. */
#ifndef GWHOST_YAML_SYNTAX_ERRORS_H
#define GWHOST_YAML_SYNTAX_ERRORS_H

#include "yaml/document_reader.h"

#define TEMPLATE_MESSAGE "this {{ }} is an unrendered template, which is not valid YAML"
#define TEMPLATE_FIX "render it first: helm template CHART | gwhost-intersect, or any other gwhost tool"

struct syntax_fault {
    struct mark mark;
    const char *message, *fix;
    bool limit; /* not a mistake of syntax but one of gwhost's limits */
};

/* `problem` and `context` are libyaml's words, with their positions; `context` may be NULL. */
struct syntax_fault syntax_explain(struct arena *arena, const struct document *document, const char *problem,
                                   struct mark at, const char *context, struct mark context_at);

/* For the control character at `offset`. */
struct syntax_fault syntax_explain_control(struct arena *arena, const struct document *document, size_t offset);

#endif
