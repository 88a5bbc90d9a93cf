/* Compares what compiles and what matches with the real RE2: near misses, Unicode's tables, and random patterns. */
#include "base/buffer.h"
#include "base/text.h"
#include "oracle/re2_wrapper.h"
#include "regex/char_class.h"
#include "regex/regex.h"
#include "support/tap.h"

#include <stdio.h>
#include <stdlib.h>

enum { RANDOM_PATTERNS = 2500, RANDOM_INPUTS = 12, SHOWN_MAX = 10 };

/* Spaces separate the patterns of a row. */
static const struct {
    const char *name, *patterns;
} near_misses[] = {
    {"counts", "a{1000} a{1001} a{0,1000} a{0,1001} a{1000,} a{1001,} a{2,1} a{0} a{2} a{2,} a{1,2}? a{999999999}"},
    {"braces that are text", "a{,3} a{ a{2 a{2, a{02} a{1,02} a{00} a{x} {,} a{1000000000} a{1,1000000000} } a{-1}"},
    {"nested counts", "(a{10}){100} (a{10}){101} ((a{2}){5}){100} ((a{2}){5}){101} (a{501}){2,} (a{1000})* "
                      "((a{1000}){0}){2} (a{1000}){1} (b|a{501}){0,2} (a{500}b{500}){2} ((a{600})*){2} (){1000}"},
    {"repetitions in a row",
     "a** a*+ a++ a?+ a*? a*?? a?? a??? a*?+ x{2}{3} a{2}* a*{2} a{2}+ a*{,2} a*(?i)* a*\\Q\\E+"},
    {"nothing to repeat", "* + ?a {2} (*) a|* (?i)* a(?i)* (?:+) ^* $+ \\b{2} ()* (|a)+ \\Q\\E* a\\Q\\E* (a*)* (a*)+"},
    {"groups", "( ) () (a a) (a)) ((a) (?:a (? (?: (?:) | a| |a (|) (?#a) (?|a) (?R) (?1) (?(1)a) (*ANY)a"},
    {"names", "(?P<n>a) (?P<1>a) (?P<_>a) (?P<>a) (?P<n (?P<n> (?P<a-b>a) (?P<é>a) (?P<€>a) (?P<n>a)(?P<n>b) (?P "
              "(?'n'a) (?P=n) (?P>n) (?<n>a) (?<>a) (?<n (?<"},
    {"flags", "(?) (?i)a (?-i)a (?i-)a (?-) (?-:a) (?i-i)a (?--i) (?i-s-m) (?ii)a (?x)a (?U)a+ (?I)a (?i (?i:a)b "
              "((?i)a)b (?i)b|a a(?i)|b (?s). (?s-s). (?^)a"},
    {"Perl's features", "(?=a) (?!a) (?<=a) (?<!a) (?>a) (a)\\1 \\g1 \\k<n> \\K \\R \\X \\G \\h \\N \\e \\cA \\Z"},
    {"anchors", "^a$ a$ a\\z \\Aa (?m)a$ (?m)^b (?m)^$ (?m)a\\z (?m)\\Ab a$\\n $^ \\b \\B a\\b \\Ba \\bé é\\B"},
    {"escapes", "\\ a\\ \\_ \\- \\/ \\é \\y \\a \\f \\n \\r \\t \\v \\E \\u0061 \\U00000061 \\o{141}"},
    {"octal", "\\0 \\1 \\7 \\8 \\9 \\08 \\12 \\18 \\141 \\1411 \\0141 \\351 \\777 [\\1] [\\12]"},
    {"hexadecimal", "\\x \\x6 \\x61 \\x611 \\x6g \\xe9 \\x{} \\x{61} \\x{00000000061} \\x{61 \\x{10ffff} \\x{110000} "
                    "\\x{100000061} \\x{d800}"},
    {"quotations", "\\Qa.\\E \\Qa. \\Q \\Qab\\E+ \\Q\\\\E \\Q\\Q\\E [\\Qa\\E] (?i)\\Qk\\E (\\Q)\\E) (\\Q)"},
    {"classes", "[ [] []] [^] [^]] []a] [a [a- [a-] [-a] [a-b-c] [b-a] [\\w-.] [.-\\w] [\\d-a] [--a] [a--] []-a] [\\b] "
                "[\\C] [\\z] [[] [^a] [^\\n] [^\\s\\S] [\\D\\d] [^\\W] [a\\] [é-€]"},
    {"POSIX classes", "[:alpha:] [[:alpha:] [[:alpha]] [[:Alpha:]] [[:alphas:]] [[::]] [[:]] [[:^:]] [[:a]b:] [[.a.]] "
                      "[[:^alpha:]] [^[:^alpha:]] [a-[:digit:]] [[:digit:]-a]"},
    {"Unicode classes",
     "\\p \\pL \\PL \\pl \\pé \\p^ \\p{L \\p{} \\p{^} \\p{^L} \\P{^L} \\p{^^L} \\p{Lu} \\p{L&} \\p{Cn} "
     "\\p{Any} \\P{Any} \\p{Greek} \\p{greek} \\p{Grek} \\p{sc:Greek} \\p{Xan} \\p{Unknown} \\pC "
     "\\p{Cs} \\p{Yi} [\\p] [\\pL\\PL] [^\\pL] [a-\\pL] [\\pL-a]"},
    {"cases", "(?i)k (?i)s (?i)\\x{212a} (?i)[^k] (?i)\\w (?i)\\W (?i)[^\\W] (?i)[[:upper:]] (?i)[[:^lower:]] (?i)É "
              "(?i)\\p{Lu} (?i)\\P{Lu} (?i)σ (?i)ß (?i)i (?i)\\x41"},
    {"bytes",
     "\\C \\C\\C \\C* \\C. .\\C \\C\\B\\C . .. (?s).* \xe9 \xc3 \xc0\x80 \xe0\x80\x80 \xed\xa0\x80 \xf4\x90\x80\x80"},
    {"merged alternatives", "a|(?i:a) a|[Aa] ab|aB [\\x{80}-\\x{7ff}]|[\\x{800}-\\x{10ffff}]"},
    {"size", "\\pL{400} \\pL{500} \\pL{1000} \\pN{1000} (?:\\pL{1000}){0} .{1000} \\p{Lu}{1,1000}"},
};

