/* Regex dialects, error messages, and limits on work. t/unit/re2.c checks what the patterns of RE2 match. */
#include "base/text.h"
#include "regex/nfa_match.h"
#include "regex/re2_parser.h"
#include "support/tap.h"

static const struct {
    struct flavour flavour;
    const char *pattern, *subject;
    enum regex_result result;
    const char *problem;
} matches[] = {
    {{DIALECT_ANY, ANCHORED_START}, "a$", "a\n", REGEX_NO_MATCH},
    {{DIALECT_PCRE, ANCHORED_START}, "a$", "a\n", REGEX_MATCH},
    {{DIALECT_ANY}, "[\\w-.]+", "a-.", REGEX_MATCH},
    {{DIALECT_ANY}, "(?<n>a)", "a", REGEX_MATCH},
    {{DIALECT_ANY}, "(?!b).", "a", REGEX_MATCH},
    {{DIALECT_ANY}, "(?!b).", "ab", REGEX_NO_MATCH},
    {{DIALECT_ANY, ANCHORED_START}, "(?!b).", "ab", REGEX_MATCH},
    {{DIALECT_ANY, ANCHORED_START}, "(?!b).", "ba", REGEX_NO_MATCH},
    {{DIALECT_ANY, ANCHORED_NEITHER}, "(?!b).", "ba", REGEX_MATCH},
    {{DIALECT_RE2}, "(?!b).", "a", REGEX_FAILED, "does not compile: it has a look-ahead"},
    {{DIALECT_RE2}, "(?!b).", "a", REGEX_FAILED},
    {{DIALECT_ANY}, "(", "a", REGEX_FAILED, "does not compile: missing closing parenthesis"},
    {{DIALECT_ANY}, "(", "a", REGEX_FAILED},
    {{DIALECT_ANY}, "(a+)+(b|c)", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", REGEX_NO_MATCH},
    {{DIALECT_PCRE},
     "(a+)+(b|c)",
     "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
     REGEX_FAILED,
     "is too slow to match: match limit exceeded"},
    {{DIALECT_PCRE}, "(a+)+(b|c)", "ab", REGEX_MATCH},
};

static const struct {
    const char *pattern, *re2;
    bool pcre, beyond_re2;
} verdicts[] = {
    {"/a/[0-9]+", NULL, true},
    {"^*", NULL, false},
    {"(a", "a ( is not closed", false},
    {"*.a", "a repetition has nothing to repeat", false},
    {"a{1001}", "a count is above 1000", true},
    {"a\\Z", "it has \\Z", true},
    {"a*?+", "one repetition follows another", false},
    {"[\\1]", "it has an unknown escape", true},
    {"(?=a)", "it has a look-ahead", true, true},
    {"(?<!a)", "it has a look-behind", true, true},
    {"(a)\\1", "it has a back-reference", true, true},
    {"(?<n>a)\\k<n>", "it has a back-reference", true, true},
    {"(?<n>a)(?P=n)", "it has a back-reference", true, true},
    {"a{2}+", "it has a possessive quantifier", true, true},
    {"(?>a)", "it has an atomic group", true, true},
};

/* Each makes a backtracking matcher take exponential or polynomial time over a run of a. */
static const char *const traps[] = {"(a+)+b", "(a|aa)*b", "(a*)*b", "a*a*a*a*b", "(.*a){9}b", "((\\C|\\b|.)*)*b"};

static struct arena arena;
static struct regex_cache regexes;

static const char *repeated(const char *text, size_t count)
{
    struct buffer result = {0};
    while (count--)
        buffer_add(&result, text);
    return buffer_finish(&result, &arena);
}

static enum regex_result match(struct flavour flavour, const char *pattern, const char *subject)
{
    const char *problem = NULL;
    return regex_match(&regexes, &arena, flavour, pattern, subject, &problem);
}

static void check_steps(const char *pattern)
{
    enum { LENGTH = 5000 };
    struct unicode unicode = {0};
    struct nfa_matcher matcher = {0};
    struct re2_error fault;
    const struct program *program = program_build(&arena, re2_parse(&unicode, &arena, pattern, &fault));
    const char *subject = repeated("a", LENGTH);
    uint64_t size = program->instructions.count;
    bool linear = true;
    for (enum anchoring anchoring = ANCHORED_BOTH; anchoring <= ANCHORED_NEITHER; anchoring++)
        linear &= nfa_match(&matcher, program, anchoring, subject, UINT64_MAX) == REGEX_NO_MATCH &&
                  matcher.steps > LENGTH && matcher.steps <= size * (LENGTH + 1);
    tap_ok(linear, "%s runs each instruction at most once for each byte", pattern);
    tap_ok(nfa_match(&matcher, program, ANCHORED_BOTH, subject, LENGTH) == REGEX_FAILED &&
               matcher.steps <= LENGTH + size,
           "and stops at a limit");
    nfa_matcher_free(&matcher);
    unicode_free(&unicode);
}

static void check_extremes(void)
{
    const struct flavour re2 = {DIALECT_RE2}, search = {DIALECT_PCRE, ANCHORED_NEITHER};
    const char *mebibyte = repeated("a", 1 << 20);
    tap_ok(match(re2, "(a|b)*", mebibyte) == REGEX_MATCH, "a subject of 1 MiB");
    tap_ok(match(search, "(?=a)a*+[bc]", mebibyte) == REGEX_FAILED, "a quadratic search by PCRE2 is given up");
    size_t depth = PATTERN_BYTES_MAX / 4 - 1;
    const char *deep = arena_format(&arena, "%sa%s", repeated("(|", depth), repeated(")*", depth));
    tap_ok(match(re2, deep, "aa") == REGEX_MATCH, "groups nested as deep as a pattern allows");
    tap_same(regex_check(&regexes, &arena, mebibyte).re2, "it is longer than 16 KiB", "a huge pattern");
    tap_same(regex_check(&regexes, &arena, repeated("a{1000}", 1000)).re2, "it is too large for RE2's memory",
             "a huge program");
    bool right = true;
    for (size_t i = 0; i < 10; i++)
        right &= match(re2, arena_format(&arena, "%zu|%s", i, repeated("a{1000}", 600)), "7") ==
                 (i == 7 ? REGEX_MATCH : REGEX_NO_MATCH);
    tap_ok(right && match(re2, "(a|b)*", "ab") == REGEX_MATCH, "more programs than are kept at once");
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(matches); i++) {
        const char *problem = NULL;
        enum regex_result result =
            regex_match(&regexes, &arena, matches[i].flavour, matches[i].pattern, matches[i].subject, &problem);
        tap_ok(result == matches[i].result && !text_compare(problem, matches[i].problem),
               "%s in dialect %d, anchoring %d", matches[i].pattern, (int)matches[i].flavour.dialect,
               (int)matches[i].flavour.anchoring);
    }
    for (size_t i = 0; i < COUNT_OF(verdicts); i++) {
        struct regex_errors faults = regex_check(&regexes, &arena, verdicts[i].pattern);
        tap_ok(!text_compare(faults.re2, verdicts[i].re2) && !faults.fix == !faults.re2 &&
                   !faults.pcre == verdicts[i].pcre && faults.beyond_re2 == verdicts[i].beyond_re2,
               "the faults of %s", verdicts[i].pattern);
    }
    for (size_t i = 0; i < COUNT_OF(traps); i++)
        check_steps(traps[i]);
    check_extremes();
    regex_cache_free(&regexes);
    arena_free(&arena);
    return tap_done();
}
