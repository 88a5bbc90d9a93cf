/* Finds the parts of a chart's template that its values plainly switch off. No template is run. */
#ifndef GWHOST_REPOSITORY_HELM_TEMPLATE_SWITCHES_H
#define GWHOST_REPOSITORY_HELM_TEMPLATE_SWITCHES_H

#include "base/buffer.h"
#include "yaml/node.h"

/*
 * Appends the template without its comments, and without each `if`, `with` or `range` block whose condition is a false
 * or absent value, or an `and` of one. Any other condition may be true.
 */
void template_add_active_text(struct buffer *active, const char *text, const struct node *values);

#endif
