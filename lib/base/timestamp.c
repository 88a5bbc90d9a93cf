#include "base/timestamp.h"

#include "base/text.h"

/* Reads one of `before` (if any), then a number of fixed width. */
static bool read_number(const char **text, const char *before, size_t width, uint32_t max, int64_t *value)
{
    uint32_t number = 0;
    if (before && !ascii_among(*(*text)++, before))
        return false;
    if (!bytes_number(*text, width, max, &number))
        return false;
    *text += width;
    *value = number;
    return true;
}

int64_t timestamp_of_date(int64_t year, int64_t month, int64_t day)
{
    /* A year that starts in March has its leap day last. */
    if (month <= 2) {
        year--;
        month += 12;
    }
    int64_t days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * (month - 3) + 2) / 5 + day - 1;
    return (days - 719468) * SECONDS_PER_DAY;
}

bool timestamp_parse(const char *text, int64_t *seconds)
{
    int64_t year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0;
    if (!read_number(&text, NULL, 4, 9999, &year) || !read_number(&text, "-", 2, 12, &month) ||
        !read_number(&text, "-", 2, 31, &day) || !year || !month || !day)
        return false;
    *seconds = timestamp_of_date(year, month, day);
    if (*seconds >= timestamp_of_date(year, month + 1, 1))
        return false;
    if (!*text)
        return true;
    if (!read_number(&text, "Tt ", 2, 23, &hour) || !read_number(&text, ":", 2, 59, &minute) ||
        !read_number(&text, ":", 2, 60, &second))
        return false;
    *seconds += hour * 3600 + minute * 60 + second;
    if (*text == '.')
        text += 1 + strspn(text + 1, "0123456789");
    if (ascii_lower(*text) == 'z')
        return !text[1];
    int64_t sign = *text == '-' ? -1 : 1;
    if (!read_number(&text, "+-", 2, 23, &hour) || !read_number(&text, ":", 2, 59, &minute))
        return false;
    *seconds -= sign * (hour * 3600 + minute * 60);
    return !*text;
}
