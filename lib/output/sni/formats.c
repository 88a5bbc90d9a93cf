#include "output/sni/formats.h"

#include "base/text.h"
#include "output/table.h"

const char *query_title(struct arena *arena, const struct query *query)
{
    const struct request *request = &query->request;
    struct buffer title = {0};
    buffer_add(&title, query->text);
    if (!query->problem && !text_equal(request->method, "GET"))
        buffer_format(&title, " method=%s", request->method);
    for (size_t i = 0; i < request->header_count; i++)
        buffer_format(&title, " header=%s:%s", request->headers[i].name, request->headers[i].value);
    if (query->expected.text)
        buffer_join(&title, " ", query->expected.text);
    return buffer_finish(&title, arena);
}

static void write_rows(struct writer *writer, const struct query_batch *batch, struct arena *scratch)
{
    struct table table;
    bool clusters = batch->router->fleet->named;
    table_start(&table, writer, "QUERY VERDICT PARENT LISTENER PORT HOSTNAME ROUTE DETAIL", clusters);
    for (size_t number = 0; number < batch->queries.count; number++) {
        const struct query *query = &batch->queries.items[number];
        for (size_t i = 0; i < query_result_count(query); i++) {
            struct answer answer = query_answer(batch, scratch, query, i);
            table_cell(&table, query->text);
            table_styled(&table, answer.verdict == VERDICT_MATCH ? STYLE_GOOD : STYLE_BAD,
                         verdict_names[answer.verdict]);
            table_cell(&table, answer.parent);
            table_cell(&table, answer.listener);
            table_number(&table, answer.port);
            table_cell(&table, answer.hostname);
            table_cell(&table, answer.route ? answer.route->id : NULL);
            table_cell(&table, answer.detail);
            if (clusters)
                table_cell(&table, answer.cluster);
        }
        arena_reset(scratch);
    }
    table_finish(&table);
}

const struct sni_format sni_formats[] = {
    {"table", write_rows, false}, {"tsv", write_rows, false},       {"json", sni_write_json, false},
    {"tap", sni_write_tap, true}, {"junit", sni_write_junit, true}, {0},
};
