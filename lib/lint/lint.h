/* Runs every lint rule on all clusters. The checks use the same topology, router and DNS plan as the other tools. */
#ifndef GWHOST_LINT_LINT_H
#define GWHOST_LINT_LINT_H

#include "lint/rules.h"
#include "manifest/decode_object.h"
#include "topology/topology.h"

struct lint_options {
    bool complete;
    bool all;                     /* groups are not merged, and the parts that are only counted are findings too */
    bool ungrouped;               /* for -o accept: each finding gets a fingerprint, and groups are not merged */
    struct acceptances *accepted; /* or NULL */
    int64_t now;
    bool disabled[LINT_RULE_COUNT];     /* by the index of the rule */
    enum level levels[LINT_RULE_COUNT]; /* LEVEL_SILENT keeps the rule's own */
};

/* `diagnostics` come from loading, with read_options.for_lint and .rules, and from building the fleet. Those that are
 * findings move to `findings`, which ends up sorted by position. The rest are for stderr. The caller frees both
 * vectors.
 */
void lint_run(const struct fleet *fleet, const struct load_result *loaded, const struct lint_options *options,
              struct arena *arena, diagnostic_vector *diagnostics, diagnostic_vector *findings);

#endif
