#include "output/junit.h"
#include "output/sni/formats.h"

void sni_write_junit(struct writer *writer, const struct inquiry *inquiry, struct arena *scratch)
{
    junit_start(writer, "gwhost-sni", inquiry->queries.count, inquiry->failures);
    for (size_t i = 0; i < inquiry->queries.count; i++) {
        const struct query *query = &inquiry->queries.items[i];
        struct junit_case test = {"gwhost-sni", query_title(scratch, query), .position = query->position};
        if (!query->succeeded) {
            test.failure_type = verdict_names[query_answer(inquiry, scratch, query, 0).verdict];
            test.message = query_failure(inquiry, scratch, query);
        }
        junit_case(writer, &test);
        arena_reset(scratch);
    }
    junit_finish(writer);
}
