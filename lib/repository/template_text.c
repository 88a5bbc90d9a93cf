#include "repository/template_text.h"

#include "base/buffer.h"
#include "base/variable_syntax.h"
#include "yaml/node_edit.h"

struct template_run {
    struct evaluation *evaluation;
    struct template_values values;
};

static bool fill_actions(void *context, struct node *scalar)
{
    const struct template_run *run = context;
    struct buffer text = {0};
    char action[VARIABLE_MAX];
    if (!evaluation_spend(run->evaluation, sizeof *scalar, scalar->mark) || !strstr(scalar->text, "{{"))
        return false;
    for (const char *next = scalar->text; *next && !run->evaluation->stopped;) {
        size_t length = template_action(next, action);
        const char *value = length ? run->values.find(run->values.context, action) : NULL;
        buffer_append(&text, value ? value : next, value ? strlen(value) : 1);
        evaluation_spend(run->evaluation, value ? strlen(value) : 1, scalar->mark);
        next += value ? length : 1;
    }
    scalar->count = (uint32_t)text.length;
    scalar->text = buffer_finish(&text, run->evaluation->arena);
    scalar->filled |= run->values.before_parsing;
    return true;
}

struct node template_fill(struct evaluation *evaluation, struct node node, struct template_values values)
{
    node_rewrite(evaluation->arena, &node, fill_actions, &(struct template_run){evaluation, values});
    return node;
}
