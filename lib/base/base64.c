#include "base/base64.h"

#include <stdint.h>
#include <string.h>

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";

char *base64_encode(struct arena *arena, const char *bytes, size_t length)
{
    char *text = arena_bytes(arena, (length + 2) / 3 * 4 + 1), *next = text;
    for (size_t start = 0; start < length; start += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (start + i < length ? (unsigned char)bytes[start + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            *next++ = digits[start + i <= length ? group >> (18 - 6 * i) & 63 : 64];
    }
    *next = '\0';
    return text;
}

char *base64_decode(struct arena *arena, const char *text, size_t *length)
{
    char *bytes = arena_bytes(arena, strlen(text) + 1);
    size_t count = 0, padding = 0;
    uint32_t group = 0, bits = 0;
    for (*length = 0; *text; text++) {
        const char *digit = strchr(digits, *text);
        if (*text == '\r' || *text == '\n')
            continue;
        if (!digit || (padding && *text != '='))
            return NULL;
        count++;
        padding += *text == '=';
        group = (group & 0xff) << 6 | (uint32_t)(digit - digits);
        bits += 6;
        if (bits >= 8 && !padding)
            bytes[(*length)++] = (char)(group >> (bits -= 8) & 0xff);
    }
    bytes[*length] = '\0';
    return count % 4 == 0 && padding <= 2 ? bytes : NULL;
}
