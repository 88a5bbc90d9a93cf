/* Fuzzes expressions. The first line is a pattern, and the rest a subject. */
#include "fuzz/target.h"
#include "regex/nfa_match.h"
#include "regex/re2_parser.h"

enum { STEPS_MOST = 100 * 1000 };

static void check_program(const struct program *program, const char *subject)
{
    struct machine machine = {0};
    enum expression_result stricter = EXPRESSION_NO_MATCH;
    for (enum anchoring anchoring = ANCHORED_BOTH; anchoring <= ANCHORED_NEITHER; anchoring++) {
        enum expression_result result = machine_run(&machine, program, anchoring, subject, STEPS_MOST);
        REQUIRE(machine.steps <= program->instructions.count * (strlen(subject) + 1));
        REQUIRE(stricter != EXPRESSION_MATCH || result != EXPRESSION_NO_MATCH);
        stricter = result;
    }
    machine_free(&machine);
}

/* What RE2 refuses goes to PCRE2. */
static void check_refusal(struct arena *arena, const char *pattern, const char *subject)
{
    struct expressions expressions = {0};
    const char *problem = NULL;
    enum expression_result result =
        expression_match(&expressions, arena, (struct flavour){0}, pattern, subject, &problem);
    struct expression_faults faults = expression_judge(&expressions, arena, pattern);
    REQUIRE(faults.re2 && (result == EXPRESSION_FAILED) == (problem != NULL) && (!faults.pcre || problem));
    expressions_free(&expressions);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct unicode unicode; /* kept, as reading the tables would take most of each run */
    struct arena arena = {0};
    char *pattern = arena_text(&arena, (const char *)data, size), *subject = pattern + strcspn(pattern, "\n");
    if (*subject)
        *subject++ = '\0';
    struct syntax_fault fault;
    const struct term *term = syntax_parse(&unicode, &arena, pattern, &fault);
    REQUIRE(!term == (fault.cause != NULL));
    if (term) {
        const struct program *program = program_build(&arena, term);
        REQUIRE(program->instructions.count <= term->size + 1);
        check_program(program, subject);
    } else {
        check_refusal(&arena, pattern, subject);
    }
    arena_free(&arena);
    return 0;
}
