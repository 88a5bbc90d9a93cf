#include "yaml/list_chunks.h"

#include "base/text.h"
#include "yaml/limits.h"
#include "yaml/tree_builder.h"

#include <stdlib.h>

enum { CHUNK_MIN = 96 << 10, CHUNK_MAX = OBJECT_MAX / 2 };

static const char *skip_space(const char *next, const char *end)
{
    while (next < end && ascii_space(*next))
        next++;
    return next;
}

/* The bracket of the items in JSON, or NULL. */
static const char *flow_items(const char *text, const char *end)
{
    const char *next = *text == '[' ? text : bytes_find(text, (size_t)(end - text), "\"items\"");
    if (next && next != text) {
        next = skip_space(next + strlen("\"items\""), end);
        next = next < end && *next == ':' ? skip_space(next + 1, end) : NULL;
    }
    return next && next < end && *next == '[' ? next : NULL;
}

/* The first dash of the items in block style, or NULL. */
static const char *block_items(const char *text, const char *end)
{
    size_t length = (size_t)(end - text);
    const char *next = bytes_start(text, length, "items:") ? text : bytes_find(text, length, "\nitems:");
    do { /* past the line of the key, and those of comments */
        next = next ? memchr(next + 1, '\n', (size_t)(end - next - 1)) : NULL;
        next = next ? skip_space(next, end) : NULL;
    } while (next && next < end && *next == '#');
    return next && bytes_start(next, (size_t)(end - next), "- ") ? next : NULL;
}

static bool ignore(void *context, const struct parsed_object *parsed)
{
    (void)context;
    (void)parsed;
    return false;
}

/* Asks libyaml whether an item after this text would be the first of a List. */
static bool precedes_first_item(const struct list_chunker *chunker, const char *ending)
{
    struct buffer text = {0};
    struct arena arena = {0};
    struct tree_memory memory = {0};
    struct parse_error error;
    buffer_append(&text, chunker->document->text, chunker->offset);
    buffer_format(&text, "%*s%s", (int)chunker->indent, "", ending);
    struct document probe = {
        text.data, text.length, {1, 1}, 1 + bytes_count_lines(text.data, text.length), chunker->document->summary};
    bool precedes = tree_parse(&memory, &probe, ignore, NULL, &arena, &error) && memory.totals.items == 1;
    tree_memory_free(&memory);
    arena_free(&arena);
    buffer_free(&text);
    return precedes;
}

/* The position of a byte after the start of the next chunk. Lines are counted from the end, which is nearer. */
static struct mark locate(const struct list_chunker *chunker, size_t offset)
{
    const struct document *document = chunker->document;
    struct mark mark = {document->last_line - bytes_count_lines(document->text + offset, document->length - offset), 1};
    size_t start = chunker->offset;
    if (mark.line == chunker->at.line)
        mark.column = chunker->at.column;
    else
        for (start = offset; document->text[start - 1] != '\n';)
            start--;
    mark.column += (uint32_t)utf8_count(document->text + start, offset - start);
    return mark;
}

bool list_chunks_start(struct list_chunker *chunker, struct document *document)
{
    const char *text = document->text, *end = text + document->length;
    bool flow = document->summary.flow;
    if (!document->rest || !(flow || document->summary.items) || document->summary.separator.type == SEPARATOR_ENDED)
        return false;
    const char *first = flow ? flow_items(text, end) : block_items(text, end);
    if (!first)
        return false;
    *chunker = (struct list_chunker){document, document->rest, .at = document->start, .depth = first == text ? 1 : 2};
    while (!flow && *(first - chunker->indent - 1) != '\n')
        chunker->indent++;
    size_t offset = (size_t)(first - text) + flow - chunker->indent;
    chunker->at = locate(chunker, offset);
    chunker->offset = offset;
    if (!precedes_first_item(chunker, !flow ? "- 0\n" : chunker->depth == 1 ? "0]" : "0]}"))
        return false;
    buffer_append(&chunker->kept_text, text, offset);
    chunker->kept_lines = bytes_count_lines(text, offset);
    chunker->kept_end = chunker->at;
    chunker->reader->splitter.comma_depth = chunker->depth;
    return true;
}

