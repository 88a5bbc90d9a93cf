/* Each example, traced on both sides. */
#include "output/diff/formats.h"
#include "output/sni/formats.h"

#include <stdlib.h>

static void trace_sides(struct writer *writer, const struct change *change, struct arena *scratch)
{
    struct query query = {request_url(scratch, &change->example), .request = change->example};
    step_vector steps = {0};
    for (enum side side = SIDE_OLD; side < SIDES; side++, steps.count = 0) {
        struct reply reply = change_reply(change, side, scratch);
        version_trace(&change->versions[side], scratch, &change->example, change->places[side], &steps);
        answer_explain(writer,
                       arena_format(scratch, "%s: %s", side == SIDE_OLD ? "old" : "new", query_title(scratch, &query)),
                       &reply.answer, &steps);
    }
    free(steps.items);
}

void diff_write_explanation(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct buffer text = {0};
    for (size_t i = 0; i < diff->changes.count; i++, text.length = 0, arena_reset(scratch)) {
        const struct change *change = &diff->changes.items[i];
        if (i)
            writer_format(writer, "\n");
        writer_styled(writer, STYLE_BOLD, change_names[change->kind]);
        change_describe(change, &text, buffer_add);
        cluster_describe(change->cluster, &text, buffer_add);
        writer_format(writer, ": %s\n", buffer_text(&text));
        writer_format(writer, "cause: %s", cause_message(change->cause, scratch));
        writer_end_at(writer, change->cause->position);
        if (change->advice)
            writer_format(writer, "fix: %s\n", change->advice);
        writer_lines(writer, "    ", change->lines ? change->lines : "");
        if (change->versions)
            trace_sides(writer, change, scratch);
    }
    for (size_t i = 0; i < diff->plans.count; i++, arena_reset(scratch)) {
        if (!i && diff->changes.count)
            writer_format(writer, "\n");
        writer_styled(writer, STYLE_BOLD, change_names[diff->plans.items[i].kind]);
        writer_format(writer, ": %s\n", plan_change_message(&diff->plans.items[i], scratch));
    }
    buffer_free(&text);
}
