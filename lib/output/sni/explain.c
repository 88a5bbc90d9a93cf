#include "output/sni/formats.h"

#include <stdlib.h>

static void write_step(struct writer *writer, const struct explain_step *step)
{
    static const char *const words[] = {[STEP_WON] = "yes ", [STEP_LOST] = "lost", [STEP_REFUSED] = "no  "};
    static const enum style styles[] = {[STEP_WON] = STYLE_GOOD, [STEP_LOST] = STYLE_DIM, [STEP_REFUSED] = STYLE_BAD};
    if (step->role == STEP_HEADING) {
        writer_format(writer, "  %s\n", step->label);
        return;
    }
    writer_spaces(writer, 4);
    writer_styled(writer, styles[step->role], words[step->role]);
    writer_format(writer, "  %s: %s", step->label, step->reason);
    writer_end_at(writer, step->position);
}

void answer_explain(struct writer *writer, const char *title, const struct answer *answer, const step_vector *steps)
{
    writer_styled(writer, STYLE_BOLD, title);
    if (answer->parent)
        writer_format(writer, " at %s, port %u", answer->gateway ? answer->gateway->id : answer->parent,
                      (unsigned)answer->port);
    if (answer->cluster)
        writer_format(writer, ", in %s", answer->cluster);
    writer_format(writer, "\n");
    for (size_t i = 0; i < steps->count; i++)
        write_step(writer, &steps->items[i]);
    writer_spaces(writer, 2);
    writer_styled(writer, answer->verdict == VERDICT_MATCH ? STYLE_GOOD : STYLE_BAD, verdict_names[answer->verdict]);
    writer_format(writer, ": %s\n", answer->detail);
}

void sni_write_explanation(struct writer *writer, const struct query_batch *batch, struct arena *scratch)
{
    step_vector steps = {0};
    for (size_t number = 0; number < batch->queries.count; number++) {
        const struct query *query = &batch->queries.items[number];
        for (size_t i = 0; i < query_result_count(query); i++, steps.count = 0) {
            struct answer answer = query_answer(batch, scratch, query, i);
            if (number || i)
                writer_format(writer, "\n");
            query_trace(batch, scratch, query, i, &steps);
            answer_explain(writer, query->text, &answer, &steps);
            arena_reset(scratch);
        }
    }
    free(steps.items);
}
