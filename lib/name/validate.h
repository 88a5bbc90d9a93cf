/* Validates hostnames and DNS names, for the manifest loader, gwhost-lint and gwhost-name. */
#ifndef GWHOST_NAME_VALIDATE_H
#define GWHOST_NAME_VALIDATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    LABEL_LENGTH_MAX = 63,
    NAME_LENGTH_MAX = 253,
    NAME_TEXT_SIZE = 4 * NAME_LENGTH_MAX + 1 /* every octet as \DDD */
};

enum name_profile {
    PROFILE_GATEWAY, /* the Hostname type of Gateway API, as written */
    PROFILE_PRECISE, /* its PreciseHostname */
    PROFILE_HOST,    /* RFC 952 and RFC 1123 */
    PROFILE_DNS,     /* RFC 2181, section 11 */
    PROFILE_CERT,    /* a dNSName of RFC 5280, with the wildcard of RFC 9525 */
    PROFILE_COUNT
};

/* Bits, in the order in which reasons are listed. */
enum name_reason {
    NAME_EMPTY_LABEL = 1 << 0,
    NAME_LABEL_TOO_LONG = 1 << 1,
    NAME_TOO_LONG = 1 << 2,
    NAME_BAD_CHARACTER = 1 << 3,
    NAME_UNDERSCORE = 1 << 4,
    NAME_HYPHEN_EDGE = 1 << 5,
    NAME_WILDCARD_POSITION = 1 << 6,
    NAME_IP_ADDRESS = 1 << 7,
    NAME_SCHEME = 1 << 8,
    NAME_PORT = 1 << 9,
    NAME_UPPERCASE = 1 << 10,
    NAME_TRAILING_DOT = 1 << 11,
    NAME_NON_ASCII = 1 << 12,
    NAME_RESERVED_HYPHENS = 1 << 13,
    NAME_BAD_PUNYCODE = 1 << 14,
    NAME_IDNA_DISALLOWED = 1 << 15,
    NAME_LOOKS_NUMERIC = 1 << 16,
    NAME_REASON_END = 1 << 17
};

struct name_report {
    uint32_t faults; /* why the name is invalid as written; 0 if it is valid */
    uint32_t risks;  /* why a valid name may still cause trouble */
    bool usable;     /* valid, or so once case, a trailing dot, surrounding space and Unicode are normalised */
    size_t length;
    char normalised[NAME_TEXT_SIZE]; /* if usable; else the valid name inside a URL or HOST:PORT, else empty */
};

/* Fills in everything but the risks. `text` may hold any bytes. */
void name_validate(const char *text, size_t length, enum name_profile profile, struct name_report *report);

/* name_validate, and the risks of a valid name, which cost more to find. */
void name_validate_with_risks(const char *text, size_t length, enum name_profile profile, struct name_report *report);

#endif
