/* Fuzzes the reading of a repository. In the input, a line "# PATH" starts each file. */
#include "base/text.h"
#include "fuzz/target.h"
#include "lint/lint.h"
#include "output/lint/formats.h"
#include "output/render/formats.h"
#include "support/random_cluster.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer text = {0};
    struct loaded_input input;
    diagnostic_vector findings = {0};
    struct writer writer = {.stream = fopen("/dev/null", "w"), .color = true};
    REQUIRE(writer.stream);
    buffer_append(&text, (const char *)data, size);
    input_load_files(&input, &text,
                     (struct read_options){.rules = true, .for_lint = true, .keep_text = true, .render = true});
    input_describe(&input);
    for (size_t i = 0; i < input.fleet.count; i++)
        render_write_objects(&writer, &input.fleet.clusters[i], &input.arena);
    lint_run(&input.fleet, &input.loaded, &(struct lint_options){.ungrouped = size % 2}, &input.arena,
             &input.loaded.diagnostics, &findings);
    for (size_t i = 0; i < findings.count; i++)
        REQUIRE(findings.items[i].position.origin->file && !findings.items[i].position.origin->source_map);
    lint_write_text(&writer, &(struct lint_report){.findings = &findings}, &input.arena);
    fclose(writer.stream);
    free(findings.items);
    input_free(&input);
    buffer_free(&text);
    return 0;
}
