/* The state of reading one repository: its files, a budget that limits the work, and traces of what was used. */
#ifndef GWHOST_REPOSITORY_EVALUATION_CONTEXT_H
#define GWHOST_REPOSITORY_EVALUATION_CONTEXT_H

#include "regex/nfa_match.h"
#include "repository/parsed_file.h"
#include "repository/substitute_variables.h"
#include "yaml/embedded_yaml.h"

/* A file or a base that was used, another trace, or a diagnostic. */
struct trace_event {
    enum { TRACE_FILE, TRACE_BASE, TRACE_NESTED, TRACE_DIAGNOSTIC } type;
    union {
        struct parsed_file *file;
        struct file_entry *base;
        struct trace *trace;
        struct diagnostic *diagnostic;
    };
    const struct trace_event *next;
};

/*
 * The events of one build. A base is built once, and its users refer to its trace. Only the diagnostics in the traces
 * of deployed roots are reported.
 */
struct trace {
    const struct trace_event *events;
    uint32_t visit;
};

struct evaluation {
    struct arena *arena;
    struct file_tree tree;
    struct file_cache cache;
    const struct origin *origin;   /* has the source map */
    const struct variables *given; /* or NULL */
    struct map *deferred;
    diagnostic_vector *diagnostics; /* for fatal errors */
    struct trace *trace;            /* the current one */
    uint64_t spent;
    bool stopped; /* by a limit or an unreadable file; every step then returns at once */
    uint32_t depth, visits;
    struct map parsed_strings[YAML_READERS], artifacts; /* caches */
    struct regex_cache regexes;
    struct nfa_matcher matcher;
    bool deployments_incomplete; /* something that is not evaluated may deploy folders, with settings of its own */
    struct map fallback_objects; /* all ConfigMaps, Secrets and Flux sources, by kind and name */
    string_vector own_urls;      /* the names by which this repository is known */
    bool own_url_known;          /* and some object uses one of them */
};

/* The cost of adding one object to a kustomization, in bytes of the budget. */
enum { OBJECT_COST = 512 };

/* The same for comparing one object with one target. */
enum { MATCH_COST = 4 };

/* Charges the budget. Returns false, with an error at `mark`, once it is used up. */
bool evaluation_spend(struct evaluation *evaluation, size_t bytes, struct mark mark);

/* Charges the size of an object that may have grown, and checks it against the limits. */
bool evaluation_spend_object(struct evaluation *evaluation, const struct node *object, struct mark mark);

/* Reports that a limit is exceeded, and stops the evaluation. */
void evaluation_stop(struct evaluation *evaluation, struct mark mark, const char *message, const char *fix);

/* Stops, and reports the limit that an oversized file exceeds. `mark` is the reference to the file. */
void evaluation_stop_oversized(struct evaluation *evaluation, const struct parsed_file *contents, struct mark mark);

/* Reads a file, and ends the run if that fails. */
struct parsed_file *evaluation_load(struct evaluation *evaluation, struct file_entry *file, enum parse_depth depth);

/* The documents in a string, which is parsed only once. NULL, with `error` set, if it is not valid YAML. */
const struct node *evaluation_parse(struct evaluation *evaluation, const struct node *string, enum yaml_reader reader,
                                    struct parse_error *error);

/* A variable to use for a value that is unknown or secret. `holder` names the object that has it, and may be NULL. */
struct node evaluation_placeholder(struct evaluation *evaluation, const char *holder, struct mark mark);

void trace_add(struct evaluation *evaluation, struct trace_event event);

/* Makes a new trace the current one, and returns the previous one. */
struct trace *trace_start(struct evaluation *evaluation);

/* Visits each event of a trace and of its nested traces once. */
void trace_walk(struct evaluation *evaluation, struct trace *trace,
                void (*visit)(void *context, const struct trace_event *event), void *context);

/* Adds a finding to the current trace, and returns it. `fields` needs only a mark; its severity defaults to its level.
 */
PRINTF_LIKE(4, 5)
struct diagnostic *report_rule(struct evaluation *evaluation, enum rule_id rule, struct diagnostic fields,
                               const char *format, ...);

/* Where Kustomize would fail: a warning on stderr, and by default an error in lint. */
#define report_invalid(evaluation, ...) report_rule(evaluation, RULE_KUSTOMIZATION_INVALID, __VA_ARGS__)

/*
 * Records that something was not evaluated. `unknown` needs its cause and its inputs. Unless it is routine, it gains
 * the evidence in `inputs`. The fix is the command that renders it. A key is part of stored fingerprints, so a new kind
 * of record needs a new key.
 */
PRINTF_LIKE(4, 5)
struct diagnostic *report_unrendered(struct evaluation *evaluation, struct unknown unknown, struct diagnostic fields,
                                     const char *format, ...);

/* Makes a file or a folder an input of a record, which gains the evidence in its text. */
void unknown_add_entry(struct evaluation *evaluation, struct unknown *unknown, struct file_entry *entry);

/* A record whose only input is that. */
struct unknown unknown_file(struct evaluation *evaluation, enum unknown_cause cause, struct file_entry *entry);

#endif
