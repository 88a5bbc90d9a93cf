#include "base/duration.h"

#include "base/text.h"
#include "base/vector.h"

#define SECOND 1e9

/* "ms" comes before "m". Micro has two signs, U+00B5 and U+03BC. */
static const struct unit {
    const char *name;
    double nanoseconds;
} units[] = {{"ns", 1},   {"us", 1e3},   {"\xc2\xb5s", 1e3}, {"\xce\xbcs", 1e3},
             {"ms", 1e6}, {"s", SECOND}, {"m", 60 * SECOND}, {"h", 3600 * SECOND}};

/* Adds one number with its unit to `total`. Returns what follows, or NULL. */
static const char *read_part(const char *text, double *total)
{
    double digits = 0, scale = 1;
    bool fraction = false, any = false;
    for (; ascii_digit(*text) || (*text == '.' && !fraction); text++) {
        if (*text == '.') {
            fraction = true;
            continue;
        }
        digits = digits * 10 + (*text - '0');
        scale *= fraction ? 10 : 1;
        any = true;
    }
    for (size_t i = 0; any && i < COUNT_OF(units); i++) {
        if (text_starts(text, units[i].name)) {
            *total += digits * units[i].nanoseconds / scale;
            return text + strlen(units[i].name);
        }
    }
    return NULL;
}

int64_t duration_seconds(const char *text)
{
    double total = 0;
    text += *text == '+';
    do
        text = read_part(text, &total);
    while (text && *text);
    return text && total < (double)INT64_MAX ? (int64_t)(total / SECOND) : -1;
}
