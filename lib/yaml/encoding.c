#include "yaml/encoding.h"

#include "base/simd.h"
#include "base/text.h"

enum {
    LONGEST_STEP = 12,  /* a surrogate pair, escaped */
    HISTORY = 64 << 10, /* kept behind the parser, to explain a syntax error */
};

static inline bool needs_repair(unsigned char byte, bool json)
{
    return ((byte < ' ') & (byte != '\n')) | (byte > '~') | (json & (byte == '\\'));
}

/* The number of leading bytes that need no repair. */
static size_t ordinary_length(const char *text, size_t length, bool json)
{
    signed char escape = json ? '\\' : '\0';
    size_t ordinary = 0;
    for (; ordinary + BLOCK_SIZE <= length; ordinary += BLOCK_SIZE) {
        byte_block bytes = block_at(text + ordinary);
        if (block_any(((bytes < ' ') & (bytes != '\n')) | (bytes > '~') | (bytes == escape)))
            break;
    }
    while (ordinary < length && !needs_repair((unsigned char)text[ordinary], json))
        ordinary++;
    return ordinary;
}

/* The value of a \uXXXX escape if it is a surrogate, else 0. */
static uint32_t surrogate(const char *text, size_t length)
{
    uint32_t value = 0;
    if (length < 6 || !bytes_start(text, length, "\\u"))
        return 0;
    for (size_t i = 2; i < 6; i++) {
        if (ascii_hex(text[i]) < 0)
            return 0;
        value = value << 4 | (uint32_t)ascii_hex(text[i]);
    }
    return value >= 0xd800 && value <= 0xdfff ? value : 0;
}

static size_t repair_escape(struct encoding_filter *filter, const char *text, size_t length, char *out)
{
    uint32_t high = surrogate(text, length);
    if (!high) {
        size_t size = length > 1 && (text[1] == '\\' || text[1] == '"') ? 2 : 1;
        memcpy(out, text, size);
        filter->offset += size;
        return size;
    }
    uint32_t low = high < 0xdc00 ? surrogate(text + 6, length - 6) : 0;
    bool pair = low >= 0xdc00;
    filter->offset += pair ? 12 : 6;
    filter->padding += pair ? 11 : 5;
    return utf8_store(pair ? 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff)) : 0xfffd, out);
}

/* Consumes one character or escape, and returns the number of bytes written. */
static size_t repair(struct encoding_filter *filter, const char *text, size_t length, char *out)
{
    uint32_t character = 0;
    size_t size = utf8_decode(text, length, &character);
    if (character == '\\' && filter->document->summary.flow)
        return repair_escape(filter, text, length, out);
    bool ends_dos_file = character == 0x1a && length == 1;
    if (size && character < ' ' && character != '\t' && character != '\n' && !ends_dos_file) {
        filter->state = FILTER_CONTROL_CHARACTER;
        return 0;
    }
    bool line_start = !filter->offset || text[-1] == '\n';
    filter->offset += size ? size : 1;
    if (ends_dos_file || (character == 0xfeff && line_start))
        return 0;
    /* libyaml refuses most of these, and counts the rest as line breaks, which no editor does. */
    if (!size || (character >= 0x7f && character < 0xa0) || character == 0x2028 || character == 0x2029 ||
        character == 0xfffe || character == 0xffff)
        character = 0xfffd;
    return utf8_store(character, out);
}

static size_t fill(struct encoding_filter *filter, char *out, size_t room)
{
    const struct document *document = filter->document;
    size_t written = 0;
    while (filter->state == FILTER_OK && room - written >= LONGEST_STEP) {
        const char *text = document->text + filter->offset;
        size_t length = document->length - filter->offset;
        if (!length || (document->rest && length < LONGEST_STEP))
            break;
        if (filter->padding && *text == '"') {
            size_t spaces = filter->padding < room - written - 1 ? filter->padding : room - written - 1;
            out[written] = '"';
            memset(out + written + 1, ' ', spaces);
            written += 1 + spaces;
            filter->offset++;
            filter->padding = 0;
            continue;
        }
        size_t max = length < room - written ? length : room - written;
        size_t ordinary = filter->padding ? 0 : ordinary_length(text, max, document->summary.flow);
        memcpy(out + written, text, ordinary);
        filter->offset += ordinary;
        written += ordinary ? ordinary : repair(filter, text, length, out + written);
    }
    return written;
}

int encoding_filter_read(void *filter_pointer, unsigned char *buffer, size_t size, size_t *size_read)
{
    struct encoding_filter *filter = filter_pointer;
    struct document *document = filter->document;
    while (!(*size_read = fill(filter, (char *)buffer, size)) && filter->state == FILTER_OK && document->rest) {
        size_t history = filter->offset < HISTORY ? filter->offset : HISTORY;
        document_continue(document, history + document->length - filter->offset);
        filter->offset = history;
    }
    if (*size_read > filter->allowance) {
        filter->state = FILTER_OVER_LIMIT;
        return 0;
    }
    filter->allowance -= *size_read;
    return *size_read || filter->state == FILTER_OK;
}