static const char *const ascii_classes[] = {"\\d",         "\\s",         "\\w",         "\\b.",        "[[:alnum:]]",
                                            "[[:alpha:]]", "[[:ascii:]]", "[[:blank:]]", "[[:cntrl:]]", "[[:digit:]]",
                                            "[[:graph:]]", "[[:lower:]]", "[[:print:]]", "[[:punct:]]", "[[:space:]]",
                                            "[[:upper:]]", "[[:word:]]",  "[[:xdigit:]]"};

/* The last six are not UTF-8: a lone start, a lone tail, two that are overlong, a surrogate, and one too high. */
static const char *const letters[] = {"a",
                                      "a",
                                      "a",
                                      "b",
                                      "b",
                                      "A",
                                      "B",
                                      "k",
                                      "K",
                                      "s",
                                      "1",
                                      "_",
                                      "-",
                                      ".",
                                      " ",
                                      "\n",
                                      "\v",
                                      "]",
                                      "{",
                                      "é",
                                      "É",
                                      "€",
                                      "σ",
                                      "ς",
                                      "\xe2\x84\xaa",
                                      "\xc5\xbf",
                                      "\xf0\x9f\x98\x80",
                                      "\xc3",
                                      "\xa9",
                                      "\xc0\x80",
                                      "\xe0\x80\x80",
                                      "\xed\xa0\x80",
                                      "\xf4\x90\x80\x80"};
static const char *const words[] = {"",   "aa", "aaa",   "ab",    "aB",  "abb", "a\n", "a\nb",
                                    "a.", "a1", "a{,3}", "a{02}", "aéa", "ẞ",   "İ",   "\\"};

static const char *const atoms[] = {
    "a",          "a",       "a",     "b",     "b",        "A",       "k",     "s",           "é",
    "σ",          "1",       "-",     ".",     ".",        "\\.",     "\\n",   "\\C",         "\\d",
    "\\w",        "\\W",     "\\s",   "\\S",   "^",        "$",       "\\A",   "\\z",         "\\b",
    "\\B",        "[ab]",    "[^a]",  "[a-k]", "[\\w-.]",  "[^\\W1]", "[é-€]", "[[:upper:]]", "[[:^alpha:]]",
    "\\p{Greek}", "\\P{Lt}", "\\141", "\\xe9", "\\Qa.\\E", "(?i)",    "(?m)",  "(?s)",        "(?-i)",
    "()"};
static const char *const openings[] = {"(", "(", "(?:", "(?i:", "(?s:", "(?m:", "(?U-i:", "(?P<n>"};
static const char *const quantifiers[] = {"*", "+", "?", "*?", "+?", "??", "{0}", "{2}", "{0,2}", "{1,3}?", "{2,}"};
static const char *const scraps[] = {"(", ")",  "(?", "[",   "[^",  "]",   "]",   "[:",   ":]", "alpha", "{",
                                     "}", ",",  "0",  "1",   "2",   "8",   "501", "{40}", "*",  "+",     "?",
                                     "|", "\\", "\\", "\\x", "\\p", "\\Q", "\\E", "-",    "^",  ":",     "<",
                                     ">", "P",  "=",  "!",   "i",   "Z",   "d",   "a",    "é"};

