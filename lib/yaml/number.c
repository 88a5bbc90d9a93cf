#include "yaml/number.h"

#include "base/buffer.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

/* The next character. Underscores are ignored anywhere but at the start. */
static const char *after(const char *text)
{
    do
        text++;
    while (*text == '_');
    return text;
}

static const char *after_sign(const char *text)
{
    return *text == '-' || *text == '+' ? after(text) : text;
}

static const char *after_digits(const char *text)
{
    while (ascii_digit(*text))
        text = after(text);
    return text;
}

bool number_integer(const char *text, int64_t *value)
{
    bool negative = *text == '-';
    text = after_sign(text);
    if (!ascii_digit(*text))
        return false;
    unsigned base = *text == '0' ? 8 : 10;
    if (*text == '0' && ascii_among(*after(text), "xobXOB") && *after(after(text))) {
        char letter = ascii_lower(*after(text));
        base = letter == 'x' ? 16 : letter == 'o' ? 8 : 2;
        text = after(after(text));
    }
    uint64_t magnitude = 0;
    for (; *text; text = after(text)) {
        int digit = ascii_hex(*text);
        if (digit < 0 || (unsigned)digit >= base || __builtin_mul_overflow(magnitude, base, &magnitude) ||
            __builtin_add_overflow(magnitude, (unsigned)digit, &magnitude))
            return false;
    }
    *value = magnitude > INT64_MAX ? INT64_MAX : (int64_t)magnitude;
    *value = negative ? -*value : *value;
    return true;
}

static bool is_decimal(const char *text)
{
    const char *start = after_sign(text), *next = after_digits(start);
    bool digits = next != start;
    if (text_starts(text, "._")) /* after a leading point, underscores count only between digits */
        return false;
    if (*next == '.') {
        digits |= ascii_digit(*after(next));
        next = after_digits(after(next));
    }
    if (ascii_lower(*next) == 'e') {
        next = after_sign(after(next));
        digits &= ascii_digit(*next);
        next = after_digits(next);
    }
    return digits && !*next;
}

bool number_decimal(const char *text, double *value)
{
    if (!is_decimal(text))
        return false;
    struct buffer plain = {0};
    for (; *text; text = after(text))
        buffer_add_byte(&plain, *text);
    *value = strtod(buffer_text(&plain), NULL);
    buffer_free(&plain);
    return isfinite(*value); /* so the commit 1234e567 is a string */
}

bool number_is_inf_or_nan(const char *text)
{
    bool sign = *text == '-' || *text == '+';
    return text[sign] == '.' && (list_has(".inf, .Inf, .INF", text + sign) || list_has(".nan, .NaN, .NAN", text));
}
