#include "repository/unevaluated_fields.h"

struct field_report {
    struct evaluation *evaluation;
    const char *owner, *fix;
    bool any;
};

static void report_field(void *context, const char *path, const struct node *key)
{
    struct field_report *report = context;
    struct evaluation *evaluation = report->evaluation;
    const char *prefix = report->owner ? "field " : ""; /* Fingerprinted */
    report->any = true;
    report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_FIELD, .inputs = key + 1},
                      (struct diagnostic){.position.mark = key->mark,
                                          .key = ARENA_JOIN(evaluation->arena, prefix, path),
                                          .fix = report->fix},
                      "%.100s of %s is not evaluated\nit may change what is deployed", path,
                      report->owner ? report->owner : "this kustomization");
}

bool report_unevaluated_fields(struct evaluation *evaluation, const struct field_table *table, const struct node *node,
                               const char *owner, const char *fix)
{
    struct field_report report = {evaluation, owner, fix};
    fields_visit_unevaluated(table, node, report_field, &report);
    return report.any;
}
