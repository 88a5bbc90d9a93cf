/* Runs regexes with PCRE2, with limits on backtracking. */
#ifndef GWHOST_REGEX_PCRE_MATCH_H
#define GWHOST_REGEX_PCRE_MATCH_H

#include "regex/regex.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* Working memory, kept from one match to the next. Zeroed, it is ready. */
struct pcre_matcher {
    pcre2_match_context *context;
    pcre2_match_data *data;
};

/* The caller frees the result with pcre2_code_free. If it is NULL, `error` says why. */
pcre2_code *pcre_compile_pattern(const char *pattern, enum anchoring anchoring, int *error);

/* Fails at a limit, and `error` says which. */
enum regex_result pcre_matcher_run(struct pcre_matcher *pcre, const pcre2_code *code, const char *subject, int *error);

/* What a group captured in the last match, which succeeded and returned `groups` in `error`. */
struct capture pcre_matcher_capture(const struct pcre_matcher *pcre, int groups, int group);

/* PCRE2's message for an error, in the arena. */
const char *pcre_error_text(struct arena *arena, int error);

void pcre_matcher_free(struct pcre_matcher *pcre);

#endif
