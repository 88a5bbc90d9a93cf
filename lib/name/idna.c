#include "name/idna.h"

#include "base/text.h"
#include "name/validate.h"

#include <idn2.h>

uint32_t idna_reason(enum idna_result result)
{
    static const uint32_t reasons[] = {
        [IDNA_BAD_PUNYCODE] = NAME_BAD_PUNYCODE,     [IDNA_DISALLOWED] = NAME_IDNA_DISALLOWED,
        [IDNA_LABEL_TOO_LONG] = NAME_LABEL_TOO_LONG, [IDNA_NAME_TOO_LONG] = NAME_TOO_LONG,
        [IDNA_NOT_UTF8] = NAME_BAD_CHARACTER,
    };
    return reasons[result];
}

static enum idna_result finish(int code, char *converted, struct buffer *out)
{
    if (code == IDN2_OK)
        buffer_add(out, converted);
    idn2_free(converted);
    switch (code) {
    case IDN2_OK:
        return IDNA_OK;
    case IDN2_MALLOC:
        memory_exhausted();
    case IDN2_TOO_BIG_LABEL:
    case IDN2_PUNYCODE_BIG_OUTPUT:
        return IDNA_LABEL_TOO_LONG;
    case IDN2_TOO_BIG_DOMAIN:
        return IDNA_NAME_TOO_LONG;
    case IDN2_ENCODING_ERROR:
        return IDNA_NOT_UTF8;
    case IDN2_PUNYCODE_BAD_INPUT:
    case IDN2_PUNYCODE_OVERFLOW:
    case IDN2_INVALID_ALABEL:
        return IDNA_BAD_PUNYCODE;
    default:
        return IDNA_DISALLOWED;
    }
}

static enum idna_result encode(const char *name, int flags, struct buffer *out)
{
    uint8_t *converted = NULL;
    int code = idn2_lookup_u8((const uint8_t *)name, &converted, flags);
    return finish(code, (char *)converted, out);
}

enum idna_result idna_to_ascii(const char *name, struct buffer *out)
{
    return encode(name, IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL, out);
}

enum idna_result idna_to_unicode(const char *name, struct buffer *out)
{
    char *converted = NULL;
    int code = idn2_to_unicode_8z8z(name, &converted, 0);
    return finish(code, converted, out);
}

enum idna_result idna_label_check(const char *label)
{
    struct buffer unicode = {0}, again = {0};
    enum idna_result result = IDNA_BAD_PUNYCODE;
    if (idna_to_unicode(label, &unicode) == IDNA_OK) {
        result = encode(buffer_text(&unicode), IDN2_NO_TR46, &again);
        if (result == IDNA_OK && !text_equal(buffer_text(&again), label))
            result = IDNA_BAD_PUNYCODE;
        else if (result != IDNA_OK)
            result = result == IDNA_DISALLOWED ? IDNA_DISALLOWED : IDNA_BAD_PUNYCODE;
    }
    buffer_free(&unicode);
    buffer_free(&again);
    return result;
}
