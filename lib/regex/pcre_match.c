#include "regex/pcre_match.h"

enum { MATCH_LIMIT = 100 * 1000, HEAP_LIMIT_KIB = 16 * 1024, TRAVEL_MAX = 20 * 1000 * 1000 };

/* PCRE2's own limit starts again at each offset of a search, and counts a run such as a*+ as one step. */
struct travel {
    size_t position, distance;
};

static int count_travel(pcre2_callout_block *block, void *data)
{
    struct travel *travel = data;
    size_t position = block->current_position;
    travel->distance += 1 + (position > travel->position ? position - travel->position : 0);
    travel->position = position;
    return travel->distance > TRAVEL_MAX ? PCRE2_ERROR_MATCHLIMIT : 0;
}

pcre2_code *perl_compile(const char *pattern, enum anchoring anchoring, int *error)
{
    static const uint32_t anchors[] = {[ANCHORED_BOTH] = PCRE2_ANCHORED | PCRE2_ENDANCHORED,
                                       [ANCHORED_START] = PCRE2_ANCHORED,
                                       [ANCHORED_NEITHER] = 0};
    uint32_t options = anchors[anchoring] | PCRE2_UTF | PCRE2_MATCH_INVALID_UTF;
    PCRE2_SIZE offset = 0;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, options | PCRE2_AUTO_CALLOUT, error, &offset, NULL);
    /* The callouts take room, which must not be why a pattern is refused. */
    return code ? code : pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, options, error, &offset, NULL);
}

enum regex_result perl_match(struct perl *perl, const pcre2_code *code, const char *subject, int *error)
{
    if (!perl->context) {
        perl->context = pcre2_match_context_create(NULL);
        perl->data = pcre2_match_data_create(CAPTURES, NULL);
        if (!perl->context || !perl->data)
            memory_exhausted();
        pcre2_set_match_limit(perl->context, MATCH_LIMIT);
        pcre2_set_heap_limit(perl->context, HEAP_LIMIT_KIB);
    }
    struct travel travel = {0};
    pcre2_set_callout(perl->context, count_travel, &travel);
    *error = pcre2_match(code, (PCRE2_SPTR)subject, strlen(subject), 0, 0, perl->data, perl->context);
    return *error >= 0 ? REGEX_MATCH : *error == PCRE2_ERROR_NOMATCH ? REGEX_NO_MATCH : REGEX_FAILED;
}

struct capture perl_capture(const struct perl *perl, int groups, int group)
{
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(perl->data) + 2 * (size_t)group;
    bool taken = (!groups || group < groups) && ends[0] != PCRE2_UNSET && ends[1] > ends[0];
    return taken ? (struct capture){ends[0], ends[1] - ends[0]} : (struct capture){0};
}

const char *perl_explain(struct arena *arena, int error)
{
    PCRE2_UCHAR message[256] = {0};
    pcre2_get_error_message(error, message, sizeof message);
    return arena_string(arena, (const char *)message);
}

void perl_free(struct perl *perl)
{
    pcre2_match_context_free(perl->context);
    pcre2_match_data_free(perl->data);
}