static struct arena arena;
static struct regex_cache regexes;
static size_t patterns_compared, patterns_taken, matches_compared, matches_found, excused, disagreements;
static bool short_names;

static const char *replace(const char *text, const char *old, const char *new)
{
    struct buffer result = {0};
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old))
        buffer_format(&result, "%.*s%s", (int)(found - text), text, new);
    buffer_add(&result, text);
    return buffer_finish(&result, &arena);
}

static void disagree(const char *pattern, const char *verdict, const char *subject)
{
    if (disagreements++ < SHOWN_MAX)
        fprintf(stderr, "# %s: RE2 %s %s\n", pattern, verdict, replace(subject, "\n", "\\n"));
}

static bool ours(const char *pattern, const char *subject, enum anchoring anchoring)
{
    const char *problem = NULL;
    struct flavour flavour = {DIALECT_RE2, anchoring};
    enum regex_result result = regex_match(&regexes, &arena, flavour, pattern, subject, &problem);
    if (result == REGEX_FAILED)
        disagree(pattern, "does not fail on", subject);
    return result == REGEX_MATCH;
}

static bool theirs(const struct oracle *oracle, const char *subject, enum anchoring anchoring)
{
    return oracle_match(oracle, subject, anchoring != ANCHORED_NEITHER, anchoring == ANCHORED_BOTH);
}

/*
 * RE2 merges alternatives, and that can change their meaning: before 2024, a|(?i:a) misses A; and two classes that
 * cover all beyond ASCII between them take overlong UTF-8. An empty group after each bar stops the merging.
 */
static bool merging_explains(const char *pattern, const char *subject, enum anchoring anchoring, bool our_answer)
{
    const char *unmerged = replace(pattern, "|", "|()");
    struct oracle *oracle = oracle_compile(unmerged);
    bool explains =
        oracle && theirs(oracle, subject, anchoring) == our_answer && ours(unmerged, subject, anchoring) == our_answer;
    oracle_free(oracle);
    excused += explains;
    return explains;
}

/* RE2's reading of the pattern, if both sides take it. */
static struct oracle *compare_verdicts(const char *pattern)
{
    /* RE2 takes (?<NAME> since 2023, and Debian 12's is older. It means the same as (?P<NAME>. */
    bool respell = !short_names && strstr(pattern, "(?<");
    const char *spelt = respell ? replace(pattern, "(?<", "(?P<") : pattern;
    bool taken = !regex_check(&regexes, &arena, pattern).re2;
    struct oracle *oracle = oracle_compile(pattern);
    if (!oracle && respell)
        oracle = oracle_compile(spelt);
    patterns_compared++;
    patterns_taken += taken;
    if (taken == (oracle != NULL))
        return oracle;
    disagree(pattern, oracle ? "takes" : "refuses", "it");
    oracle_free(oracle);
    return NULL;
}

static void compare_matches(const struct oracle *oracle, const char *pattern, const char *subject)
{
    for (enum anchoring anchoring = ANCHORED_BOTH; anchoring <= ANCHORED_NEITHER; anchoring++) {
        bool answer = ours(pattern, subject, anchoring);
        matches_compared++;
        matches_found += answer;
        if (answer != theirs(oracle, subject, anchoring) && !merging_explains(pattern, subject, anchoring, answer))
            disagree(pattern, answer ? "misses" : "matches", subject);
    }
}

static void conclude(const char *name)
{
    tap_ok(!disagreements, "%s", name);
    disagreements = 0;
}

static void compare_row(const char *row)
{
    for (char *pattern = strtok(arena_string(&arena, row), " "); pattern; pattern = strtok(NULL, " ")) {
        struct oracle *oracle = compare_verdicts(pattern);
        for (size_t i = 0; oracle && i < COUNT_OF(letters) + COUNT_OF(words); i++)
            compare_matches(oracle, pattern, i < COUNT_OF(letters) ? letters[i] : words[i - COUNT_OF(letters)]);
        oracle_free(oracle);
    }
}

static void compare_character(const struct oracle *oracle, const char *pattern, uint32_t character)
{
    char text[5] = {0};
    utf8_store(character, text);
    if (oracle && character && character <= CHARACTER_LAST)
        compare_matches(oracle, pattern, text);
}

static void compare_ascii_class(const char *pattern)
{
    struct oracle *oracle = compare_verdicts(pattern);
    for (uint32_t character = 1; character <= 0xff; character++)
        compare_character(oracle, pattern, character);
    oracle_free(oracle);
}

