/* What all steps of reading a repository share: its files, a budget, and a record of what each step met. */
#ifndef GWHOST_REPOSITORY_EVALUATION_CONTEXT_H
#define GWHOST_REPOSITORY_EVALUATION_CONTEXT_H

#include "regex/nfa_match.h"
#include "repository/parsed_file.h"
#include "repository/substitute_variables.h"
#include "yaml/embedded_yaml.h"

/* One thing that an evaluation met. */
struct trace_entry {
    enum { STEP_FILE, STEP_BASE, STEP_TRACE, STEP_DIAGNOSTIC } type;
    union {
        struct parsed_file *file;
        struct file_entry *base;
        struct trace *trace;
        struct diagnostic *diagnostic;
    };
    const struct trace_entry *next;
};

/* A base is built once, so those that use it refer to its trace. Only the traces of what is deployed are heard. */
struct trace {
    const struct trace_entry *steps;
    uint32_t visit;
};

struct evaluation {
    struct arena *arena;
    struct file_tree tree;
    struct parsed_files sources;
    const struct origin *origin;   /* has the atlas */
    const struct variables *given; /* or NULL */
    struct map *promised;
    diagnostic_vector *diagnostics; /* for what ends the run */
    struct trace *trace;            /* of the step at hand */
    uint64_t spent;
    bool stopped; /* by a limit or an unreadable file; every step then returns at once */
    uint32_t depth, visits;
    struct map parsed_strings[YAML_READERS], artifacts; /* each is made once */
    struct regex_cache regexes;
    struct nfa_matcher matcher;
    bool deployments_incomplete; /* something that is not evaluated may deploy folders, with settings of its own */
    struct map strays;           /* ConfigMaps, Secrets and sources by kind and name, wherever they stand */
    string_vector own_urls;      /* the names by which this repository is known */
    bool own_url_known;          /* and some object uses one of them */
};

/* What placing one object in a kustomization counts, in the bytes of the budget. */
enum { OBJECT_COST = 512 };

/* The same for comparing one object with one target. */
enum { MATCH_COST = 4 };

/* False, with an error at `mark`, once the budget is spent. */
bool evaluation_spend(struct evaluation *evaluation, size_t bytes, struct mark mark);

/* The same for an object that a step may have blown up. */
bool evaluation_weigh(struct evaluation *evaluation, const struct node *object, struct mark mark);

/* Ends the run with a limit. */
void evaluation_stop(struct evaluation *evaluation, struct mark mark, const char *message, const char *fix);

/* Stops, with the limit that a bulky file is past. `mark` is where it is named. */
void evaluation_refuse_oversized(struct evaluation *evaluation, const struct parsed_file *source, struct mark mark);

/* Reads a file, and ends the run if that fails. */
struct parsed_file *evaluation_load(struct evaluation *evaluation, struct file_entry *file, enum parse_depth depth);

/* The documents in a string, parsed once however often it is used. NULL, with the fault, if it does not parse. */
const struct node *evaluation_parse(struct evaluation *evaluation, const struct node *string, enum yaml_reader reader,
                                    struct parse_error *fault);

/* Stands for a value that cannot be had, or must not be shown: a variable that is filled later. `holder` may be NULL.
 */
struct node evaluation_unknown(struct evaluation *evaluation, const char *holder, struct mark mark);

void trace_add(struct evaluation *evaluation, struct trace_entry step);

/* Makes a new trace the one at hand, and returns the one before. */
struct trace *trace_start(struct evaluation *evaluation);

/* Visits each step of a trace and of those below it once. */
void trace_walk(struct evaluation *evaluation, struct trace *trace,
                void (*visit)(void *context, const struct trace_entry *step), void *context);

/* Adds a finding to the current trace, and returns it. `fields` needs only a mark; its severity defaults to its level.
 */
PRINTF_LIKE(4, 5)
struct diagnostic *report_rule(struct evaluation *evaluation, enum rule_id rule, struct diagnostic fields,
                               const char *format, ...);

/* Where Kustomize would fail: a warning on stderr, and by default an error in lint. */
#define report_invalid(evaluation, ...) report_rule(evaluation, RULE_KUSTOMIZATION_INVALID, __VA_ARGS__)

/* A note that something was not evaluated. */
#define report_unrendered(evaluation, ...) report_rule(evaluation, RULE_NOT_RENDERED, __VA_ARGS__)

#endif
