#include "regex/pcre_match.h"

enum { MATCH_LIMIT = 100 * 1000, HEAP_LIMIT_KIB = 16 * 1024, DISTANCE_MAX = 20 * 1000 * 1000 };

/* PCRE2's own limit starts again at each offset of a search, and counts a run such as a*+ as one step. */
struct progress {
    size_t position, distance;
};

static int count_progress(pcre2_callout_block *block, void *data)
{
    struct progress *progress = data;
    size_t position = block->current_position;
    progress->distance += 1 + (position > progress->position ? position - progress->position : 0);
    progress->position = position;
    return progress->distance > DISTANCE_MAX ? PCRE2_ERROR_MATCHLIMIT : 0;
}

pcre2_code *pcre_compile_pattern(const char *pattern, enum anchoring anchoring, int *error)
{
    static const uint32_t anchors[] = {[ANCHORED_BOTH] = PCRE2_ANCHORED | PCRE2_ENDANCHORED,
                                       [ANCHORED_START] = PCRE2_ANCHORED,
                                       [ANCHORED_NEITHER] = 0};
    uint32_t options = anchors[anchoring] | PCRE2_UTF | PCRE2_MATCH_INVALID_UTF;
    PCRE2_SIZE offset = 0;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, options | PCRE2_AUTO_CALLOUT, error, &offset, NULL);
    /* Callouts enlarge the compiled code, which must not be the reason that a pattern is rejected. */
    return code ? code : pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, options, error, &offset, NULL);
}

enum regex_result pcre_matcher_run(struct pcre_matcher *pcre, const pcre2_code *code, const char *subject, int *error)
{
    if (!pcre->context) {
        pcre->context = pcre2_match_context_create(NULL);
        pcre->data = pcre2_match_data_create(CAPTURES, NULL);
        if (!pcre->context || !pcre->data)
            memory_exhausted();
        pcre2_set_match_limit(pcre->context, MATCH_LIMIT);
        pcre2_set_heap_limit(pcre->context, HEAP_LIMIT_KIB);
    }
    struct progress progress = {0};
    pcre2_set_callout(pcre->context, count_progress, &progress);
    *error = pcre2_match(code, (PCRE2_SPTR)subject, strlen(subject), 0, 0, pcre->data, pcre->context);
    return *error >= 0 ? REGEX_MATCH : *error == PCRE2_ERROR_NOMATCH ? REGEX_NO_MATCH : REGEX_FAILED;
}

struct capture pcre_matcher_capture(const struct pcre_matcher *pcre, int groups, int group)
{
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(pcre->data) + 2 * (size_t)group;
    bool taken = (!groups || group < groups) && ends[0] != PCRE2_UNSET && ends[1] > ends[0];
    return taken ? (struct capture){ends[0], ends[1] - ends[0]} : (struct capture){0};
}

const char *pcre_error_text(struct arena *arena, int error)
{
    PCRE2_UCHAR message[256] = {0};
    pcre2_get_error_message(error, message, sizeof message);
    return arena_string(arena, (const char *)message);
}

void pcre_matcher_free(struct pcre_matcher *pcre)
{
    pcre2_match_context_free(pcre->context);
    pcre2_match_data_free(pcre->data);
}
