#include "base/glob.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

enum { STEPS_MAX = 20000, PATTERN_MAX = 512 };

struct matcher {
    bool by_folder;
    size_t steps;
};

static bool match(struct matcher *matcher, const char *pattern, const char *path);

static bool match_star(struct matcher *matcher, const char *pattern, const char *path)
{
    size_t stars = strspn(pattern, "*");
    bool crosses = stars > 1 || !matcher->by_folder;
    pattern += stars;
    if (stars > 1 && *pattern == '/' && match(matcher, pattern + 1, path))
        return true;
    for (; !match(matcher, pattern, path); path++)
        if (!*path || (*path == '/' && !crosses))
            return false;
    return true;
}

static bool match_choice(struct matcher *matcher, const char *pattern, const char *path)
{
    const char *end = strchr(pattern, '}');
    for (size_t length = 0; pattern < end; pattern += length) {
        char chosen[PATTERN_MAX];
        length = strcspn(++pattern, ",}");
        snprintf(chosen, sizeof chosen, "%.*s%s", (int)length, pattern, end + 1);
        if (match(matcher, chosen, path))
            return true;
    }
    return false;
}

static bool match(struct matcher *matcher, const char *pattern, const char *path)
{
    if (++matcher->steps > STEPS_MAX)
        return false;
    for (; *pattern && *pattern != '*'; pattern++, path++) {
        if (*pattern == '{' && strchr(pattern, '}'))
            return match_choice(matcher, pattern, path);
        const char *end = *pattern == '[' && pattern[1] ? strchr(pattern + 2, ']') : NULL;
        bool separator = *path == '/' && matcher->by_folder;
        if (!*path || (separator && *pattern != '/'))
            return false;
        if (end) {
            char set[PATTERN_MAX], one[] = {*path, '\0'};
            snprintf(set, sizeof set, "%.*s", (int)(end + 1 - pattern), pattern);
            if (fnmatch(set, one, 0) != 0)
                return false;
            pattern = end;
        } else if (*pattern != '?') {
            pattern += *pattern == '\\' && pattern[1];
            if (*pattern != *path)
                return false;
        }
    }
    return *pattern ? match_star(matcher, pattern, path) : !*path;
}

bool glob_matches(const char *pattern, const char *path, bool by_folder)
{
    return strlen(pattern) < PATTERN_MAX && match(&(struct matcher){by_folder, 0}, pattern, path);
}
