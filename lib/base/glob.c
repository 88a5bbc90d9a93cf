/* The pattern is read once, keeping the set of offsets in the path that it can have reached. So nothing backtracks. */
#include "base/glob.h"

#include "base/memory.h"
#include "base/text.h"

#include <fnmatch.h>
#include <stdlib.h>

/* Braces that are nested deeper, and brackets with more between them, are ordinary characters. */
enum { NESTING_MAX = 16, BRACKETS_MAX = 512 };

enum { SHORT_PATH = 256, FNMATCH_STEPS = 16 };

struct matcher {
    const char *path;
    size_t length;
    bool by_folder;
    int64_t allowance;
};

/* `has` is valid from `first` up to `end`. Unless the set is empty, `first` is in it. */
struct offsets {
    bool *has;
    size_t first, end;
};

static bool spend(struct matcher *matcher, size_t steps)
{
    matcher->allowance -= (int64_t)steps;
    return matcher->allowance >= 0;
}

static bool offsets_have(const struct offsets *set, size_t offset)
{
    return offset >= set->first && offset < set->end && set->has[offset];
}

static void offsets_trim(struct offsets *set)
{
    while (set->first < set->end && !set->has[set->first])
        set->first++;
    while (set->first < set->end && !set->has[set->end - 1])
        set->end--;
}

/* With `whole_folders`, the stars and the slash after them may also stand for nothing. */
static void read_stars(struct matcher *matcher, struct offsets *set, bool crosses, bool whole_folders)
{
    bool reached = false;
    spend(matcher, matcher->length + 1 - set->first);
    for (size_t i = set->first; i <= matcher->length; i++) {
        bool had = i < set->end && set->has[i], slash = reached && matcher->path[i - 1] == '/';
        reached = had || (reached && (crosses || !slash));
        set->has[i] = whole_folders ? had || slash : reached;
    }
    set->end = matcher->length + 1;
}

/* `brackets` is a set such as "[a-z]", or NULL for `literal`. A `literal` of NUL is any character. */
static void read_character(struct matcher *matcher, struct offsets *set, char literal, const char *brackets)
{
    set->end -= set->end > matcher->length;
    if (!spend(matcher, (set->end - set->first) * (brackets ? FNMATCH_STEPS + strlen(brackets) : 1)))
        return;
    for (size_t i = set->end; i > set->first; i--) {
        const char one[] = {matcher->path[i - 1], '\0'};
        bool any = *one != '/' || !matcher->by_folder;
        set->has[i] = set->has[i - 1] && (literal ? *one == literal : any && (!brackets || !fnmatch(brackets, one, 0)));
    }
    set->first++;
    set->end++;
}

/* The first of `stops` that is not escaped or in nested braces; or `end`. */
static const char *find_unnested(struct matcher *matcher, const char *start, const char *end, const char *stops)
{
    const char *next = start;
    for (size_t depth = 0; next < end && (depth || !ascii_among(*next, stops)); next++) {
        depth += *next == '{';
        depth -= *next == '}' && depth;
        next += *next == '\\' && next + 1 < end;
    }
    spend(matcher, 2 * (size_t)(next - start));
    return next;
}

static void read_pattern(struct matcher *matcher, struct offsets *set, const char *next, const char *end, size_t depth);

static void read_choices(struct matcher *matcher, struct offsets *set, const char *next, const char *end, size_t depth)
{
    size_t size = matcher->length + 1;
    bool *all = memory_zeroed(2, size), *one = all + size;
    while (next <= end && spend(matcher, size)) {
        const char *comma = find_unnested(matcher, next, end, ",");
        struct offsets chosen = {one, set->first, set->end};
        memcpy(one + set->first, set->has + set->first, set->end - set->first);
        read_pattern(matcher, &chosen, next, comma, depth + 1);
        for (size_t i = chosen.first; i < chosen.end; i++)
            all[i] |= one[i];
        next = comma + 1;
    }
    memcpy(set->has, all, size);
    set->end = size;
    free(all);
}

/* The "]" that closes the bracket at `next`, or NULL. */
static const char *closing_bracket(struct matcher *matcher, const char *next, const char *end)
{
    size_t length = end - next < BRACKETS_MAX ? (size_t)(end - next) : BRACKETS_MAX;
    return length > 2 && spend(matcher, length / 16) ? memchr(next + 2, ']', length - 2) : NULL;
}

static void read_pattern(struct matcher *matcher, struct offsets *set, const char *next, const char *end, size_t depth)
{
    for (; next < end && set->first < set->end && spend(matcher, 2); next++, offsets_trim(set)) {
        const char *last = NULL;
        if (*next == '*') {
            size_t stars = strspn(next, "*");
            bool whole_folders = stars > 1 && next[stars] == '/';
            read_stars(matcher, set, stars > 1 || !matcher->by_folder, whole_folders);
            next += stars - 1 + whole_folders;
        } else if (*next == '{' && depth < NESTING_MAX && (last = find_unnested(matcher, next + 1, end, "}")) < end) {
            read_choices(matcher, set, next + 1, last, depth);
            next = last;
        } else if (*next == '[' && (last = closing_bracket(matcher, next, end))) {
            char brackets[BRACKETS_MAX + 1] = {0};
            read_character(matcher, set, '\0', memcpy(brackets, next, (size_t)(last + 1 - next)));
            next = last;
        } else if (*next == '?') {
            read_character(matcher, set, '\0', NULL);
        } else {
            next += *next == '\\' && next + 1 < end;
            read_character(matcher, set, *next, NULL);
        }
    }
}

/* Most patterns end in plain text, such as ".md", which most paths lack. */
static bool ending_differs(struct matcher *matcher, const char *pattern, size_t length)
{
    for (size_t left = matcher->length; length && !ascii_among(pattern[length - 1], "*?]}/\\"); length--, left--)
        if (!spend(matcher, 2) || !left || pattern[length - 1] != matcher->path[left - 1])
            return true;
    return false;
}

bool glob_matches_within(const char *pattern, const char *path, bool by_folder, int64_t *allowance)
{
    struct matcher matcher = {path, strlen(path), by_folder, *allowance};
    size_t length = strlen(pattern);
    bool matches = false;
    if (spend(&matcher, 8 + (length + matcher.length) / 16) && !ending_differs(&matcher, pattern, length)) {
        bool few[SHORT_PATH] = {0}, *many = matcher.length < SHORT_PATH ? NULL : memory_zeroed(matcher.length + 1, 1);
        struct offsets set = {many ? many : few, 0, 1};
        set.has[0] = true;
        read_pattern(&matcher, &set, pattern, pattern + length, 0);
        matches = matcher.allowance >= 0 && offsets_have(&set, matcher.length);
        free(many);
    }
    *allowance = matcher.allowance;
    return matches;
}
