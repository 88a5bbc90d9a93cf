/* Fuzzes the lines of a query file, and answers them against a fixed cluster. */
#include "fuzz/target.h"
#include "output/sni/formats.h"
#include "request/query_file.h"
#include "support/random_cluster.h"

#include <string.h>

static const char cluster[] =
    "apiVersion: gateway.networking.k8s.io/v1\nkind: Gateway\nmetadata: {name: g}\n"
    "spec: {gatewayClassName: c, listeners: [{name: a, port: 80, protocol: HTTP}, {name: b, port: 443, protocol: "
    "HTTPS},\n"
    "  {name: c, port: 443, protocol: HTTPS, hostname: '*.a.test'}]}\n"
    "---\napiVersion: gateway.networking.k8s.io/v1\nkind: HTTPRoute\nmetadata: {name: r}\n"
    "spec: {parentRefs: [{name: g}], rules: [{matches: [{path: {value: /a/}}], filters: [{requestRedirect:\n"
    "  {path: {type: ReplacePrefixMatch, replacePrefixMatch: /b}}}]}, {backendRefs: [{name: s, port: 1}], matches: [\n"
    "  {headers: [{name: h, type: RegularExpression, value: 'x+'}], queryParams: [{name: q, value: v}]}]}]}\n"
    "---\napiVersion: gateway.networking.k8s.io/v1\nkind: GRPCRoute\nmetadata: {name: r}\n"
    "spec: {parentRefs: [{name: g}], rules: [{matches: [{method: {service: s, method: m}}]}]}\n";

static struct loaded_input *the_input(void)
{
    static struct loaded_input input;
    if (!input.fleet.count) {
        struct buffer text = {0};
        buffer_add(&text, cluster);
        input_load(&input, &text, (struct read_options){.rules = true}, false);
        buffer_free(&text);
    }
    return &input;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct arena arena = {0}, scratch = {0};
    struct router router;
    struct query_batch batch = {.router = &router};
    diagnostic_vector diagnostics = {0};
    struct origin file = {.file = "fuzz"};
    struct line line = {arena_text(&arena, (const char *)data, size), size, 1, false};
    query_line_read(&(struct query_reader){&arena, &(struct request_extras){0}, &batch.queries, &diagnostics}, &file,
                    &line);
    REQUIRE(batch.queries.count + diagnostics.count <= 1);

    router_start(&router, &the_input()->fleet, &arena, &diagnostics);
    router.no_isolation = size % 2;
    query_batch_answer(&batch, &diagnostics);
    REQUIRE(batch.results.count >= batch.queries.count);
    struct writer writer = {.stream = fopen("/dev/null", "w")};
    REQUIRE(writer.stream);
    sni_write_explanation(&writer, &batch, &scratch);
    sni_write_json(&writer, &batch, &scratch);
    sni_write_tap(&writer, &batch, &scratch);
    fclose(writer.stream);

    router_free(&router);
    query_batch_free(&batch);
    free(diagnostics.items);
    arena_free(&scratch);
    arena_free(&arena);
    return 0;
}
