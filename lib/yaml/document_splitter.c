#include "yaml/document_splitter.h"

#include "base/simd.h"
#include "base/text.h"
#include "kind/kind.h"

/* How much of a line is examined. It is fixed, so that the summary does not depend on the size of each read. */
enum { LOOKAHEAD = 500 };

struct span {
    const char *next, *end;
    bool cut; /* the line may go on */
};

static inline bool blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static inline void skip_blanks(struct span *line)
{
    while (line->next < line->end && blank(*line->next))
        line->next++;
}

static inline bool skip_word(struct span *line, const char *word)
{
    if (!bytes_start(line->next, (size_t)(line->end - line->next), word))
        return false;
    line->next += strlen(word);
    return true;
}

static inline bool at_break(struct span line)
{
    return line.next == line.end || blank(*line.next) || *line.next == '\n';
}

static inline bool is_marker(struct span line, const char *marker)
{
    return skip_word(&line, marker) && at_break(line);
}

/* YAML wants a space before the comment, but kubectl, Helm and Kustomize do not. */
static inline bool is_glued_marker(struct span line)
{
    return skip_word(&line, "---#");
}

static inline bool is_directive(struct span line)
{
    return is_marker(line, "%YAML") || is_marker(line, "%TAG");
}

static inline bool skip_key(struct span *line, const char *key)
{
    struct span rest = *line;
    if (!skip_word(&rest, key))
        return false;
    skip_blanks(&rest);
    if (!skip_word(&rest, ":"))
        return false;
    skip_blanks(&rest);
    *line = rest;
    return true;
}

/* Reads a value that is one word, perhaps quoted or followed by a comment. Anything else leaves `word` empty. */
static bool read_word(struct span line, char word[SUMMARY_WORD_SIZE])
{
    const char *quote = skip_word(&line, "\"") ? "\"" : skip_word(&line, "'") ? "'" : "";
    const char *start = line.next;
    while (line.next < line.end &&
           (ascii_alphanumeric(*line.next) || (line.next > start && ascii_among(*line.next, "./-"))))
        line.next++;
    size_t length = (size_t)(line.next - start);
    bool whole = skip_word(&line, quote) && at_break(line);
    skip_blanks(&line);
    if (!whole || length >= SUMMARY_WORD_SIZE || (line.next < line.end && *line.next != '#'))
        length = 0;
    memcpy(word, start, length);
    word[length] = '\0';
    return length > 0;
}

/* Whether the line may be a key in unusual syntax, or JSON or text in another encoding that `cat` appended. */
static bool may_hide_object(struct span line)
{
    if (*line.next == '{')
        return line.next + 1 == line.end || line.next[1] == '"';
    return ascii_among(*line.next, "\"'?&*!<") || !*line.next || (unsigned char)*line.next >= 0x80;
}

static void summarise_line(struct document_summary *summary, struct span line)
{
    if (skip_key(&line, "kind")) {
        summary->kind_lines++;
        summary->uncertain |= !read_word(line, summary->kind);
    } else if (skip_key(&line, "apiVersion")) {
        summary->version_lines++;
        summary->gateway_api |= !read_word(line, summary->api_version) || group_is_gateway_api(summary->api_version);
    } else if (skip_key(&line, "items")) {
        summary->items = true;
    } else if (line.next < line.end && may_hide_object(line)) {
        summary->uncertain = true;
    }
}

static void set_separator(struct splitter *splitter, enum separator_type type)
{
    splitter->separator = (struct separator){type, {splitter->consumed.line + 1, splitter->consumed.column + 1}};
}

