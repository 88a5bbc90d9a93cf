#include "regex/re2_pcre_equivalence.h"

#include "base/text.h"

/* These helpers do not parse, so they may take literal text for a feature. */
static bool has_escape(const char *pattern, const char *letters)
{
    for (const char *next = pattern; (next = strchr(next, '\\')); next++)
        if (ascii_among(next[1], letters))
            return true;
    return false;
}

static bool folds_case(const char *pattern)
{
    for (const char *next = pattern; (next = strstr(next, "(?")); next++)
        if (memchr(next + 2, 'i', strspn(next + 2, "imsU-")))
            return true;
    return false;
}

static const char *after_count(const char *text)
{
    return *text == '0' ? text + 1 : text + strspn(text, "0123456789");
}

/* To PCRE2, {01}, {,2} or { 1 } may be a count. To RE2 they are literal text. */
static bool has_odd_braces(const char *pattern)
{
    for (const char *next = pattern; (next = strchr(next, '{')); next++) {
        const char *end = after_count(next + 1);
        if (end == next + 1 || *(*end == ',' ? after_count(end + 1) : end) != '}')
            return true;
    }
    return false;
}

bool dialects_agree(const char *pattern, enum anchoring anchoring, bool only_ascii)
{
    bool folded = folds_case(pattern), posix = strstr(pattern, "[:");
    /* To PCRE2, \12 may be a back-reference. It also ignores an empty quotation, so a*\Q\E+ is possessive. */
    if (has_odd_braces(pattern) || has_escape(pattern, "0123456789") || strstr(pattern, "\\Q\\E"))
        return false;
    /* Each folds the case of a named class in its own way. */
    if (folded && (posix || has_escape(pattern, "pP")))
        return false;
    if (only_ascii)
        return true;
    /* To PCRE2, \v is a class and a script includes its extensions, and \C cannot safely split a character. */
    if (has_escape(pattern, "vpPC"))
        return false;
    /* RE2 also searches between the bytes of a character, and folds the Kelvin sign into \w. */
    if ((anchoring == ANCHORED_NEITHER && has_escape(pattern, "B")) || (folded && has_escape(pattern, "wW")))
        return false;
    /* In PCRE2 a POSIX class can make its brackets forget the wide characters of a negated class before it. */
    return !posix || !(strstr(pattern, "[:^") || has_escape(pattern, "DSW"));
}
