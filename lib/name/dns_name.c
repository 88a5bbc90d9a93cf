#include "name/dns_name.h"

#include "base/text.h"

#include <stdio.h>

/* Reads the octet at *offset; false for a broken escape. */
static bool take_octet(const char *text, size_t length, size_t *offset, uint32_t *octet)
{
    *octet = (unsigned char)text[(*offset)++];
    if (*octet != '\\')
        return true;
    if (*offset == length)
        return false;
    if (!ascii_digit(text[*offset])) {
        *octet = (unsigned char)text[(*offset)++];
        return true;
    }
    if (length - *offset < 3 || !bytes_number(text + *offset, 3, UINT8_MAX, octet))
        return false;
    *offset += 3;
    return true;
}

static void keep_octet(struct name_report *report, uint32_t octet)
{
    if (ascii_alphanumeric((char)octet) || ascii_among((char)octet, "-_*"))
        report->normalised[report->length++] = ascii_lower((char)octet);
    else
        report->length += (size_t)snprintf(report->normalised + report->length, 5, "\\%03u", octet & UINT8_MAX);
}

void dns_name_validate(const char *text, size_t length, struct name_report *report)
{
    size_t label = 0, total = 0;
    bool root = length == 1 && text[0] == '.';
    if (!length)
        report->faults |= NAME_EMPTY_LABEL;
    for (size_t offset = 0; offset < length;) {
        uint32_t octet = 0;
        if (text[offset] == '.') {
            if (!label && !root)
                report->faults |= NAME_EMPTY_LABEL;
            label = 0;
            if ((++offset < length || root) && ++total <= NAME_LENGTH_MAX)
                report->normalised[report->length++] = '.';
            continue;
        }
        if (!take_octet(text, length, &offset, &octet))
            report->faults |= NAME_BAD_CHARACTER;
        if (++label > LABEL_LENGTH_MAX)
            report->faults |= NAME_LABEL_TOO_LONG;
        if (++total <= NAME_LENGTH_MAX)
            keep_octet(report, octet);
    }
    if (total > NAME_LENGTH_MAX)
        report->faults |= NAME_TOO_LONG;
    report->usable = !report->faults;
    if (!report->usable)
        report->length = 0;
    report->normalised[report->length] = '\0';
}

uint32_t dns_name_risks(const char *normalised)
{
    uint32_t risks = 0, octet = 0;
    for (const char *escape = strchr(normalised, '\\'); escape; escape = strchr(escape + 1, '\\'))
        if (bytes_number(escape + 1, 3, UINT8_MAX, &octet))
            risks |= octet >= 0x80 ? NAME_NON_ASCII : NAME_BAD_CHARACTER;
    return risks;
}
