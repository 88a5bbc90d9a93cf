#include "regex/regex.h"

#include "regex/literal_prefix.h"
#include "regex/nfa_match.h"
#include "regex/pcre_match.h"
#include "regex/re2_parser.h"

#include <stdlib.h>

enum { STEPS_MOST = 100 * 1000 * 1000, KEPT_BYTES_MOST = 64 << 20 };

struct expression_engines {
    struct unicode unicode;
    struct machine machine;
    struct perl perl;
    struct arena programs; /* and their trees */
    uint64_t kept_bytes;   /* about how much is in it */
};

struct expression {
    const char *pattern;
    bool parsed, judged, studied, reported[DIALECT_PCRE + 1];
    struct syntax_fault fault;     /* once parsed */
    const char *perl_fault;        /* once judged */
    need_vector needs;             /* once studied */
    const struct program *program; /* NULL until it is needed, and after a clearing */
    struct {
        pcre2_code *code;
        int error; /* 0 until it is compiled */
    } perl[ANCHORED_NEITHER + 1];
};

static struct expression *find(struct expressions *expressions, struct arena *arena, const char *pattern)
{
    if (!expressions->engines)
        expressions->engines = memory_zeroed(1, sizeof *expressions->engines);
    void **slot = map_slot(&expressions->compiled, pattern);
    if (!*slot)
        *slot = arena_duplicate(arena, &(struct expression){.pattern = pattern}, sizeof(struct expression));
    return *slot;
}

static uint64_t bytes_of(const struct term *term)
{
    uint64_t bytes = sizeof *term + term->characters.count * sizeof *term->characters.items;
    for (size_t i = 0; i < term->parts.count; i++)
        bytes += bytes_of(term->parts.items[i]);
    return bytes;
}

/* A few bytes of pattern can make megabytes of program, so past a budget all are dropped and built again on demand. */
static void clear_programs(struct expressions *expressions)
{
    for (size_t i = 0; i < expressions->compiled.capacity; i++) {
        struct expression *expression = expressions->compiled.entries[i].value;
        if (expression)
            expression->program = NULL;
    }
    arena_reset(&expressions->engines->programs);
    expressions->engines->kept_bytes = 0;
}

/* NULL if RE2 refuses the pattern. */
static const struct program *program_of(struct expressions *expressions, struct expression *expression)
{
    struct expression_engines *engines = expressions->engines;
    if (expression->program || expression->fault.cause)
        return expression->program;
    if (engines->kept_bytes > KEPT_BYTES_MOST)
        clear_programs(expressions);
    struct arena earlier = engines->programs;
    const struct term *term =
        syntax_parse(&engines->unicode, &engines->programs, expression->pattern, &expression->fault);
    expression->parsed = true;
    if (!term) {
        arena_rewind(&engines->programs, &earlier);
        return NULL;
    }
    engines->kept_bytes += bytes_of(term) + term->size * sizeof(struct instruction);
    return expression->program = program_build(&engines->programs, term);
}

static enum expression_result match_as_perl(struct perl *perl, struct expression *expression, enum anchoring anchoring,
                                            const char *subject, int *error)
{
    if (!expression->perl[anchoring].code && !expression->perl[anchoring].error)
        expression->perl[anchoring].code =
            perl_compile(expression->pattern, anchoring, &expression->perl[anchoring].error);
    *error = expression->perl[anchoring].error;
    const pcre2_code *code = expression->perl[anchoring].code;
    return code ? perl_match(perl, code, subject, error) : EXPRESSION_FAILED;
}

enum expression_result expression_match(struct expressions *expressions, struct arena *arena, struct flavour flavour,
                                        const char *pattern, const char *subject, const char **problem)
{
    struct expression *expression = find(expressions, arena, pattern);
    struct expression_engines *engines = expressions->engines;
    const struct program *program = flavour.dialect == DIALECT_PCRE ? NULL : program_of(expressions, expression);
    enum expression_result result = EXPRESSION_FAILED;
    int error = 0;
    if (program)
        result = machine_run(&engines->machine, program, flavour.anchoring, subject, STEPS_MOST);
    else if (flavour.dialect != DIALECT_RE2)
        result = match_as_perl(&engines->perl, expression, flavour.anchoring, subject, &error);
    *problem = NULL;
    if (result != EXPRESSION_FAILED || expression->reported[flavour.dialect])
        return result;
    expression->reported[flavour.dialect] = true;
    if (program)
        *problem = "was given up: it takes more than 100 million steps";
    else if (flavour.dialect == DIALECT_RE2)
        *problem = arena_format(arena, "does not compile: %s", expression->fault.cause);
    else
        *problem = arena_format(arena, "%s: %s",
                                expression->perl[flavour.anchoring].code ? "was given up" : "does not compile",
                                perl_explain(arena, error));
    return result;
}