/* Reads a line that comes before any content. Returns the bracket that opens a flow document, or NULL. */
static const char *summarise_prologue(struct splitter *splitter, struct span line)
{
    const char *start = line.next;
    if (!splitter->consumed.column && is_directive(line))
        return NULL;
    bool marker = !splitter->consumed.column && is_marker(line, "---");
    if (marker) {
        set_separator(splitter, SEPARATOR_PLAIN);
        splitter->marked = splitter->yaml = true;
        splitter->helm_template[0] = '\0';
        line.next += 3;
    }
    skip_blanks(&line);
    bool comment = line.next < line.end && *line.next == '#';
    splitter->yaml |= comment;
    if (skip_word(&line, "# Source: ")) {
        size_t length = (size_t)(line.end - line.next);
        bytes_trim(&line.next, &length);
        memcpy(splitter->helm_template, line.next, length);
        splitter->helm_template[length] = '\0';
        return NULL;
    }
    if (comment || (line.next == line.end && !line.cut))
        return NULL;
    if (marker && line.next < line.end)
        set_separator(splitter, SEPARATOR_INLINE);
    splitter->summary.separator = splitter->separator;
    if (line.next == line.end) { /* indented beyond LOOKAHEAD */
        splitter->summary.content = splitter->summary.uncertain = true;
        return NULL;
    }
    struct span rest = line;
    if (*line.next == '[' || (*line.next == '{' && !skip_word(&rest, "{{")))
        return line.next;
    splitter->summary.content = splitter->yaml = true;
    /* Indented or after the marker, the top level is not at the start of the lines. */
    splitter->summary.uncertain = line.next != start || splitter->consumed.column;
    summarise_line(&splitter->summary, line);
    return NULL;
}

/* A character inside brackets that is neither white space nor in quotes. Returns whether it closes the document. */
static inline bool scan_token(struct splitter *splitter, char byte)
{
    char previous = splitter->previous;
    bool opens = previous == ':' || previous == ',' || previous == '{' || previous == '[', closed = false;
    if (byte == '#' && splitter->spaced) {
        splitter->quote = byte;
        return false;
    }
    /* A quote still opens a value after an anchor, a tag or the "?" of a key. */
    splitter->property = splitter->property && !splitter->spaced ? !ascii_among(byte, ",[]{}")
                                                                 : opens && (byte == '&' || byte == '!' || byte == '?');
    splitter->spaced = false;
    if (splitter->property)
        return false;
    if ((byte == '"' && opens) || (byte == '\'' && (opens || previous == '\'')))
        splitter->quote = byte;
    else if (byte == '{' || byte == '[')
        splitter->depth++;
    else if (byte == '}' || byte == ']')
        closed = --splitter->depth == 0;
    if (byte != '\'' || splitter->quote)
        splitter->previous = byte;
    return closed;
}

/* Inside brackets, follows quotes and comments just far enough to find the bracket that closes the document. */
static const char *scan_flow(struct splitter *splitter, const char *next, const char *end, bool *closed)
{
    for (; next < end && !*closed; next++) {
        char byte = *next;
        if (splitter->quote == '"' && !splitter->escaped) {
            while (byte != '"' && byte != '\\' && next + 1 < end)
                byte = *++next;
            splitter->escaped = byte == '\\';
            splitter->quote = byte == '"' ? '\0' : '"';
        } else if (splitter->quote) {
            if (byte == '\'' && splitter->quote == '\'')
                splitter->quote = '\0';
            splitter->escaped = false;
        } else if (blank(byte)) {
            while (next + 1 < end && next[1] == ' ')
                next++;
            splitter->spaced = true;
        } else {
            *closed = scan_token(splitter, byte);
            if (byte == ',' && splitter->depth == splitter->comma_depth)
                splitter->comma = next;
        }
    }
    return next;
}

static void end_line(struct splitter *splitter)
{
    splitter->consumed.line++;
    splitter->consumed.column = 0;
    splitter->skip_line = false;
    if (splitter->quote == '#')
        splitter->quote = '\0';
    splitter->escaped = false;
    splitter->spaced = !splitter->quote;
}

static void advance(struct splitter *splitter, const char *from, const char *to)
{
    splitter->consumed.column += (uint32_t)utf8_count(from, (size_t)(to - from));
}

/* Whether the document ends before this line. */
static bool starts_another(const struct splitter *splitter, struct span line)
{
    if (splitter->consumed.column || line.next == line.end)
        return false;
    if (*line.next == '-')
        return is_glued_marker(line) ? splitter->summary.content
                                     : is_marker(line, "---") && (splitter->summary.content || splitter->marked);
    return *line.next == '%' && is_directive(line) && (splitter->summary.content || splitter->marked);
}

