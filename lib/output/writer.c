#include "output/writer.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>

enum { WIDTH_MIN = 20, WIDTH_DEFAULT = 80, WIDTH_MAX = 100 };

static bool needs_escape(uint32_t character)
{
    return character < ' ' || (character >= 0x7f && character < 0xa0) || (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069) || character == 0xfffe || character == 0xffff;
}

/* The escape for the character at the start of `bytes`, or NULL if it needs none. Sets `used` to its length. */
static const char *text_escape(const char *bytes, size_t length, size_t *used, char spare[8])
{
    uint32_t character = 0;
    *used = utf8_decode(bytes, length, &character);
    if (*used && !needs_escape(character))
        return NULL;
    if (*used > 1) {
        snprintf(spare, 8, "\\u%04x", character & 0xffff);
        return spare;
    }
    *used = 1;
    snprintf(spare, 8, "\\x%02x", (unsigned char)*bytes);
    return *bytes == '\t' ? "\\t" : *bytes == '\n' ? "\\n" : *bytes == '\r' ? "\\r" : spare;
}

/* The length of the run of printable ASCII, checked eight bytes at a time. */
static size_t printable_run(const char *bytes, size_t length)
{
    const uint64_t ones = UINT64_MAX / 255;
    size_t run = 0;
    for (uint64_t word = 0; run + sizeof word <= length; run += sizeof word) {
        memcpy(&word, bytes + run, sizeof word);
        if (((word - ones * ' ') | (word + ones) | word) & ones * 0x80)
            break;
    }
    while (run < length && bytes[run] >= ' ' && bytes[run] <= '~')
        run++;
    return run;
}

void text_add_escaped(struct buffer *out, const char *bytes, size_t length)
{
    for (size_t used = 0; length; bytes += used, length -= used) {
        char spare[8];
        used = printable_run(bytes, length);
        const char *escape = used ? NULL : text_escape(bytes, length, &used, spare);
        buffer_append(out, escape ? escape : bytes, escape ? strlen(escape) : used);
    }
}

void writer_bytes(struct writer *writer, const char *bytes, size_t length)
{
    size_t run = printable_run(bytes, length);
    fwrite(bytes, 1, run, writer->stream);
    if (run == length)
        return;
    struct buffer rest = {0};
    text_add_escaped(&rest, bytes + run, length - run);
    fwrite(rest.data, 1, rest.length, writer->stream);
    buffer_free(&rest);
}

void writer_text(struct writer *writer, const char *text)
{
    writer_bytes(writer, text, strlen(text));
}

void writer_quoted(struct writer *writer, const char *text, const char *(*quote)(char byte))
{
    for (size_t length = strlen(text), used = 0; length; text += used, length -= used) {
        char spare[8];
        const char *escape = text_escape(text, length, &used, spare);
        for (size_t i = 0; escape ? escape[i] != '\0' : i < used; i++) {
            const char *byte = escape ? escape + i : text + i, *quoted = quote(*byte);
            fwrite(quoted ? quoted : byte, 1, quoted ? strlen(quoted) : 1, writer->stream);
        }
    }
}

/* Without the locale: combining marks take no column, and East Asian scripts and emoji take two. */
static size_t character_width(uint32_t c)
{
    if ((c >= 0x300 && c <= 0x36f) || (c >= 0x200b && c <= 0x200f) || (c >= 0xfe00 && c <= 0xfe0f))
        return 0;
    bool wide = (c >= 0x1100 && c <= 0x115f) || (c >= 0x2e80 && c <= 0xa4cf) || (c >= 0xac00 && c <= 0xd7a3) ||
                (c >= 0xf900 && c <= 0xfaff) || (c >= 0xff00 && c <= 0xff60) || (c >= 0x1f300 && c <= 0x1faff) ||
                c >= 0x20000;
    return wide ? 2 : 1;
}

size_t text_width(const char *bytes, size_t length)
{
    size_t width = printable_run(bytes, length), used = 0;
    for (size_t i = width; i < length; i += used) {
        char spare[8];
        uint32_t character = 0;
        const char *escape = text_escape(bytes + i, length - i, &used, spare);
        utf8_decode(bytes + i, length - i, &character);
        width += escape ? strlen(escape) : character_width(character);
    }
    return width;
}

void writer_style(struct writer *writer, enum style style)
{
    static const char *const codes[] = {"0", "1", "2", "32", "1;31", "1;33", "1;36"};
    if (writer->color)
        fprintf(writer->stream, "\033[%sm", codes[style]);
}

