#include "name/unicode_convert.h"

#include "base/text.h"
#include "name/idna.h"
#include "name/validate.h"

static uint32_t to_ascii(const char *text, size_t length, struct buffer *out)
{
    size_t prefix = text_starts(text, "*.") ? 2 : 0;
    bool ascii = true;
    for (size_t i = 0; i < length; i++)
        ascii &= (unsigned char)text[i] < 0x80;
    buffer_append(out, text, ascii ? length : prefix);
    uint32_t faults = ascii ? 0 : idna_to_ascii(text + prefix, out);
    struct name_report report;
    name_validate(buffer_text(out), out->length, PROFILE_DNS, &report);
    text_lower(out->data);
    return faults ? faults : report.faults;
}

uint32_t name_convert(const char *text, size_t length, bool to_unicode, struct buffer *out)
{
    struct buffer given = {0}, ascii = {0};
    bytes_trim(&text, &length);
    buffer_append(&given, text, length);
    uint32_t faults = memchr(text, '\0', length) ? NAME_BAD_CHARACTER : length > NAME_TEXT_SIZE ? NAME_TOO_LONG : 0;
    if (!faults && length)
        faults = to_ascii(buffer_text(&given), length, &ascii);
    if (!faults && to_unicode)
        faults = idna_to_unicode(buffer_text(&ascii), out) ? NAME_BAD_PUNYCODE : 0;
    else if (!faults)
        buffer_append(out, ascii.data, ascii.length);
    buffer_free(&given);
    buffer_free(&ascii);
    return faults;
}