/* Examines the start of a line, and returns where scanning continues. */
static const char *begin_line(struct splitter *splitter, const char *start, const char *end, bool *ended)
{
    struct span line = {start, end - start > LOOKAHEAD ? start + LOOKAHEAD : end, end - start >= LOOKAHEAD};
    skip_word(&line, UTF8_BOM);
    if (starts_another(splitter, line)) {
        *ended = true;
        return start;
    }
    if (!splitter->consumed.column && (is_marker(line, "...") || is_glued_marker(line))) {
        set_separator(splitter, *line.next == '.' ? SEPARATOR_ENDED : SEPARATOR_GLUED);
        splitter->yaml = true;
        splitter->helm_template[0] = '\0';
        splitter->consumed.column = 3;
        *ended = true;
        return line.next + 3;
    }
    splitter->skip_line = true;
    if (splitter->summary.content) {
        if (!splitter->summary.flow)
            summarise_line(&splitter->summary, line);
        return start;
    }
    const char *bracket = summarise_prologue(splitter, line);
    if (bracket == start) {
        splitter->summary.content = splitter->summary.flow = true;
        splitter->previous = '\0';
    } else if (bracket) { /* what came before is an empty document, so that this one starts at its bracket */
        advance(splitter, line.next, bracket);
        *ended = true;
        return bracket;
    }
    return start;
}

/* Most lines are indented, and so irrelevant. Skips those that are followed by another indented line. */
static const char *skip_indented(struct splitter *splitter, const char *line, const char *end)
{
    const char *next = line;
    uint32_t lines = 0;
    for (; end - next > BLOCK_SIZE; next += BLOCK_SIZE) {
        byte_block breaks = block_at(next) == '\n';
        if (block_any(breaks & (block_at(next + 1) != ' ')))
            break;
        lines += block_count(breaks);
    }
    if (!lines)
        return line;
    while (next[-1] != '\n')
        next--;
    splitter->consumed.line += lines - 1;
    end_line(splitter);
    return next;
}

size_t splitter_scan(struct splitter *splitter, const char *text, size_t length, bool final, bool *ended)
{
    const char *next = text, *end = text + length;
    *ended = false;
    while (next < end && !*ended) {
        if (*next == ' ' && splitter->summary.content && !splitter->summary.flow)
            next = skip_indented(splitter, next, end);
        const char *newline = memchr(next, '\n', (size_t)(end - next));
        const char *stop = newline ? newline : end;
        if (!splitter->skip_line && (*next != ' ' || !splitter->summary.content)) {
            if (!newline && !final && end - next < LOOKAHEAD)
                break;
            next = begin_line(splitter, next, stop, ended);
            if (*ended)
                break;
        }
        splitter->skip_line = true;
        if (splitter->summary.flow)
            stop = scan_flow(splitter, next, stop, ended);
        if (*ended || !newline) {
            advance(splitter, next, stop);
            if (*ended && splitter->separator.type != SEPARATOR_ENDED)
                set_separator(splitter, splitter->yaml ? SEPARATOR_ADJOINED : SEPARATOR_PLAIN);
            next = stop;
        } else {
            end_line(splitter);
            next = stop + 1;
        }
    }
    *ended |= final;
    return (size_t)(next - text);
}

void splitter_restart(struct splitter *splitter)
{
    splitter->summary = (struct document_summary){0};
    splitter->marked = splitter->skip_line = splitter->escaped = splitter->spaced = splitter->property = false;
    splitter->quote = '\0';
    splitter->depth = 0;
}

bool summary_is_conclusive(const struct document_summary *summary)
{
    return summary_is_foreign(summary) && !summary->items && !summary->gateway_api &&
           !kind_matters(summary->kind, false);
}

bool summary_is_foreign(const struct document_summary *summary)
{
    if (summary->kind_lines != 1 || summary->uncertain)
        return false;
    enum kind kind = kind_find(summary->kind);
    if (kind != KIND_OTHER) { /* such as Istio's Gateway */
        enum membership membership = kind_membership(kind, summary->api_version);
        return summary->version_lines == 1 && !summary->gateway_api &&
               (membership == GROUP_FOREIGN || membership == GROUP_RETIRED);
    }
    if (text_ends(summary->kind, "List"))
        return !summary->items && summary->version_lines == 1 && !summary->gateway_api &&
               strchr(summary->api_version, '/');
    return !kind_matters(summary->kind, summary->gateway_api);
}