/* The two libraries may know different versions of Unicode, so this keeps to blocks that have long been full. */
static void compare_tables(void)
{
    static const char *const classes[] = {"\\pL",       "\\p{Lu}",     "\\p{Ll}",        "\\pM",          "\\pN",
                                          "\\pP",       "\\pS",        "\\pZ",           "\\pC",          "\\p{Latin}",
                                          "\\p{Greek}", "\\p{Common}", "\\p{Inherited}", "(?i)\\p{Greek}"};
    static const struct character_range blocks[] = {{0x1, 0x18f},     {0x1c4, 0x1cc},   {0x340, 0x38f},
                                                    {0x391, 0x3af},   {0x3b1, 0x52f},   {0x1e00, 0x1eff},
                                                    {0x2120, 0x217f}, {0x24b0, 0x24ef}, {0x10400, 0x1044f}};
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        struct oracle *oracle = compare_verdicts(classes[i]);
        for (size_t j = 0; j < COUNT_OF(blocks); j++)
            for (uint32_t character = blocks[j].first; character <= blocks[j].last; character++)
                compare_character(oracle, classes[i], character);
        oracle_free(oracle);
    }
    conclude("the members of Unicode classes");
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        for (uint32_t folded = blocks[i].first + random_below(16); folded <= blocks[i].last; folded += 16) {
            const char *pattern = arena_format(&arena, "(?i)\\x{%x}", (unsigned)folded);
            struct oracle *oracle = compare_verdicts(pattern);
            for (size_t j = 0; j < COUNT_OF(blocks); j++)
                for (uint32_t character = blocks[j].first; character <= blocks[j].last; character++)
                    compare_character(oracle, pattern, character);
            oracle_free(oracle);
        }
    }
    conclude("the other cases of a letter");
}

static void add_random_pattern(struct buffer *text, unsigned depth)
{
    for (uint32_t parts = 1 + random_below(3); parts > 0; parts--) {
        if (depth && !random_below(3)) {
            buffer_add(text, RANDOM_OF(openings));
            add_random_pattern(text, depth - 1);
            buffer_add(text, ")");
        } else {
            buffer_add(text, RANDOM_OF(atoms));
        }
        if (!random_below(3))
            buffer_add(text, RANDOM_OF(quantifiers));
        if (!random_below(6))
            buffer_add(text, "|");
    }
}

static void add_random_scraps(struct buffer *text)
{
    for (uint32_t parts = 1 + random_below(7); parts > 0; parts--)
        buffer_add(text, random_below(4) ? RANDOM_OF(scraps) : RANDOM_OF(atoms));
}

static void compare_random(bool well_formed)
{
    struct buffer text = {0};
    if (well_formed)
        add_random_pattern(&text, 3);
    else
        add_random_scraps(&text);
    const char *pattern = buffer_finish(&text, &arena);
    struct oracle *oracle = compare_verdicts(pattern);
    for (size_t i = 0; oracle && i < RANDOM_INPUTS; i++) {
        struct buffer subject = {0};
        /* Half of the subjects keep to the letters that patterns have most, and so match more often. */
        for (uint32_t length = random_below(6); length > 0; length--)
            buffer_add(&subject, letters[random_below(i % 2 ? COUNT_OF(letters) : 6)]);
        compare_matches(oracle, pattern, !i && !well_formed ? pattern : buffer_text(&subject));
        buffer_free(&subject);
    }
    oracle_free(oracle);
}

int main(void)
{
    struct oracle *named = oracle_compile("(?<n>a)");
    short_names = named != NULL;
    oracle_free(named);
    if (!short_names)
        puts("# This RE2 is older than (?<NAME>...), and is asked about (?P<NAME>...) instead.");
    for (size_t i = 0; i < COUNT_OF(near_misses); i++) {
        compare_row(near_misses[i].patterns);
        conclude(near_misses[i].name);
    }
    for (size_t i = 0; i < COUNT_OF(ascii_classes); i++)
        compare_ascii_class(ascii_classes[i]);
    conclude("the members of ASCII classes");
    compare_tables();
    size_t patterns = scaled_rounds(RANDOM_PATTERNS);
    for (size_t i = 0; i < patterns; i++)
        compare_random(true);
    conclude("random patterns");
    for (size_t i = 0; i < patterns; i++)
        compare_random(false);
    conclude("random scraps of syntax");
    tap_ok(excused < matches_compared / 10000, "RE2's merging of alternatives explains few answers");
    printf("# %zu patterns, of which %zu compile; %zu answers, of which %zu match and %zu are put down to merging.\n",
           patterns_compared, patterns_taken, matches_compared, matches_found, excused);
    regex_cache_free(&regexes);
    arena_free(&arena);
    return tap_done();
}