/* The start of the last line after `from` that begins an item, or 0. */
static size_t last_dash(const struct list_chunker *chunker, size_t from)
{
    const char *text = chunker->document->text;
    for (size_t dash = chunker->document->length - 2; dash > from + chunker->indent; dash--)
        if (text[dash] == '-' && text[dash + 1] == ' ' && text[dash - chunker->indent - 1] == '\n' &&
            strspn(text + dash - chunker->indent, " ") == chunker->indent)
            return dash - chunker->indent;
    return 0;
}

/* Reads until the piece holds a whole chunk. Returns the end of the chunk, or 0 if there is none. */
static size_t find_cut(struct list_chunker *chunker)
{
    struct document *document = chunker->document;
    struct splitter *splitter = &chunker->reader->splitter;
    size_t cut = 0;
    while (!cut && document->rest && document->length - chunker->offset < CHUNK_MAX) {
        size_t kept = document->length - chunker->offset;
        splitter->comma = NULL;
        document_continue(document, kept);
        chunker->offset = 0;
        if (document->length >= CHUNK_MIN && document->rest)
            cut = !document->summary.flow ? last_dash(chunker, kept)
                  : splitter->comma       ? (size_t)(splitter->comma - document->text) + 1
                                          : 0;
    }
    return cut;
}

bool list_chunks_next(struct list_chunker *chunker, struct list_chunk *chunk)
{
    size_t cut = find_cut(chunker);
    if (!cut)
        return false;
    const struct document *document = chunker->document;
    bool flow = document->summary.flow;
    struct mark next = locate(chunker, cut);
    *chunk = (struct list_chunk){.end = next};
    buffer_reserve(&chunk->text, cut + 2);
    buffer_add(&chunk->text, flow ? "[" : ""); /* in the column of the comma before */
    buffer_append(&chunk->text, document->text, cut);
    buffer_add(&chunk->text, flow ? "]" : "");
    chunk->document =
        (struct document){chunk->text.data, chunk->text.length, {chunker->at.line, chunker->at.column - flow},
                          next.line,        document->summary,  .chunk_depth = chunker->depth};
    chunker->offset = cut;
    chunker->at = next;
    return true;
}

/* Continues the kept text at `mark` of the file. Flow style needs a new line for that, so that columns restart. */
static void resume(struct list_chunker *chunker, struct mark mark)
{
    if (mark_equal(mark, chunker->kept_end))
        return;
    if (chunker->document->summary.flow) {
        buffer_add_byte(&chunker->kept_text, '\n');
        chunker->kept_lines++;
    }
    VECTOR_PUSH(&chunker->line_mappings, (struct line_mapping){chunker->kept_lines, mark});
}

void list_chunks_put_back(struct list_chunker *chunker, const struct list_chunk *chunk)
{
    const struct document *items = &chunk->document;
    bool flow = items->summary.flow;
    resume(chunker, (struct mark){items->start.line, items->start.column + flow});
    buffer_append(&chunker->kept_text, items->text + flow, items->length - 2 * (size_t)flow);
    chunker->kept_lines += items->last_line - items->start.line;
    chunker->kept_end = chunk->end;
}

void list_chunks_finish(struct list_chunker *chunker, struct document_totals removed)
{
    resume(chunker, chunker->at);
    chunker->removed_chunks =
        (struct removed_chunks){chunker->line_mappings.items, chunker->line_mappings.count, removed};
    chunker->document->removed_chunks = &chunker->removed_chunks;
    document_splice(chunker->document, chunker->reader, chunker->offset, &chunker->kept_text);
    buffer_free(&chunker->kept_text);
}

void list_chunks_free(struct list_chunker *chunker)
{
    chunker->document->removed_chunks = NULL;
    buffer_free(&chunker->kept_text);
    free(chunker->line_mappings.items);
}
