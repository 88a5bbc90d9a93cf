#include "base/did_you_mean.h"

#include "base/memory.h"
#include "base/text.h"

enum { SHORTEST_WORD = 3, LONG_WORD = 9 };

/* With so few edits allowed, trying each at the first difference beats filling a table. */
static bool within(const char *a, const char *b, size_t edits)
{
    for (; *a && ascii_lower(*a) == ascii_lower(*b); a++)
        b++;
    if (!*a || !*b)
        return strnlen(*a ? a : b, edits + 1) <= edits;
    if (!edits--)
        return false;
    bool swapped = ascii_lower(a[0]) == ascii_lower(b[1]) && ascii_lower(a[1]) == ascii_lower(b[0]);
    return within(a + 1, b + 1, edits) || within(a + 1, b, edits) || within(a, b + 1, edits) ||
           (swapped && within(a + 2, b + 2, edits));
}

/* envoy-internal is two edits from envoy-external. Advising one for the other would publish a private service. */
static bool are_opposites(const char *a, const char *b)
{
    static const char *const pairs[][2] = {{"int", "ext"}, {"intra", "inter"}, {"lan", "wan"}, {"ingress", "egress"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        int first = !strstr(a, pairs[i][0]) - !strstr(b, pairs[i][0]);
        int second = !strstr(a, pairs[i][1]) - !strstr(b, pairs[i][1]);
        if (first * second < 0)
            return true;
    }
    return false;
}

bool spelling_consider(struct spelling *spelling, const char *candidate)
{
    size_t length = strnlen(spelling->word, LONG_WORD);
    size_t max = length >= LONG_WORD ? 2 : length >= SHORTEST_WORD;
    if (!within(spelling->word, candidate, max) || are_opposites(spelling->word, candidate))
        return false;
    size_t distance = 0;
    while (!within(spelling->word, candidate, distance))
        distance++;
    if (spelling->best &&
        (distance > spelling->distance || (distance == spelling->distance && strcmp(candidate, spelling->best) >= 0)))
        return false;
    spelling->best = candidate;
    spelling->distance = distance;
    return true;
}
