/* --explain: each change with its cause, and the route of its example request in both versions; then the account. */
#include "output/diff/formats.h"
#include "output/sni/formats.h"

#include <stdlib.h>

static void trace_sides(struct writer *writer, const struct change *change, struct arena *scratch)
{
    struct query query = {request_url(scratch, &change->example), .request = change->example};
    step_vector steps = {0};
    for (enum side side = SIDE_OLD; side < SIDES; side++, steps.count = 0) {
        struct reply reply = change_reply(change, side, scratch);
        for (size_t i = 0; i < change->versions[side].responder_count; i++) {
            struct responder *responder = change->versions[side].responders[i];
            responder->trace(responder, scratch, &change->example, change->frontends[side], &steps);
        }
        answer_explain(writer,
                       arena_format(scratch, "%s: %s", side == SIDE_OLD ? "old" : "new", query_title(scratch, &query)),
                       &reply.answer, &steps);
    }
    free(steps.items);
}

void diff_write_explanation(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    for (size_t i = 0; i < diff->changes.count; i++, arena_reset(scratch)) {
        const struct change *change = &diff->changes.items[i];
        if (i && !is_plan_change(change[-1].kind))
            writer_format(writer, "\n");
        writer_styled(writer, STYLE_BOLD, change_names[change->kind]);
        writer_format(writer, ": %s\n", change_message(change, scratch));
        if (is_plan_change(change->kind))
            continue;
        writer_format(writer, "cause: %s", cause_message(change->cause, scratch));
        writer_end_at(writer, change->cause->position);
        if (change->fix)
            writer_format(writer, "fix: %s\n", change->fix);
        writer_lines(writer, "    ", change->yaml ? change->yaml : "");
        if (change->versions)
            trace_sides(writer, change, scratch);
    }
    account_write(writer, &diff->account, diff->changes.count > 0);
}