bool expression_capture(struct expressions *expressions, struct arena *arena, const char *pattern, const char *subject,
                        struct capture captures[CAPTURES])
{
    struct expression *expression = find(expressions, arena, pattern);
    struct perl *perl = &expressions->engines->perl;
    int groups = 0;
    if (match_as_perl(perl, expression, ANCHORED_NEITHER, subject, &groups) != EXPRESSION_MATCH)
        return false;
    for (int i = 0; i < CAPTURES; i++)
        captures[i] = perl_capture(perl, groups, i);
    return true;
}

struct expression_faults expression_judge(struct expressions *expressions, struct arena *arena, const char *pattern)
{
    struct expression *expression = find(expressions, arena, pattern);
    if (!expression->parsed) {
        struct arena scratch = {0};
        syntax_parse(&expressions->engines->unicode, &scratch, pattern, &expression->fault);
        arena_free(&scratch);
    }
    if (!expression->judged) {
        int error = 0;
        pcre2_code *code = perl_compile(pattern, ANCHORED_BOTH, &error);
        expression->perl_fault = code ? NULL : perl_explain(arena, error);
        pcre2_code_free(code);
    }
    expression->parsed = expression->judged = true;
    struct syntax_fault fault = expression->fault;
    return (struct expression_faults){fault.cause, expression->perl_fault, fault.fix, fault.beyond_re2};
}

static const struct expression *study(struct expressions *expressions, struct arena *arena, const char *pattern)
{
    struct expression *expression = find(expressions, arena, pattern);
    if (expression->studied)
        return expression;
    struct arena scratch = {0};
    const struct term *term = syntax_parse(&expressions->engines->unicode, &scratch, pattern, &expression->fault);
    if (term)
        expression->needs = needs_of_term(arena, term);
    arena_free(&scratch);
    expression->parsed = expression->studied = true;
    return expression;
}

bool expression_compiles(struct expressions *expressions, struct arena *arena, enum dialect dialect,
                         const char *pattern)
{
    if (dialect != DIALECT_PCRE && !study(expressions, arena, pattern)->fault.cause)
        return true;
    return dialect != DIALECT_RE2 && !expression_judge(expressions, arena, pattern).pcre;
}

need_vector expression_needs(struct expressions *expressions, struct arena *arena, enum dialect dialect,
                             const char *pattern)
{
    const struct expression *expression = study(expressions, arena, pattern);
    if (!expression->fault.cause && (dialect != DIALECT_PCRE || needs_hold_in_pcre(pattern)))
        return expression->needs;
    /* One that does not compile has none, so that it is tried and its user is told. */
    bool runs = expression_compiles(expressions, arena, dialect, pattern);
    return needs_of_text(arena, runs ? pattern_opening(arena, pattern) : "");
}

const struct program *expression_program(struct expressions *expressions, struct arena *arena, const char *pattern)
{
    return program_of(expressions, find(expressions, arena, pattern));
}

void expressions_free(struct expressions *expressions)
{
    for (size_t i = 0; i < expressions->compiled.capacity; i++) {
        const struct expression *expression = expressions->compiled.entries[i].value;
        for (size_t j = 0; expression && j < COUNT_OF(expression->perl); j++)
            pcre2_code_free(expression->perl[j].code);
    }
    map_free(&expressions->compiled);
    struct expression_engines *engines = expressions->engines;
    if (!engines)
        return;
    unicode_free(&engines->unicode);
    machine_free(&engines->machine);
    perl_free(&engines->perl);
    arena_free(&engines->programs);
    free(engines);
}
