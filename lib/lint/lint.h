/* Runs every rule over a fleet. The rules read the same topology, requests and sites as the other tools. */
#ifndef GWHOST_LINT_LINT_H
#define GWHOST_LINT_LINT_H

#include "lint/rules.h"
#include "manifest/decode_object.h"
#include "topology/topology.h"

struct lint_options {
    bool complete;
    bool itemised;                /* each finding has its fingerprint, and none stands for others */
    struct acceptances *accepted; /* or NULL */
    int64_t now;
    bool disabled[LINT_RULE_COUNT];     /* by the index of the rule */
    enum level levels[LINT_RULE_COUNT]; /* LEVEL_SILENT keeps the rule's own */
};

/*
 * `diagnostics` are those of reading, with read_options.thorough and .rules, and of building the fleet. Those
 * that are findings are taken out; what stays is for stderr. Findings come in order of position.
 */
void lint_run(const struct fleet *fleet, const struct load_result *loaded, const struct lint_options *options,
              struct arena *arena, diagnostic_vector *diagnostics, diagnostic_vector *findings);

#endif
