#include "base/line_reader.h"

#include "base/text.h"

static char *find_end(const struct line_reader *reader, size_t from)
{
    return from < reader->text.length ? memchr(reader->text.data + from, '\n', reader->text.length - from) : NULL;
}

bool line_reader_drained(const struct line_reader *reader)
{
    return !reader->stream.ended && !find_end(reader, reader->next);
}

/* Reads until the buffer has a whole line, or LINE_LENGTH_MAX of one. Returns its newline, or NULL. */
static char *fill(struct line_reader *reader)
{
    struct buffer *text = &reader->text;
    char *end = find_end(reader, reader->next);
    while (!end && !reader->stream.ended && text->length - reader->next <= LINE_LENGTH_MAX) {
        size_t kept = text->length - reader->next;
        if (reader->next)
            memmove(text->data, text->data + reader->next, kept);
        text->length = kept;
        reader->next = 0;
        stream_read(&reader->stream, text);
        end = find_end(reader, kept);
    }
    return end;
}

bool line_next(struct line_reader *reader, struct line *line)
{
    char *start = NULL, *end = NULL;
    for (bool rest_of_cut_line = true; rest_of_cut_line;) {
        const char *newline = fill(reader);
        if (reader->next == reader->text.length)
            return false;
        start = reader->text.data + reader->next;
        end = start + (newline ? (size_t)(newline - start) : reader->text.length - reader->next);
        reader->next += (size_t)(end - start) + (newline != NULL);
        rest_of_cut_line = reader->skipping;
        reader->skipping = !newline;
    }
    line->cut = end - start > LINE_LENGTH_MAX;
    if (line->cut)
        end = start + LINE_LENGTH_MAX;
    *end = '\0';
    if (text_starts(start, UTF8_BOM))
        start += strlen(UTF8_BOM);
    line->text = start;
    line->length = (size_t)(end - start);
    line->number = ++reader->number;
    return true;
}

void line_reader_close(struct line_reader *reader)
{
    stream_close(&reader->stream);
    buffer_free(&reader->text);
}
