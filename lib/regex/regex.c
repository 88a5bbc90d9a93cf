#include "regex/regex.h"

#include "regex/nfa_match.h"
#include "regex/pcre_match.h"
#include "regex/re2_parser.h"

#include <stdlib.h>

enum { STEPS_MAX = 100 * 1000 * 1000, KEPT_BYTES_MAX = 64 << 20 };

struct regex_engines {
    struct unicode unicode;
    struct nfa_matcher matcher;
    struct pcre_matcher pcre;
    struct arena programs; /* and their trees */
    uint64_t kept_bytes;   /* about how much is in it */
};

struct regex {
    const char *pattern;
    bool parsed, pcre_checked, reported[DIALECT_PCRE + 1];
    struct re2_error re2_error;    /* once parsed */
    const char *pcre_error;        /* once pcre_checked */
    const struct program *program; /* NULL until it is needed, and after clear_programs */
    struct {
        pcre2_code *code;
        int error; /* 0 until it is compiled */
    } pcre[ANCHORED_NEITHER + 1];
};

static struct regex *find(struct regex_cache *regexes, struct arena *arena, const char *pattern)
{
    if (!regexes->engines)
        regexes->engines = memory_zeroed(1, sizeof *regexes->engines);
    void **slot = map_slot(&regexes->compiled, pattern);
    if (!*slot)
        *slot = ARENA_MAKE(arena, struct regex, .pattern = pattern);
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
static void clear_programs(struct regex_cache *regexes)
{
    for (size_t i = 0; i < regexes->compiled.capacity; i++) {
        struct regex *regex = regexes->compiled.entries[i].value;
        if (regex)
            regex->program = NULL;
    }
    arena_reset(&regexes->engines->programs);
    regexes->engines->kept_bytes = 0;
}

/* NULL if RE2 rejects the pattern. */
static const struct program *program_of(struct regex_cache *regexes, struct regex *regex)
{
    struct regex_engines *engines = regexes->engines;
    if (regex->program || regex->re2_error.cause)
        return regex->program;
    if (engines->kept_bytes > KEPT_BYTES_MAX)
        clear_programs(regexes);
    struct arena earlier = engines->programs;
    const struct term *term = re2_parse(&engines->unicode, &engines->programs, regex->pattern, &regex->re2_error);
    regex->parsed = true;
    if (!term) {
        arena_rewind(&engines->programs, &earlier);
        return NULL;
    }
    engines->kept_bytes += bytes_of(term) + term->size * sizeof(struct instruction);
    return regex->program = program_build(&engines->programs, term);
}

static enum regex_result match_with_pcre(struct pcre_matcher *pcre, struct regex *regex, enum anchoring anchoring,
                                         const char *subject, int *error)
{
    if (!regex->pcre[anchoring].code && !regex->pcre[anchoring].error)
        regex->pcre[anchoring].code = pcre_compile_pattern(regex->pattern, anchoring, &regex->pcre[anchoring].error);
    *error = regex->pcre[anchoring].error;
    const pcre2_code *code = regex->pcre[anchoring].code;
    return code ? pcre_matcher_run(pcre, code, subject, error) : REGEX_FAILED;
}

enum regex_result regex_match(struct regex_cache *regexes, struct arena *arena, struct flavour flavour,
                              const char *pattern, const char *subject, const char **problem)
{
    struct regex *regex = find(regexes, arena, pattern);
    struct regex_engines *engines = regexes->engines;
    const struct program *program = flavour.dialect == DIALECT_PCRE ? NULL : program_of(regexes, regex);
    enum regex_result result = REGEX_FAILED;
    int error = 0;
    if (program)
        result = nfa_match(&engines->matcher, program, flavour.anchoring, subject, STEPS_MAX);
    else if (flavour.dialect != DIALECT_RE2)
        result = match_with_pcre(&engines->pcre, regex, flavour.anchoring, subject, &error);
    *problem = NULL;
    if (result != REGEX_FAILED || regex->reported[flavour.dialect])
        return result;
    regex->reported[flavour.dialect] = true;
    if (program)
        *problem = "is too slow to match: it takes more than 100 million steps";
    else if (flavour.dialect == DIALECT_RE2)
        *problem = arena_format(arena, "does not compile: %s", regex->re2_error.cause);
    else
        *problem = arena_format(arena, "%s: %s",
                                regex->pcre[flavour.anchoring].code ? "is too slow to match" : "does not compile",
                                pcre_error_text(arena, error));
    return result;
}

bool regex_capture(struct regex_cache *regexes, struct arena *arena, const char *pattern, const char *subject,
                   struct capture captures[CAPTURES])
{
    struct regex *regex = find(regexes, arena, pattern);
    struct pcre_matcher *pcre = &regexes->engines->pcre;
    int groups = 0;
    if (match_with_pcre(pcre, regex, ANCHORED_NEITHER, subject, &groups) != REGEX_MATCH)
        return false;
    for (int i = 0; i < CAPTURES; i++)
        captures[i] = pcre_matcher_capture(pcre, groups, i);
    return true;
}

static struct re2_error re2_error_of(struct regex_cache *regexes, struct arena *arena, const char *pattern)
{
    struct regex *regex = find(regexes, arena, pattern);
    struct arena scratch = {0};
    if (!regex->parsed)
        re2_parse(&regexes->engines->unicode, &scratch, pattern, &regex->re2_error);
    arena_free(&scratch);
    regex->parsed = true;
    return regex->re2_error;
}

const char *regex_pcre_error(struct regex_cache *regexes, struct arena *arena, const char *pattern)
{
    struct regex *regex = find(regexes, arena, pattern);
    if (regex->pcre_checked)
        return regex->pcre_error;
    int error = 0;
    pcre2_code *code = pcre_compile_pattern(pattern, ANCHORED_BOTH, &error);
    regex->pcre_error = code ? NULL : pcre_error_text(arena, error);
    pcre2_code_free(code);
    regex->pcre_checked = true;
    return regex->pcre_error;
}

struct regex_errors regex_check(struct regex_cache *regexes, struct arena *arena, const char *pattern)
{
    struct re2_error error = re2_error_of(regexes, arena, pattern);
    return (struct regex_errors){error.cause, regex_pcre_error(regexes, arena, pattern), error.fix, error.beyond_re2,
                                 error.too_large};
}

bool regex_compiles(struct regex_cache *regexes, struct arena *arena, enum regex_dialect dialect, const char *pattern)
{
    if (dialect != DIALECT_PCRE && !re2_error_of(regexes, arena, pattern).cause)
        return true;
    return dialect != DIALECT_RE2 && !regex_pcre_error(regexes, arena, pattern);
}

const struct program *regex_program(struct regex_cache *regexes, struct arena *arena, const char *pattern)
{
    return program_of(regexes, find(regexes, arena, pattern));
}

void regex_cache_free(struct regex_cache *regexes)
{
    for (size_t i = 0; i < regexes->compiled.capacity; i++) {
        const struct regex *regex = regexes->compiled.entries[i].value;
        for (size_t j = 0; regex && j < COUNT_OF(regex->pcre); j++)
            pcre2_code_free(regex->pcre[j].code);
    }
    map_free(&regexes->compiled);
    struct regex_engines *engines = regexes->engines;
    if (!engines)
        return;
    unicode_free(&engines->unicode);
    nfa_matcher_free(&engines->matcher);
    pcre_matcher_free(&engines->pcre);
    arena_free(&engines->programs);
    free(engines);
}
