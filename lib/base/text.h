/* String functions. None depends on the locale. */
#ifndef GWHOST_BASE_TEXT_H
#define GWHOST_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define UTF8_BOM "\xef\xbb\xbf"
#define UTF8_REPLACEMENT "\xef\xbf\xbd"

static inline bool text_equal(const char *a, const char *b)
{
    return *a == *b && strcmp(a, b) == 0;
}

static inline bool text_starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline bool bytes_start(const char *bytes, size_t length, const char *prefix)
{
    return length >= strlen(prefix) && memcmp(bytes, prefix, strlen(prefix)) == 0;
}

static inline bool ascii_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool ascii_upper(char byte)
{
    return byte >= 'A' && byte <= 'Z';
}

static inline bool ascii_letter(char byte)
{
    return ascii_upper(byte) || (byte >= 'a' && byte <= 'z');
}

static inline bool ascii_alphanumeric(char byte)
{
    return ascii_letter(byte) || ascii_digit(byte);
}

static inline bool ascii_space(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

static inline char ascii_lower(char byte)
{
    return (char)(ascii_upper(byte) ? byte - 'A' + 'a' : byte);
}

/* The value of a hexadecimal digit, or -1. */
int ascii_hex(char byte);

/* Whether `byte` is one of `set`; NUL never is. */
bool ascii_among(char byte, const char *set);

bool text_ends(const char *text, const char *suffix);
bool text_equal_folded(const char *a, const char *b);

/* Both change the ASCII letters in place, and return the text. */
char *text_lower(char *text);
char *text_upper(char *text);

/* strcmp in which NULL comes first and equals NULL. */
int text_compare(const char *a, const char *b);

/* The first occurrence of `needle`, or NULL. */
const char *bytes_find(const char *bytes, size_t length, const char *needle);

/* The number of newlines. */
uint32_t bytes_count_lines(const char *bytes, size_t length);

/* Moves both ends past white space. */
void bytes_trim(const char **bytes, size_t *length);

/* Reads a decimal number, all digits, of at most `max`. */
bool bytes_number(const char *bytes, size_t length, uint32_t max, uint32_t *number);

/* Iterates over a comma-separated list. Items are trimmed, and empty ones are skipped. */
bool list_next(const char **list, const char **item, size_t *length);

/* Whether such a list, which may be NULL, has the word. */
bool list_has(const char *list, const char *word);

/* Whether the characters are those of an HTTP token (RFC 9110, 5.6.2), as in a method or a header's name. */
bool bytes_token(const char *bytes, size_t length);

/* "s", or "" for a count of one. */
const char *text_plural(size_t count);

/* Decodes one character and returns its length, or 0 if the bytes are not UTF-8. */
size_t utf8_decode(const char *bytes, size_t length, uint32_t *character);

/* Writes at most four bytes and returns their number. */
size_t utf8_store(uint32_t character, char *bytes);

/* Counts characters; a byte that is not UTF-8 may count as none. */
size_t utf8_count(const char *bytes, size_t length);

#endif
