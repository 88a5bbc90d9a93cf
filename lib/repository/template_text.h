/* Fills in the {{ }} actions that only name a value. No template is run. */
#ifndef GWHOST_REPOSITORY_TEMPLATE_TEXT_H
#define GWHOST_REPOSITORY_TEMPLATE_TEXT_H

#include "repository/evaluation_context.h"

struct template_values {
    const char *(*find)(const void *context, char *action); /* NULL keeps the action; it may overwrite `action` */
    const void *context;
    bool before_parsing; /* so a value may turn out to be a number or a boolean */
};

/* A copy of the node, in the evaluation's arena. `find` gets each action without its braces, dashes and spaces. */
struct node template_fill(struct evaluation *evaluation, struct node node, struct template_values values);

#endif
