/* Fuzzes regexes. The first line is a pattern, and the rest the text to match. */
#include "fuzz/target.h"
#include "regex/nfa_match.h"
#include "regex/re2_parser.h"

enum { STEPS_MAX = 100 * 1000 };

static void check_program(const struct program *program, const char *subject)
{
    struct nfa_matcher matcher = {0};
    enum regex_result stricter = REGEX_NO_MATCH;
    for (enum anchoring anchoring = ANCHORED_BOTH; anchoring <= ANCHORED_NEITHER; anchoring++) {
        enum regex_result result = nfa_match(&matcher, program, anchoring, subject, STEPS_MAX);
        REQUIRE(matcher.steps <= program->instructions.count * (strlen(subject) + 1));
        REQUIRE(stricter != REGEX_MATCH || result != REGEX_NO_MATCH);
        stricter = result;
    }
    nfa_matcher_free(&matcher);
}

/* What RE2 refuses goes to PCRE2. */
static void check_refusal(struct arena *arena, const char *pattern, const char *subject)
{
    struct regex_cache regexes = {0};
    const char *problem = NULL;
    enum regex_result result = regex_match(&regexes, arena, (struct flavour){0}, pattern, subject, &problem);
    struct regex_errors faults = regex_check(&regexes, arena, pattern);
    REQUIRE(faults.re2 && (result == REGEX_FAILED) == (problem != NULL) && (!faults.pcre || problem));
    regex_cache_free(&regexes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct unicode unicode; /* kept, as reading the tables would take most of each run */
    struct arena arena = {0};
    char *pattern = arena_text(&arena, (const char *)data, size), *subject = pattern + strcspn(pattern, "\n");
    if (*subject)
        *subject++ = '\0';
    struct re2_error fault;
    const struct term *term = re2_parse(&unicode, &arena, pattern, &fault);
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
