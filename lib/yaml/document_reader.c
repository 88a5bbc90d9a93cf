#include "yaml/document_reader.h"

#include "base/text.h"
#include "yaml/limits.h"

bool document_reader_failed(const struct document_reader *reader)
{
    return reader->stream.error || reader->stream.bytes_read > reader->allowance;
}

static void refill(struct document_reader *reader)
{
    struct buffer *window = &reader->window;
    if (reader->start) {
        window->length -= reader->start;
        reader->scanned -= reader->start;
        memmove(window->data, window->data + reader->start, window->length);
        reader->start = 0;
    }
    stream_read(&reader->stream, window);
}

/* Scans what is in the window into the document; true if the document ends there. */
static bool scan(struct document_reader *reader, struct document *document)
{
    bool ended = false;
    const char *text = buffer_text(&reader->window);
    reader->scanned += splitter_scan(&reader->splitter, text + reader->scanned, reader->window.length - reader->scanned,
                                     reader->stream.ended || document_reader_failed(reader), &ended);
    document->text = text + reader->start;
    document->length = reader->scanned - reader->start;
    document->last_line = reader->splitter.consumed.line + 1;
    document->last_column = reader->splitter.consumed.column + 1;
    document->summary = reader->splitter.summary;
    document->rest = ended ? NULL : reader;
    return ended;
}

bool document_reader_next(struct document_reader *reader, struct document *document)
{
    do {
        if (document_reader_failed(reader) || (reader->stream.ended && reader->scanned == reader->window.length))
            return false;
        if (++reader->documents > DOCUMENTS_MAX)
            return false;
        splitter_restart(&reader->splitter);
        reader->start = reader->scanned;
        *document =
            (struct document){.start = {reader->splitter.consumed.line + 1, reader->splitter.consumed.column + 1}};
        while (!scan(reader, document)) {
            bool may_be_list = document->summary.flow || document->summary.items;
            if (document->length > (may_be_list ? DOCUMENT_LARGE : OBJECT_MAX))
                return true;
            refill(reader);
        }
    } while (!document->summary.content);
    return !document_reader_failed(reader);
}

void document_continue(struct document *document, size_t keep)
{
    struct document_reader *reader = document->rest;
    reader->start = reader->scanned - keep;
    refill(reader);
    scan(reader, document);
}

void document_splice(struct document *document, struct document_reader *reader, size_t length,
                     const struct buffer *text)
{
    struct buffer window = {0};
    size_t from = reader->start + length;
    buffer_append(&window, text->data, text->length);
    buffer_append(&window, reader->window.data + from, reader->window.length - from);
    buffer_free(&reader->window);
    reader->window = window;
    reader->start = 0;
    reader->scanned = reader->scanned - from + text->length;
    document->text = buffer_text(&reader->window);
    document->length = reader->scanned;
}

struct line_mapping document_line_mapping(const struct document *document, size_t line)
{
    size_t low = 0, high = document->removed_chunks ? document->removed_chunks->count : 0;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (document->removed_chunks->line_mappings[middle].line <= line)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? document->removed_chunks->line_mappings[low - 1] : (struct line_mapping){0, document->start};
}

const char *document_line(const struct document *document, uint32_t line, size_t *length)
{
    const char *end = document->text + document->length;
    if (line < document_line_mapping(document, SIZE_MAX).mark.line)
        return NULL;
    for (uint32_t number = document->last_line; number >= line; number--) {
        const char *start = end;
        while (start > document->text && start[-1] != '\n')
            start--;
        if (number == line) {
            if (bytes_start(start, (size_t)(end - start), UTF8_BOM))
                start += strlen(UTF8_BOM);
            *length = (size_t)(end - start);
            return start;
        }
        if (start == document->text)
            break;
        end = start - 1;
    }
    return NULL;
}

uint32_t document_first_column(const struct document *document, uint32_t line)
{
    struct mark resumed = document_line_mapping(document, SIZE_MAX).mark;
    size_t length = 0;
    const char *text =
        line == document->last_line && document->last_column ? document_line(document, line, &length) : NULL;
    if (text) /* the buffered text may start in the middle of this line */
        return document->last_column - (uint32_t)utf8_count(text, length);
    return line == resumed.line ? resumed.column : 1;
}

struct mark document_locate(const struct document *document, size_t offset)
{
    uint32_t line = document->last_line - bytes_count_lines(document->text + offset, document->length - offset);
    size_t start = offset;
    while (start && document->text[start - 1] != '\n')
        start--;
    return (struct mark){line, document_first_column(document, line) +
                                   (uint32_t)utf8_count(document->text + start, offset - start)};
}

void document_reader_close(struct document_reader *reader)
{
    stream_close(&reader->stream);
    buffer_free(&reader->window);
}
