#include "yaml/document_reader.h"

#include "base/text.h"
#include "yaml/limits.h"

bool cutter_failed(const struct cutter *cutter)
{
    return cutter->stream.error || cutter->stream.bytes_read > cutter->allowance;
}

static void refill(struct cutter *cutter)
{
    struct buffer *window = &cutter->window;
    if (cutter->start) {
        window->length -= cutter->start;
        cutter->scanned -= cutter->start;
        memmove(window->data, window->data + cutter->start, window->length);
        cutter->start = 0;
    }
    stream_read(&cutter->stream, window);
}

/* Scans what is in the window into the document; true if the document ends there. */
static bool scan(struct cutter *cutter, struct document *document)
{
    bool ended = false;
    const char *text = buffer_text(&cutter->window);
    cutter->scanned += splitter_scan(&cutter->splitter, text + cutter->scanned, cutter->window.length - cutter->scanned,
                                     cutter->stream.ended || cutter_failed(cutter), &ended);
    document->text = text + cutter->start;
    document->length = cutter->scanned - cutter->start;
    document->last_line = cutter->splitter.consumed.line + 1;
    document->last_column = cutter->splitter.consumed.column + 1;
    document->survey = cutter->splitter.survey;
    document->rest = ended ? NULL : cutter;
    return ended;
}

bool cutter_next(struct cutter *cutter, struct document *document)
{
    do {
        if (cutter_failed(cutter) || (cutter->stream.ended && cutter->scanned == cutter->window.length))
            return false;
        if (++cutter->documents > DOCUMENTS_MOST)
            return false;
        splitter_restart(&cutter->splitter);
        cutter->start = cutter->scanned;
        *document =
            (struct document){.start = {cutter->splitter.consumed.line + 1, cutter->splitter.consumed.column + 1}};
        while (!scan(cutter, document)) {
            bool may_be_list = document->survey.flow || document->survey.items;
            if (document->length > (may_be_list ? DOCUMENT_LARGE : OBJECT_MOST))
                return true;
            refill(cutter);
        }
    } while (!document->survey.content);
    return !cutter_failed(cutter);
}

void document_continue(struct document *document, size_t keep)
{
    struct cutter *cutter = document->rest;
    cutter->start = cutter->scanned - keep;
    refill(cutter);
    scan(cutter, document);
}

void document_splice(struct document *document, struct cutter *cutter, size_t length, const struct buffer *text)
{
    struct buffer window = {0};
    size_t from = cutter->start + length;
    buffer_append(&window, text->data, text->length);
    buffer_append(&window, cutter->window.data + from, cutter->window.length - from);
    buffer_free(&cutter->window);
    cutter->window = window;
    cutter->start = 0;
    cutter->scanned = cutter->scanned - from + text->length;
    document->text = buffer_text(&cutter->window);
    document->length = cutter->scanned;
}

struct resumption document_resumption(const struct document *document, size_t line)
{
    size_t low = 0, high = document->excision ? document->excision->count : 0;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (document->excision->resumptions[middle].line <= line)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? document->excision->resumptions[low - 1] : (struct resumption){0, document->start};
}

const char *document_line(const struct document *document, uint32_t line, size_t *length)
{
    const char *end = document->text + document->length;
    if (line < document_resumption(document, SIZE_MAX).mark.line)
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
    struct mark resumed = document_resumption(document, SIZE_MAX).mark;
    size_t length = 0;
    const char *text =
        line == document->last_line && document->last_column ? document_line(document, line, &length) : NULL;
    if (text) /* a piece may start in the middle of it */
        return document->last_column - (uint32_t)utf8_count(text, length);
    return line == resumed.line ? resumed.column : 1;
}

struct mark document_locate(const struct document *document, size_t offset)
{
    uint32_t line = document->last_line;
    for (size_t i = offset; i < document->length; i++)
        line -= document->text[i] == '\n';
    size_t start = offset;
    while (start && document->text[start - 1] != '\n')
        start--;
    return (struct mark){line, document_first_column(document, line) +
                                   (uint32_t)utf8_count(document->text + start, offset - start)};
}

void cutter_close(struct cutter *cutter)
{
    stream_close(&cutter->stream);
    buffer_free(&cutter->window);
}
