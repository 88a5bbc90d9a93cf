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
    struct loaded_input world;
    diagnostic_vector findings = {0};
    struct writer writer = {.stream = fopen("/dev/null", "w"), .color = true};
    REQUIRE(writer.stream);
    buffer_append(&text, (const char *)data, size);
    input_load_files(&world, &text,
                     (struct read_options){.rules = true, .for_lint = true, .keep_text = true, .render = true});
    input_describe(&world);
    for (size_t i = 0; i < world.fleet.count; i++)
        render_write_objects(&writer, &world.fleet.clusters[i], &world.arena);
    lint_run(&world.fleet, &world.loaded, &(struct lint_options){.ungrouped = size % 2}, &world.arena,
             &world.loaded.diagnostics, &findings);
    for (size_t i = 0; i < findings.count; i++)
        REQUIRE(findings.items[i].position.origin->file && !findings.items[i].position.origin->source_map);
    lint_write_text(&writer, &(struct lint_report){.findings = &findings}, &world.arena);
    fclose(writer.stream);
    free(findings.items);
    input_free(&world);
    buffer_free(&text);
    return 0;
}
