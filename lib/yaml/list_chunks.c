#include "yaml/list_chunks.h"

#include "base/text.h"
#include "yaml/limits.h"
#include "yaml/tree_builder.h"

#include <stdlib.h>

enum { RUN_LEAST = 96 << 10, RUN_MOST = OBJECT_MOST / 2 };

static const char *skip_space(const char *next, const char *end)
{
    while (next < end && ascii_space(*next))
        next++;
    return next;
}

static uint32_t count_lines(const char *next, const char *end)
{
    uint32_t lines = 0;
    for (; next < end && (next = memchr(next, '\n', (size_t)(end - next))); next++)
        lines++;
    return lines;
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

static bool ignore(void *context, const struct parsed *parsed)
{
    (void)context;
    (void)parsed;
    return false;
}

/* Asks libyaml whether an item after this text would be the first of a List. */
static bool leads_to_items(const struct run_cutter *runs, const char *ending)
{
    struct buffer text = {0};
    struct arena arena = {0};
    struct tree_memory memory = {0};
    struct syntax_fault fault;
    buffer_append(&text, runs->document->text, runs->offset);
    buffer_format(&text, "%*s%s", (int)runs->indent, "", ending);
    struct document probe = {
        text.data, text.length, {1, 1}, 1 + count_lines(text.data, text.data + text.length), runs->document->survey};
    bool leads = tree_parse(&memory, &probe, ignore, NULL, &arena, &fault) && memory.tally.items == 1;
    tree_memory_free(&memory);
    arena_free(&arena);
    buffer_free(&text);
    return leads;
}

/* Where a byte is that lies after the start of the next run. Lines are counted from the end, which is nearer. */
static struct mark locate(const struct run_cutter *runs, size_t offset)
{
    const struct document *document = runs->document;
    struct mark mark = {document->last_line - count_lines(document->text + offset, document->text + document->length),
                        1};
    size_t start = runs->offset;
    if (mark.line == runs->at.line)
        mark.column = runs->at.column;
    else
        for (start = offset; document->text[start - 1] != '\n';)
            start--;
    mark.column += (uint32_t)utf8_count(document->text + start, offset - start);
    return mark;
}

bool runs_start(struct run_cutter *runs, struct document *document)
{
    const char *text = document->text, *end = text + document->length;
    bool flow = document->survey.flow;
    if (!document->rest || !(flow || document->survey.items) || document->survey.seam.type == SEAM_ENDED)
        return false;
    const char *first = flow ? flow_items(text, end) : block_items(text, end);
    if (!first)
        return false;
    *runs = (struct run_cutter){document, document->rest, .at = document->start, .depth = first == text ? 1 : 2};
    while (!flow && *(first - runs->indent - 1) != '\n')
        runs->indent++;
    size_t offset = (size_t)(first - text) + flow - runs->indent;
    runs->at = locate(runs, offset);
    runs->offset = offset;
    if (!leads_to_items(runs, !flow ? "- 0\n" : runs->depth == 1 ? "0]" : "0]}"))
        return false;
    buffer_append(&runs->left, text, offset);
    runs->left_lines = count_lines(text, text + offset);
    runs->left_end = runs->at;
    runs->cutter->splitter.comma_depth = runs->depth;
    return true;
}

/* The start of the last line after `from` that begins an item, or 0. */
static size_t last_dash(const struct run_cutter *runs, size_t from)
{
    const char *text = runs->document->text;
    for (size_t dash = runs->document->length - 2; dash > from + runs->indent; dash--)
        if (text[dash] == '-' && text[dash + 1] == ' ' && text[dash - runs->indent - 1] == '\n' &&
            strspn(text + dash - runs->indent, " ") == runs->indent)
            return dash - runs->indent;
    return 0;
}

/* Reads on until the piece has a whole run, and returns where that ends; 0 if it has none. */
static size_t find_cut(struct run_cutter *runs)
{
    struct document *document = runs->document;
    struct splitter *splitter = &runs->cutter->splitter;
    size_t cut = 0;
    while (!cut && document->rest && document->length - runs->offset < RUN_MOST) {
        size_t kept = document->length - runs->offset;
        splitter->comma = NULL;
        document_continue(document, kept);
        runs->offset = 0;
        if (document->length >= RUN_LEAST && document->rest)
            cut = !document->survey.flow ? last_dash(runs, kept)
                  : splitter->comma      ? (size_t)(splitter->comma - document->text) + 1
                                         : 0;
    }
    return cut;
}

bool runs_next(struct run_cutter *runs, struct run *run)
{
    size_t cut = find_cut(runs);
    if (!cut)
        return false;
    const struct document *document = runs->document;
    bool flow = document->survey.flow;
    struct mark next = locate(runs, cut);
    *run = (struct run){.end = next};
    buffer_reserve(&run->text, cut + 2);
    buffer_add(&run->text, flow ? "[" : ""); /* in the column of the comma before */
    buffer_append(&run->text, document->text, cut);
    buffer_add(&run->text, flow ? "]" : "");
    run->document = (struct document){run->text.data, run->text.length, {runs->at.line, runs->at.column - flow},
                                      next.line,      document->survey, .run_depth = runs->depth};
    runs->offset = cut;
    runs->at = next;
    return true;
}

/* In flow style, a line of its own lets the columns start anew. */
static void resume(struct run_cutter *runs, struct mark mark)
{
    if (mark.line == runs->left_end.line && mark.column == runs->left_end.column)
        return;
    if (runs->document->survey.flow) {
        buffer_add_byte(&runs->left, '\n');
        runs->left_lines++;
    }
    VECTOR_PUSH(&runs->resumptions, (struct resumption){runs->left_lines, mark});
}

void runs_put_back(struct run_cutter *runs, const struct run *run)
{
    const struct document *own = &run->document;
    bool flow = own->survey.flow;
    resume(runs, (struct mark){own->start.line, own->start.column + flow});
    buffer_append(&runs->left, own->text + flow, own->length - 2 * (size_t)flow);
    runs->left_lines += own->last_line - own->start.line;
    runs->left_end = run->end;
}

void runs_finish(struct run_cutter *runs, struct document_tally gone)
{
    resume(runs, runs->at);
    runs->excision = (struct excision){runs->resumptions.items, runs->resumptions.count, gone};
    runs->document->excision = &runs->excision;
    document_splice(runs->document, runs->cutter, runs->offset, &runs->left);
    buffer_free(&runs->left);
}

void runs_free(struct run_cutter *runs)
{
    runs->document->excision = NULL;
    buffer_free(&runs->left);
    free(runs->resumptions.items);
}
