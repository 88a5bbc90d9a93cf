#include "dns/zone_generate.h"

#include "base/text.h"

enum { WIDTH_MAX = 127 }; /* as in BIND */

static bool take_number(const char **text, uint32_t max, uint32_t *number)
{
    size_t length = strspn(*text, "0123456789");
    *text += length;
    return length && bytes_number(*text - length, length, max, number);
}

static bool take_byte(const char **text, char byte)
{
    bool found = **text == byte;
    *text += found;
    return found;
}

bool generate_range_parse(const char *text, struct generate_range *range)
{
    *range = (struct generate_range){.step = 1};
    return take_number(&text, INT32_MAX, &range->start) && take_byte(&text, '-') &&
           take_number(&text, INT32_MAX, &range->stop) &&
           (!take_byte(&text, '/') || take_number(&text, INT32_MAX, &range->step)) && !*text && range->step &&
           range->start <= range->stop;
}

/* Hexadecimal digits from the lowest, each a label. The width counts the dots. */
static void add_nibbles(struct buffer *text, uint32_t value, uint32_t width, const char *digits)
{
    size_t end = text->length + width;
    do {
        buffer_add_byte(text, digits[value % 16]);
        value /= 16;
        if (value || text->length < end)
            buffer_add_byte(text, '.');
    } while (value || text->length < end);
}

/* `pattern` is past the opening brace. */
static bool add_modified(const char **pattern, uint32_t number, struct buffer *text)
{
    uint32_t offset = 0, width = 0;
    char base = 'd';
    bool negative = !take_byte(pattern, '+') && take_byte(pattern, '-');
    if (!take_number(pattern, INT32_MAX, &offset) ||
        (take_byte(pattern, ',') && !take_number(pattern, WIDTH_MAX, &width)))
        return false;
    if (take_byte(pattern, ',')) {
        if (!ascii_among(**pattern, "doxXnN"))
            return false;
        base = *(*pattern)++;
    }
    int64_t value = negative ? (int64_t)number - offset : (int64_t)number + offset;
    if (!take_byte(pattern, '}') || value > INT32_MAX)
        return false;
    if (base == 'd')
        buffer_format(text, "%0*d", (int)width, (int)value);
    else if (base == 'n' || base == 'N')
        add_nibbles(text, (uint32_t)value, width, base == 'n' ? "0123456789abcdef" : "0123456789ABCDEF");
    else
        buffer_format(text, base == 'o' ? "%0*o" : base == 'x' ? "%0*x" : "%0*X", (int)width, (unsigned)value);
    return true;
}

bool generate_expand(const char *pattern, uint32_t number, struct buffer *text)
{
    while (*pattern) {
        if (*pattern == '\\' && pattern[1]) { /* the escape is for whatever reads the record */
            buffer_append(text, pattern, 2);
            pattern += 2;
        } else if (!take_byte(&pattern, '$')) {
            buffer_add_byte(text, *pattern++);
        } else if (take_byte(&pattern, '$')) {
            buffer_add_byte(text, '$');
        } else if (!take_byte(&pattern, '{')) {
            buffer_add_number(text, number);
        } else if (!add_modified(&pattern, number, text)) {
            return false;
        }
    }
    return true;
}
