/* Fuzzes Ingresses, their annotations and the settings of their controller, and then their comparison with Gateways. */
#include "fuzz/target.h"
#include "ingress/ingress.h"
#include "output/diff/formats.h"
#include "output/intersect/formats.h"
#include "support/random_cluster.h"

static void write_everything(struct loaded_input *input, struct writer *writer)
{
    static const struct diff_options options;
    struct diff_side sides[SIDES] = {0};
    struct arena scratch = {0};
    struct report report;
    struct diff diff;
    struct fleet both =
        fleet_with_ingresses(&input->fleet, &options.ingresses, &input->arena, &input->loaded.diagnostics);
    report_build(&report, &both, &(struct report_filter){0});
    intersect_write_tree(writer, &report, &input->arena);
    report_free(&report);

    diff_migration_prepare(sides, &input->fleet, NULL, &options, &input->arena, &input->loaded.diagnostics);
    diff_build(&diff, sides, &input->arena);
    for (const struct diff_format *format = diff_formats; format->name; format++)
        format->write(writer, &diff, &scratch);
    diff_write_explanation(writer, &diff, &scratch);
    diff_free(&diff);
    diff_side_free(&sides[SIDE_OLD]);
    diff_side_free(&sides[SIDE_NEW]);
    arena_free(&scratch);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer text = {0};
    struct loaded_input input;
    struct writer writer = {.stream = fopen("/dev/null", "w")};
    REQUIRE(writer.stream);
    buffer_append(&text, (const char *)data, size);
    input_load(&input, &text, (struct read_options){.rules = true, .compare = true, .ingress = true}, false);
    write_everything(&input, &writer);
    fclose(writer.stream);
    input_free(&input);
    buffer_free(&text);
    return 0;
}
