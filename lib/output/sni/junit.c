#include "output/junit.h"
#include "output/sni/formats.h"

void sni_write_junit(struct writer *writer, const struct query_batch *batch, struct arena *scratch)
{
    junit_start(writer, "gwhost-sni", batch->queries.count, batch->failures);
    for (size_t i = 0; i < batch->queries.count; i++) {
        const struct query *query = &batch->queries.items[i];
        struct junit_case test = {"gwhost-sni", query_title(scratch, query), .position = query->position};
        if (!query->succeeded) {
            test.failure_type = verdict_names[query_answer(batch, scratch, query, 0).verdict];
            test.message = query_failure(batch, scratch, query);
        }
        junit_case(writer, &test);
        arena_reset(scratch);
    }
    junit_finish(writer);
}
