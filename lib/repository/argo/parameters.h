/* The parameters that the generators of an ApplicationSet give to its template, and the actions that use them. */
#ifndef GWHOST_REPOSITORY_ARGO_PARAMETERS_H
#define GWHOST_REPOSITORY_ARGO_PARAMETERS_H

#include "repository/evaluation_context.h"

/* Those of one Application. */
struct parameters {
    struct node values; /* a mapping */
    bool incomplete;    /* it may have more keys */
    bool uncertain;     /* the Application may not exist, or may get other values */
};

enum template_syntax {
    SYNTAX_PLAIN,     /* {{name}} */
    SYNTAX_GO,        /* {{.name}}, and pipelines of a few functions */
    SYNTAX_GO_STRICT, /* the same with missingkey=error */
};

/* The value of a dotted name such as a.b.0, where a key may have dots of its own; or NULL. */
const struct node *parameter_find(const struct node *values, const char *name);

/* A scalar as Go prints it. NULL for any other node, and for NULL. */
const char *parameter_text(const struct node *value);

/* The text as Argo CD makes it fit for a name, in the arena. */
const char *parameter_normalize(struct arena *arena, const char *text);

/* A copy with each action filled in whose value is known. The others stay as written. */
struct node parameters_fill(struct evaluation *evaluation, enum template_syntax syntax,
                            const struct parameters *parameters, struct node node);

/* Whether such a copy, or a part of it, still has an action other than Helm's own .Release. Accepts NULL. */
bool has_unfilled_action(const struct node *node);

/* Whether a string of YAML has such an action that may change more than the text of a string in it. */
bool unfilled_shapes_yaml(struct evaluation *evaluation, const struct node *text);

/* Whether an action, as template_action gives it, is one like if or end, which prints nothing itself. */
bool action_is_control(const char *action);

#endif
