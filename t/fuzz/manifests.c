/* Fuzzes the document splitter and object decoding, and then all that reads the objects. */
#include "base/text.h"
#include "fuzz/target.h"
#include "lint/lint.h"
#include "output/intersect/formats.h"
#include "output/lint/formats.h"
#include "output/plan/formats.h"
#include "support/random_cluster.h"

static void write_everything(struct loaded_input *input, struct writer *writer)
{
    struct report report;
    struct report_filter filter = {0};
    report_build(&report, &input->fleet, &filter);
    intersect_write_explanation(writer, &report, &input->arena);
    intersect_write_tree(writer, &report, &input->arena);
    intersect_write_dot(writer, &report, &input->arena);

    diagnostic_vector diagnostics = {0};
    for (enum strategy strategy = STRATEGY_AUTO; strategy <= STRATEGY_BALANCED; strategy++) {
        struct plan plan = {0};
        struct dns_options options = {strategy, LAYOUT_AUTO, .gateway_host = hostname_of("gw.example.com")};
        plan_build(&plan, &input->fleet, &report.attachments, PLAN_BOTH, &options, &input->arena, &diagnostics);
        if (!diagnostics_count(&diagnostics, LEVEL_ERROR) && skips_keep_plan_complete(&plan.dns.skips)) {
            plan_write_tree(writer, &plan, &input->arena);
            plan_write_dnsendpoint(writer, &plan, &input->arena);
        }
        plan_free(&plan);
    }
    report_free(&report);
    free(diagnostics.items);

    diagnostic_vector findings = {0};
    lint_run(&input->fleet, &input->loaded, &(struct lint_options){0}, &input->arena, &input->loaded.diagnostics,
             &findings);
    lint_write_text(writer, &(struct lint_report){.findings = &findings}, &input->arena);
    free(findings.items);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer text = {0};
    struct loaded_input skipping, parsing;
    struct read_options options = {.rules = true, .for_lint = true, .keep_text = true};
    buffer_append(&text, (const char *)data, size);
    input_load(&skipping, &text, options, false);
    options.parse_all = true;
    input_load(&parsing, &text, options, false);
    REQUIRE(text_equal(input_describe(&skipping), input_describe(&parsing)));

    struct writer writer = {.stream = fopen("/dev/null", "w"), .color = true};
    REQUIRE(writer.stream);
    write_everything(&skipping, &writer);
    fclose(writer.stream);
    input_free(&skipping);
    input_free(&parsing);
    buffer_free(&text);
    return 0;
}
