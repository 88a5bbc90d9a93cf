#include "yaml/encoding.h"

#include "base/simd.h"
#include "base/text.h"

enum {
    LONGEST_STEP = 12,  /* a surrogate pair, escaped */
    HISTORY = 64 << 10, /* kept behind the parser, to explain a syntax error */
};

static inline bool special(unsigned char byte, bool json)
{
    return ((byte < ' ') & (byte != '\n')) | (byte > '~') | (json & (byte == '\\'));
}

/* The length of the run that needs no attention. */
static size_t ordinary_run(const char *text, size_t length, bool json)
{
    signed char escape = json ? '\\' : '\0';
    size_t run = 0;
    for (; run + BLOCK_SIZE <= length; run += BLOCK_SIZE) {
        byte_block bytes = block_at(text + run);
        if (block_any(((bytes < ' ') & (bytes != '\n')) | (bytes > '~') | (bytes == escape)))
            break;
    }
    while (run < length && !special((unsigned char)text[run], json))
        run++;
    return run;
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

static size_t mend_escape(struct feed *feed, const char *text, size_t length, char *out)
{
    uint32_t high = surrogate(text, length);
    if (!high) {
        size_t size = length > 1 && (text[1] == '\\' || text[1] == '"') ? 2 : 1;
        memcpy(out, text, size);
        feed->offset += size;
        return size;
    }
    uint32_t low = high < 0xdc00 ? surrogate(text + 6, length - 6) : 0;
    bool pair = low >= 0xdc00;
    feed->offset += pair ? 12 : 6;
    feed->padding += pair ? 11 : 5;
    return utf8_store(pair ? 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff)) : 0xfffd, out);
}

/* Takes one character or escape, and returns how many bytes it wrote. */
static size_t mend(struct feed *feed, const char *text, size_t length, char *out)
{
    uint32_t character = 0;
    size_t size = utf8_decode(text, length, &character);
    if (character == '\\' && feed->document->survey.flow)
        return mend_escape(feed, text, length, out);
    bool ends_dos_file = character == 0x1a && length == 1;
    if (size && character < ' ' && character != '\t' && character != '\n' && !ends_dos_file) {
        feed->state = FEED_CONTROL_CHARACTER;
        return 0;
    }
    bool line_start = !feed->offset || text[-1] == '\n';
    feed->offset += size ? size : 1;
    if (ends_dos_file || (character == 0xfeff && line_start))
        return 0;
    /* libyaml refuses most of these, and counts the rest as line breaks, which no editor does. */
    if (!size || (character >= 0x7f && character < 0xa0) || character == 0x2028 || character == 0x2029 ||
        character == 0xfffe || character == 0xffff)
        character = 0xfffd;
    return utf8_store(character, out);
}

static size_t fill(struct feed *feed, char *out, size_t room)
{
    const struct document *document = feed->document;
    size_t written = 0;
    while (feed->state == FEED_FLOWING && room - written >= LONGEST_STEP) {
        const char *text = document->text + feed->offset;
        size_t length = document->length - feed->offset;
        if (!length || (document->rest && length < LONGEST_STEP))
            break;
        if (feed->padding && *text == '"') {
            size_t spaces = feed->padding < room - written - 1 ? feed->padding : room - written - 1;
            out[written] = '"';
            memset(out + written + 1, ' ', spaces);
            written += 1 + spaces;
            feed->offset++;
            feed->padding = 0;
            continue;
        }
        size_t most = length < room - written ? length : room - written;
        size_t run = feed->padding ? 0 : ordinary_run(text, most, document->survey.flow);
        memcpy(out + written, text, run);
        feed->offset += run;
        written += run ? run : mend(feed, text, length, out + written);
    }
    return written;
}

int feed_read(void *feed_pointer, unsigned char *buffer, size_t size, size_t *size_read)
{
    struct feed *feed = feed_pointer;
    struct document *document = feed->document;
    while (!(*size_read = fill(feed, (char *)buffer, size)) && feed->state == FEED_FLOWING && document->rest) {
        size_t history = feed->offset < HISTORY ? feed->offset : HISTORY;
        document_continue(document, history + document->length - feed->offset);
        feed->offset = history;
    }
    if (*size_read > feed->allowance) {
        feed->state = FEED_ALLOWANCE_SPENT;
        return 0;
    }
    feed->allowance -= *size_read;
    return *size_read || feed->state == FEED_FLOWING;
}
