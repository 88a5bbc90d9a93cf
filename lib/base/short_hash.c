#include "base/short_hash.h"

#include <openssl/evp.h>
#include <openssl/sha.h>
#include <stdbool.h>
#include <string.h>

enum { BASE = 36, DIGITS_MAX = 44 };

const char *short_hash(struct arena *arena, const char *text, size_t length)
{
    unsigned char number[SHA224_DIGEST_LENGTH];
    char digits[DIGITS_MAX];
    size_t start = sizeof digits;
    if (!EVP_Digest(text, strlen(text), number, NULL, EVP_sha224(), NULL))
        memory_exhausted();
    for (bool more = true; more;) { /* long division, which gives the digits from the last */
        unsigned remainder = 0;
        more = false;
        for (size_t i = 0; i < sizeof number; i++) {
            remainder = remainder << 8 | number[i];
            number[i] = (unsigned char)(remainder / BASE);
            remainder %= BASE;
            more |= number[i] != 0;
        }
        digits[--start] = "0123456789abcdefghijklmnopqrstuvwxyz"[remainder];
    }
    return arena_text(arena, digits + start, length < sizeof digits - start ? length : sizeof digits - start);
}
