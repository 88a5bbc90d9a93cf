#include "regex/literal_prefix.h"

#include "base/text.h"

#include <stddef.h>

/* \Q, \E and \c change what the characters after them mean. */
static const char *after_escape(const char *escape)
{
    return escape[1] && !ascii_among(escape[1], "QEc") ? escape + 2 : NULL;
}

/* A ] that comes first is a member. One that closes a POSIX class is not told from the last. */
static const char *after_class(const char *bracket)
{
    const char *next = bracket + 1 + (bracket[1] == '^');
    for (next += *next == ']'; next && *next != ']'; next = *next == '\\' ? after_escape(next) : next + 1)
        if (!*next || *next == '[')
            return NULL;
    return next ? next + 1 : NULL;
}

/* Verbs, comments, callouts and the flag x can hold text that is no pattern. */
static bool opens_group(const char *parenthesis)
{
    return parenthesis[1] != '*' && (parenthesis[1] != '?' || ascii_among(parenthesis[2], ":=!<>P"));
}

/* Whether it is certain that no | stands outside all groups. */
static bool is_one_sequence(const char *pattern)
{
    ptrdiff_t depth = 0;
    while (pattern && *pattern) {
        if ((*pattern == '|' && depth <= 0) || (*pattern == '(' && !opens_group(pattern)))
            return false;
        depth += (*pattern == '(') - (*pattern == ')');
        pattern = *pattern == '\\' ? after_escape(pattern) : *pattern == '[' ? after_class(pattern) : pattern + 1;
    }
    return pattern != NULL;
}

/* The length of a character that stands for itself, or 0. */
static size_t plain_length(const char *next)
{
    if (*next == '\\')
        return ascii_among(next[1], "/-_.") ? 2 : 0;
    return ascii_alphanumeric(*next) || ascii_among(*next, "/-_~=%@:;,");
}

const char *regex_literal_prefix(struct arena *arena, const char *pattern)
{
    char opening[LITERAL_PREFIX_MAX];
    size_t length = 0;
    if (!is_one_sequence(pattern))
        return "";
    pattern += *pattern == '^';
    for (size_t step = 0;
         length < sizeof opening && (step = plain_length(pattern)) && !ascii_among(pattern[step], "?*{");
         pattern += step)
        opening[length++] = ascii_lower(pattern[step - 1]);
    return arena_text(arena, opening, length);
}
