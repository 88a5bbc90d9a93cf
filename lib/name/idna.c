#include "name/idna.h"

#include "base/text.h"
#include "name/validate.h"

#include <idn2.h>

static uint32_t finish(int code, char *converted, struct buffer *out)
{
    if (code == IDN2_OK)
        buffer_add(out, converted);
    idn2_free(converted);
    switch (code) {
    case IDN2_OK:
        return 0;
    case IDN2_MALLOC:
        memory_exhausted();
    case IDN2_TOO_BIG_LABEL:
    case IDN2_PUNYCODE_BIG_OUTPUT:
        return NAME_LABEL_TOO_LONG;
    case IDN2_TOO_BIG_DOMAIN:
        return NAME_TOO_LONG;
    case IDN2_ENCODING_ERROR:
        return NAME_BAD_CHARACTER;
    case IDN2_PUNYCODE_BAD_INPUT:
    case IDN2_PUNYCODE_OVERFLOW:
    case IDN2_INVALID_ALABEL:
        return NAME_BAD_PUNYCODE;
    default:
        return NAME_IDNA_DISALLOWED;
    }
}

static uint32_t encode(const char *name, int flags, struct buffer *out)
{
    uint8_t *converted = NULL;
    int code = idn2_lookup_u8((const uint8_t *)name, &converted, flags);
    return finish(code, (char *)converted, out);
}

uint32_t idna_to_ascii(const char *name, struct buffer *out)
{
    return encode(name, IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL, out);
}

uint32_t idna_to_unicode(const char *name, struct buffer *out)
{
    char *converted = NULL;
    int code = idn2_to_unicode_8z8z(name, &converted, 0);
    return finish(code, converted, out);
}

uint32_t idna_label_check(const char *label)
{
    struct buffer unicode = {0}, again = {0};
    uint32_t fault =
        idna_to_unicode(label, &unicode) ? NAME_BAD_PUNYCODE : encode(buffer_text(&unicode), IDN2_NO_TR46, &again);
    if (fault != NAME_IDNA_DISALLOWED)
        fault = fault || !text_equal(buffer_text(&again), label) ? NAME_BAD_PUNYCODE : 0;
    buffer_free(&unicode);
    buffer_free(&again);
    return fault;
}
