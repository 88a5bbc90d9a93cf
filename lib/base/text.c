#include "base/text.h"

int ascii_hex(char byte)
{
    char lower = ascii_lower(byte);
    if (ascii_digit(byte))
        return byte - '0';
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

bool ascii_among(char byte, const char *set)
{
    return byte && strchr(set, byte);
}

bool text_ends(const char *text, const char *suffix)
{
    size_t length = strlen(text);
    return length >= strlen(suffix) && text_equal(text + length - strlen(suffix), suffix);
}

bool text_equal_folded(const char *a, const char *b)
{
    for (; *a && ascii_lower(*a) == ascii_lower(*b); a++)
        b++;
    return *a == *b;
}

char *text_lower(char *text)
{
    for (char *next = text; *next; next++)
        *next = ascii_lower(*next);
    return text;
}

char *text_upper(char *text)
{
    for (char *next = text; *next; next++)
        *next = (char)(*next >= 'a' && *next <= 'z' ? *next - 'a' + 'A' : *next);
    return text;
}

int text_compare(const char *a, const char *b)
{
    if (a == b)
        return 0;
    if (!a || !b)
        return a ? 1 : -1;
    return strcmp(a, b);
}

const char *bytes_find(const char *bytes, size_t length, const char *needle)
{
    while (length) {
        const char *first = memchr(bytes, needle[0], length);
        if (!first)
            break;
        length -= (size_t)(first - bytes);
        if (bytes_start(first, length, needle))
            return first;
        bytes = first + 1;
        length--;
    }
    return NULL;
}

uint32_t bytes_count_lines(const char *bytes, size_t length)
{
    uint32_t lines = 0;
    for (const char *end = bytes + length; bytes < end && (bytes = memchr(bytes, '\n', (size_t)(end - bytes))); bytes++)
        lines++;
    return lines;
}

void bytes_trim(const char **bytes, size_t *length)
{
    for (; *length && ascii_space(**bytes); --*length)
        ++*bytes;
    while (*length && ascii_space((*bytes)[*length - 1]))
        --*length;
}

bool bytes_number(const char *bytes, size_t length, uint32_t max, uint32_t *number)
{
    uint64_t value = 0;
    for (size_t i = 0; i < length; i++) {
        if (!ascii_digit(bytes[i]))
            return false;
        value = value * 10 + (uint64_t)(bytes[i] - '0');
        if (value > max)
            return false;
    }
    *number = (uint32_t)value;
    return length > 0;
}

bool list_next(const char **list, const char **item, size_t *length)
{
    while (**list) {
        *item = *list;
        *length = strcspn(*list, ",");
        *list += *length + ((*list)[*length] == ',');
        bytes_trim(item, length);
        if (*length)
            return true;
    }
    return false;
}

bool list_has(const char *list, const char *word)
{
    const char *item = NULL;
    size_t length = 0;
    while (list && list_next(&list, &item, &length))
        if (length == strlen(word) && memcmp(item, word, length) == 0)
            return true;
    return false;
}

bool bytes_token(const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!ascii_alphanumeric(bytes[i]) && !ascii_among(bytes[i], "!#$%&'*+-.^_`|~"))
            return false;
    return length > 0;
}

const char *text_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

size_t utf8_decode(const char *bytes, size_t length, uint32_t *character)
{
    static const uint32_t min[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t value = (unsigned char)bytes[0];
    if (value < 0x80) {
        *character = value;
        return 1;
    }
    size_t size = value >= 0xf0 ? 4 : value >= 0xe0 ? 3 : 2;
    if (value < 0xc2 || value > 0xf4 || size > length)
        return 0;
    value &= 0xffU >> (size + 1);
    for (size_t i = 1; i < size; i++) {
        if (((unsigned char)bytes[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | ((unsigned char)bytes[i] & 0x3fU);
    }
    if (value < min[size] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        return 0;
    *character = value;
    return size;
}

size_t utf8_store(uint32_t character, char *bytes)
{
    static const uint32_t lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t size = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3f));
    bytes[0] = (char)(lead[size] | character);
    return size;
}

size_t utf8_count(const char *bytes, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += ((unsigned char)bytes[i] & 0xc0) != 0x80;
    return count;
}