void writer_styled(struct writer *writer, enum style style, const char *text)
{
    if (style != STYLE_PLAIN)
        writer_style(writer, style);
    writer_text(writer, text);
    if (style != STYLE_PLAIN)
        writer_style(writer, STYLE_PLAIN);
}

void writer_format(struct writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *next; (next = strchr(format, '%')); format = next + (next[1] == 'z' ? 3 : 2)) {
        fwrite(format, 1, (size_t)(next - format), writer->stream);
        if (next[1] == 's')
            writer_text(writer, va_arg(arguments, const char *));
        else if (next[1] == '%')
            fputc('%', writer->stream);
        else
            fprintf(writer->stream, "%zu", next[1] == 'z' ? va_arg(arguments, size_t) : va_arg(arguments, unsigned));
    }
    fputs(format, writer->stream);
    va_end(arguments);
}

size_t writer_position(struct writer *writer, struct position position)
{
    char numbers[sizeof ":4294967295:4294967295"] = "";
    position = position_resolve(position);
    if (position.mark.line)
        snprintf(numbers, sizeof numbers, ":%u:%u", (unsigned)position.mark.line, (unsigned)position.mark.column);
    writer_format(writer, "%s%s", position.origin->file, numbers);
    return text_width(position.origin->file, strlen(position.origin->file)) + strlen(numbers);
}

void writer_end_at(struct writer *writer, struct position position)
{
    if (position.origin) {
        writer_style(writer, STYLE_DIM);
        writer_text(writer, "  at ");
        writer_position(writer, position);
        writer_style(writer, STYLE_PLAIN);
    }
    fputc('\n', writer->stream);
}

size_t writer_width(const struct writer *writer)
{
    struct winsize window = {0};
    uint32_t width = WIDTH_DEFAULT, columns = 0;
    const char *variable = writer_for_person(writer) ? getenv("COLUMNS") : NULL;
    if (writer->terminal && ioctl(fileno(writer->stream), TIOCGWINSZ, &window) == 0 && window.ws_col)
        width = window.ws_col;
    else if (variable && bytes_number(variable, strlen(variable), UINT32_MAX, &columns) && columns)
        width = columns;
    /* Some terminals start a new line as soon as the last column is filled. */
    return (width < WIDTH_MIN ? WIDTH_MIN : width > WIDTH_MAX ? WIDTH_MAX : width) - 1;
}

/* An option stays with the next word, which may be its argument, unless punctuation ends it. */
static size_t word_length(const char *text)
{
    size_t length = strcspn(text, " ");
    bool option = text[0] == '-' && length > 1 && text[length] && ascii_alphanumeric(text[length - 1]);
    return option && text[length + 1] != '-' ? length + 1 + strcspn(text + length + 1, " ") : length;
}

/* The length of the longest start of a word that fits, in whole characters and escapes; at least one of them. */
static size_t fitting_length(const char *word, size_t length, size_t columns)
{
    size_t end = 0;
    for (size_t used = 0, width = 0; end < length; end += used) {
        char spare[8];
        text_escape(word + end, length - end, &used, spare);
        width += text_width(word + end, used);
        if (end && width > columns)
            break;
    }
    return end;
}

void writer_continue_wrapped(struct writer *writer, const char *text, size_t column, size_t indent)
{
    size_t limit = writer_width(writer);
    for (size_t length = 0; *text; text += length + (text[length] == ' ')) {
        length = word_length(text);
        if (writer->splits_words)
            length = fitting_length(text, length, limit - indent);
        size_t width = text_width(text, length);
        if (column > indent && column + 1 + width > limit) {
            fputc('\n', writer->stream);
            writer_spaces(writer, column = indent);
        } else if (column > indent) {
            fputc(' ', writer->stream);
            column++;
        }
        writer_bytes(writer, text, length);
        column = text[length] && text[length] != ' ' ? limit : column + width;
    }
    fputc('\n', writer->stream);
}

void writer_lines(struct writer *writer, const char *prefix, const char *text)
{
    for (size_t length = 0; *text; text += length + (text[length] == '\n')) {
        length = strcspn(text, "\n");
        writer_text(writer, prefix);
        writer_bytes(writer, text, length);
        fputc('\n', writer->stream);
    }
}

void writer_spaces(struct writer *writer, size_t count)
{
    while (count--)
        fputc(' ', writer->stream);
}
