#include "base/glob.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

enum { STEPS_MAX = 20000, PATTERN_MAX = 512 };

struct matching {
    bool by_folder;
    size_t steps;
};

static bool match(struct matching *matching, const char *pattern, const char *path);

static bool match_star(struct matching *matching, const char *pattern, const char *path)
{
    size_t stars = strspn(pattern, "*");
    bool crosses = stars > 1 || !matching->by_folder;
    pattern += stars;
    if (stars > 1 && *pattern == '/' && match(matching, pattern + 1, path))
        return true;
    for (; !match(matching, pattern, path); path++)
        if (!*path || (*path == '/' && !crosses))
            return false;
    return true;
}

static bool match_choice(struct matching *matching, const char *pattern, const char *path)
{
    const char *end = strchr(pattern, '}');
    for (size_t length = 0; pattern < end; pattern += length) {
        char chosen[PATTERN_MAX];
        length = strcspn(++pattern, ",}");
        snprintf(chosen, sizeof chosen, "%.*s%s", (int)length, pattern, end + 1);
        if (match(matching, chosen, path))
            return true;
    }
    return false;
}

static bool match(struct matching *matching, const char *pattern, const char *path)
{
    if (++matching->steps > STEPS_MAX)
        return false;
    for (; *pattern && *pattern != '*'; pattern++, path++) {
        if (*pattern == '{' && strchr(pattern, '}'))
            return match_choice(matching, pattern, path);
        const char *end = *pattern == '[' && pattern[1] ? strchr(pattern + 2, ']') : NULL;
        bool separator = *path == '/' && matching->by_folder;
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
    return *pattern ? match_star(matching, pattern, path) : !*path;
}

bool glob_matches(const char *pattern, const char *path, bool by_folder)
{
    return strlen(pattern) < PATTERN_MAX && match(&(struct matching){by_folder, 0}, pattern, path);
}
