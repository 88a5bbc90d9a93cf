#include "name/validate.h"

#include "base/text.h"
#include "name/dns_name.h"
#include "name/idna.h"
#include "name/ip_address.h"

/* Faults that normalisation can fix, since the intended name is clear. */
enum { SPELLING = NAME_UPPERCASE | NAME_TRAILING_DOT | NAME_NON_ASCII };

static const struct {
    bool wildcard;
    uint32_t tolerated;
} profiles[PROFILE_COUNT] = {
    [PROFILE_GATEWAY] = {true, 0},
    [PROFILE_PRECISE] = {false, 0},
    [PROFILE_HOST] = {false, NAME_UPPERCASE | NAME_TRAILING_DOT},
    [PROFILE_CERT] = {true, NAME_UPPERCASE},
};

static inline uint32_t character_fault(char byte)
{
    if ((byte >= 'a' && byte <= 'z') || ascii_digit(byte) || byte == '-')
        return 0;
    if (ascii_upper(byte))
        return NAME_UPPERCASE;
    if (byte == '_')
        return NAME_UNDERSCORE;
    if (byte == '*')
        return NAME_WILDCARD_POSITION;
    return (unsigned char)byte >= 0x80 ? NAME_NON_ASCII : NAME_BAD_CHARACTER;
}

static uint32_t label_faults(const char *text, size_t length)
{
    uint32_t faults = 0;
    size_t start = 0;
    for (size_t i = 0; i <= length; i++) {
        if (i < length && text[i] != '.') {
            faults |= character_fault(text[i]);
            continue;
        }
        if (i == start)
            faults |= NAME_EMPTY_LABEL;
        else if (text[start] == '-' || text[i - 1] == '-')
            faults |= NAME_HYPHEN_EDGE;
        if (i - start > LABEL_LENGTH_MAX)
            faults |= NAME_LABEL_TOO_LONG;
        start = i + 1;
    }
    return faults;
}

/* Validates the ASCII labels after `prefix` bytes of wildcard, and stores them in the report if they are usable. */
static uint32_t accept_labels(const char *text, size_t length, size_t prefix, struct name_report *report)
{
    uint32_t faults = 0;
    if (length > 1 && text[length - 1] == '.') {
        faults |= NAME_TRAILING_DOT;
        length--;
    }
    if (address_parse(text, length, NULL))
        return faults | NAME_IP_ADDRESS;
    faults |= label_faults(text, length);
    if (prefix + length > NAME_LENGTH_MAX)
        faults |= NAME_TOO_LONG;
    if (faults & (~(uint32_t)SPELLING | NAME_NON_ASCII))
        return faults;
    memcpy(report->normalised, "*.", prefix);
    for (size_t i = 0; i < length; i++)
        report->normalised[prefix + i] = ascii_lower(text[i]);
    report->length = prefix + length;
    report->normalised[report->length] = '\0';
    return faults;
}

static uint32_t accept_unicode(const char *text, size_t length, size_t prefix, struct name_report *report)
{
    /* Lengths apply to the encoded form, so only the characters are checked here. */
    uint32_t faults = label_faults(text, length - (text[length - 1] == '.')) & ~(uint32_t)NAME_LABEL_TOO_LONG;
    if (faults & ~(uint32_t)SPELLING)
        return faults;
    if (length > NAME_TEXT_SIZE)
        return faults | NAME_TOO_LONG;
    struct buffer unicode = {0}, ascii = {0};
    buffer_append(&unicode, text, length);
    uint32_t failure = idna_to_ascii(buffer_text(&unicode), &ascii);
    faults |= failure ? failure : accept_labels(buffer_text(&ascii), ascii.length, prefix, report);
    buffer_free(&unicode);
    buffer_free(&ascii);
    return faults;
}

/* Reduces a pasted URL or HOST:PORT to the host, so that the rest is not reported as bad characters. */
static uint32_t strip_url(const char **text, size_t *length)
{
    uint32_t faults = 0, port = 0;
    const char *scheme_end = bytes_find(*text, *length, "://");
    if (scheme_end) {
        faults |= NAME_SCHEME;
        *length -= (size_t)(scheme_end + 3 - *text);
        *text = scheme_end + 3;
    }
    for (size_t i = 1; i < *length; i++) {
        if ((*text)[i] == '/' || (scheme_end && ascii_among((*text)[i], "?#"))) {
            faults |= scheme_end ? 0 : NAME_BAD_CHARACTER;
            *length = i;
        }
    }
    size_t colon = *length;
    while (colon && ascii_digit((*text)[colon - 1]))
        colon--;
    if (colon > 1 && (*text)[colon - 1] == ':' && !address_parse(*text, *length, NULL) &&
        bytes_number(*text + colon, *length - colon, UINT32_MAX, &port)) {
        faults |= NAME_PORT;
        *length = colon - 1;
    }
    if (*length > 2 && **text == '[' && (*text)[*length - 1] == ']' && address_parse(*text + 1, *length - 2, NULL)) {
        ++*text;
        *length -= 2;
    }
    return faults;
}

static uint32_t accept_name(const char *text, size_t length, bool wildcard, struct name_report *report)
{
    /* The wildcard is taken off first: nothing that Unicode maps to an asterisk may become one. */
    size_t prefix = wildcard && bytes_start(text, length, "*.") ? 2 : 0;
    uint32_t faults = accept_labels(text + prefix, length - prefix, prefix, report);
    return faults & NAME_NON_ASCII ? accept_unicode(text + prefix, length - prefix, prefix, report) : faults;
}

void name_validate(const char *text, size_t length, enum name_profile profile, struct name_report *report)
{
    report->faults = report->risks = 0;
    report->length = 0;
    report->normalised[0] = '\0';
    if (profile == PROFILE_DNS) {
        dns_name_validate(text, length, report);
        return;
    }
    size_t written = length;
    bytes_trim(&text, &length);
    bool padded = length != written;
    uint32_t faults = accept_name(text, length, profiles[profile].wildcard, report);
    if (faults & NAME_BAD_CHARACTER) {
        faults = strip_url(&text, &length);
        faults |= accept_name(text, length, profiles[profile].wildcard, report);
    }
    report->usable = report->length && !(faults & ~(uint32_t)SPELLING);
    report->faults = (faults | (padded ? NAME_BAD_CHARACTER : 0)) & ~profiles[profile].tolerated;
}

static uint32_t label_risks(const char *label, size_t length)
{
    /* RFC 5891, section 4.2.3.1 keeps hyphens in the third and fourth place for encodings. */
    if (length < 4 || label[2] != '-' || label[3] != '-')
        return 0;
    if (!text_starts(label, "xn"))
        return NAME_RESERVED_HYPHENS;
    char copy[NAME_TEXT_SIZE];
    memcpy(copy, label, length);
    copy[length] = '\0';
    return idna_label_check(copy);
}

void name_validate_with_risks(const char *text, size_t length, enum name_profile profile, struct name_report *report)
{
    name_validate(text, length, profile, report);
    if (report->faults)
        return;
    const char *label = report->normalised;
    for (;;) {
        size_t size = strcspn(label, ".");
        report->risks |= label_risks(label, size);
        if (!label[size])
            break;
        label += size + 1;
    }
    /* RFC 1123, section 2.1: the last label is never all digits. URL parsers take such a name for an address. */
    if (address_lookalike(report->normalised) || (*label && !label[strspn(label, "0123456789")]))
        report->risks |= NAME_LOOKS_NUMERIC;
    if (profile == PROFILE_DNS)
        report->risks |= dns_name_risks(report->normalised);
}
