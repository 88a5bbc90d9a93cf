#include "repository/parsed_file.h"

#include "base/text.h"
#include "kind/kind.h"
#include "repository/hidden_objects.h"
#include "yaml/limits.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { FILES_PER_THREAD = 64, THREAD_STACK = 1 << 20, GENERATED_MAX = 1 << 20 };

/* The state of one thread. */
struct reader {
    struct parsed_files *sources;
    struct tree_memory tree; /* its arena holds all that is read */
    struct buffer window, excerpts;
    struct parsed_document *document;

    struct file_entry *const *files;
    size_t count;
    _Atomic size_t *next;
    enum parse_depth depth;
    pthread_t thread;
};

struct parsed_file *parsed_file_of(struct parsed_files *sources, struct file_entry *file)
{
    if (!file->source) {
        file->source = ARENA_NEW(sources->arena, struct parsed_file, 1);
        *file->source = (struct parsed_file){file->real, file->parent, .origin = {.file = file->path, .first_line = 1}};
        ARENA_PUSH(sources->arena, &sources->all, file->source);
    }
    return file->source;
}

bool file_is_kustomization(const char *name)
{
    return text_equal(name, "kustomization.yaml") || text_equal(name, "kustomization.yml") ||
           text_equal(name, "Kustomization");
}

static bool mentions(const struct document *document, const char *word)
{
    return bytes_find(document->text, document->length, word) != NULL;
}

static bool may_hold_secrets(const char *text, size_t length)
{
    static const char *const signs[] = {"kind: Secret", "\"Secret\"", "'Secret'",   "secretGenerator",
                                        "stringData",   "tls.key",    "PRIVATE KEY"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (bytes_find(text, length, signs[i]))
            return true;
    return false;
}

static void summary(struct arena *arena, const struct document *text, unsigned interests,
                    struct parsed_document *document)
{
    const struct document_summary *found = &text->summary;
    struct diagnostic separator;
    document->kind = document->marked_as = KIND_OTHER;
    if (hidden_object_check_separator(text, &separator))
        document->hidden_object = arena_duplicate(arena, &separator, sizeof separator);
    if (found->separator.type == SEPARATOR_ENDED) {
        document->kind_name = "";
        document->tried = true;
        return;
    }
    document->suspect = hidden_object_possible(text);
    if (found->kind_lines == 1 && found->version_lines == 1 && *found->api_version && !found->uncertain &&
        !found->items) {
        document->kind_name = arena_string(arena, found->kind);
        document->kind = kind_identify(found->kind, found->api_version);
        document->marked_as = kind_from_markers(found->kind, found->api_version, text->text, text->length, interests);
        document->gateway_api = kind_is_primary(document->kind) && !text_starts(found->api_version, RETIRED_GROUP "/");
        document->gateway_api |= document->kind == KIND_INGRESS && interests & INTEREST_INGRESS_ROUTING;
        document->gitops = kind_has(document->kind, TRAIT_GITOPS);
        return;
    }
    document->gateway_api = mentions(text, "gateway.networking") || kind_find(found->kind) != KIND_OTHER;
    document->gitops = text_mentions_gitops(text->text, text->length);
    bool object = document->gateway_api || found->kind_lines || text->rest || mentions(text, "apiVersion");
    document->kind_name = object ? NULL : "";
}

static bool needed(const struct parsed_files *sources, const struct parsed_document *document, enum parse_depth depth)
{
    if (document->tried || depth != PARSE_OBJECTS)
        return !document->tried && depth == PARSE_ALL;
    return !document->kind_name || document->suspect || kind_is_always_parsed(document->kind) ||
           kind_is_wanted(document->marked_as, sources->interests) ||
           (*document->kind_name && (map_get(&sources->wanted, document->kind_name) || map_get(&sources->wanted, "")));
}

static bool keep(void *context, const struct parsed *parsed)
{
    struct reader *reader = context;
    struct arena *arena = &reader->tree.nodes;
    struct parsed *kept = &reader->document->parsed;
    *kept = *parsed;
    kept->node = arena_duplicate(arena, parsed->node, sizeof *parsed->node);
    kept->repeats = arena_duplicate(arena, parsed->repeats, parsed->repeat_count * sizeof *parsed->repeats);
    return true;
}

/* The excerpts of a file have empty lines for the documents that may not be shown. */
static void add_excerpt(struct reader *reader, const struct document *text, const struct parsed_document *document)
{
    const char *kind = node_get_text(document->parsed.node, "kind");
    bool shown = document->parsed.node && text_compare(kind, "Secret") != 0 && text->start.column == 1 &&
                 !may_hold_secrets(text->text, text->length);
    size_t line = document->source->offset + 1;
    for (size_t i = 0; i < reader->excerpts.length; i++)
        line += reader->excerpts.data[i] == '\n';
    for (; shown && line < text->start.line; line++)
        buffer_add_byte(&reader->excerpts, '\n');
    if (shown && line == text->start.line)
        buffer_append(&reader->excerpts, text->text, text->length);
}

/*
 * Whether a template explains a syntax error. Template text in quotes or in a comment, and a variable within a line,
 * can only break the rest of that line.
 */
static bool is_template(const struct document *text, struct mark fault)
{
    struct mark mark = {text->start.line, 1};
    bool hidden = false, first = true;
    for (const char *next = text->text; next + 1 < text->text + text->length; next++) {
        bool action = *next == '{' && ascii_among(next[1], "{%"), variable = *next == '$' && next[1] == '{';
        if ((action && !hidden) || (variable && first) ||
            ((action || variable) && mark.line == fault.line && mark.column <= fault.column))
            return true;
        mark = *next == '\n' ? (struct mark){mark.line + 1, 1} : (struct mark){mark.line, mark.column + 1};
        hidden = *next != '\n' && (hidden || ascii_among(*next, "\"'#"));
        first = *next == '\n' || (first && *next == ' ');
    }
    return false;
}

static void parse(struct reader *reader, struct document *text, struct parsed_document *document)
{
    reader->document = document;
    document->tried = true;
    atomic_fetch_add(&reader->sources->parsed_bytes, text->length);
    if (!tree_parse(&reader->tree, text, keep, reader, &reader->tree.nodes, &document->fault)) {
        document->parsed.node = NULL;
        document->gateway_api |= document->gitops && mentions(text, "parentRefs");
        document->templated = is_template(text, document->fault.mark);
        document->gateway_api |= document->suspect && !document->templated && hidden_object_likely(text);
    }
    struct diagnostic buried;
    if (document->parsed.node && hidden_object_check_nodes(&document->parsed, &reader->tree.nodes, &buried))
        document->hidden_object = arena_duplicate(&reader->tree.nodes, &buried, sizeof buried);
    document->source->oversized |= document->parsed.oversize || (document->fault.limit && text->summary.items);
}

/* A file has no more lines than bytes. */
static bool open_source(struct parsed_files *sources, struct parsed_file *source, struct stream *stream)
{
    if (stream_open(stream, source->real) && !source->room) {
        uint64_t room = stream_size(stream) + 2;
        uint64_t offset = room > INPUT_MAX ? room : atomic_fetch_add(&sources->lines, room);
        source->oversized = offset + room > INPUT_MAX;
        source->offset = source->oversized ? 0 : (uint32_t)offset;
        source->room = source->oversized ? 0 : (uint32_t)room;
    }
    source->error = stream->error;
    return !source->error && !source->oversized;
}

static void load(struct reader *reader, struct parsed_file *source, enum parse_depth depth)
{
    struct arena *arena = &reader->tree.nodes;
    struct document_reader documents = {.window = reader->window};
    bool sound = open_source(reader->sources, source, &documents.stream), again = source->cut;
    documents.allowance = source->room;
    documents.splitter.consumed.line = source->offset;
    reader->excerpts.length = 0;
    struct document text;
    for (size_t i = 0; sound && document_reader_next(&documents, &text) && (!again || i < source->documents.count);
         i++) {
        if (!again) {
            VECTOR_PUSH(&source->documents, (struct parsed_document){source});
            summary(arena, &text, reader->sources->interests, &source->documents.items[i]);
        }
        struct parsed_document *document = &source->documents.items[i];
        bool small = !text.rest && documents.stream.bytes_read < DOCUMENT_LARGE / 4;
        if (needed(reader->sources, document, depth))
            parse(reader, &text, document);
        if (reader->sources->keep_text && small)
            add_excerpt(reader, &text, document);
        while (text.rest)
            document_continue(&text, 0);
    }
    if (!again) /* most files have one document, and keep room for no more */
        VECTOR_SETTLE(&source->documents, arena);
    if (sound && document_reader_failed(&documents))
        source->error = documents.stream.error ? documents.stream.error : EBUSY; /* it grew while it was read */
    if (reader->excerpts.length)
        source->origin.text = arena_text(arena, reader->excerpts.data, reader->excerpts.length);
    source->cut = true;
    stream_close(&documents.stream);
    reader->window = documents.window;
    reader->window.length = 0;
}

static bool lacks(const struct parsed_files *sources, const struct parsed_file *source, enum parse_depth depth)
{
    for (size_t i = 0; !source->error && !source->oversized && i < source->documents.count; i++)
        if (needed(sources, &source->documents.items[i], depth))
            return true;
    return !source->cut;
}

static void reader_finish(struct reader *reader)
{
    arena_merge(reader->sources->arena, &reader->tree.nodes);
    tree_memory_free(&reader->tree);
    buffer_free(&reader->window);
    buffer_free(&reader->excerpts);
}

void parsed_file_load(struct parsed_files *sources, struct parsed_file *source, enum parse_depth depth)
{
    if (!lacks(sources, source, depth))
        return;
    struct reader reader = {sources, .tree = {.nodes = *sources->arena, .whole = true}};
    *sources->arena = (struct arena){0}; /* borrowed, since an arena for each small file would be mostly empty */
    load(&reader, source, depth);
    reader_finish(&reader);
}

static void *work(void *argument)
{
    struct reader *reader = argument;
    for (size_t i = 0; (i = atomic_fetch_add(reader->next, 1)) < reader->count;) {
        const struct file_entry *file = reader->files[i];
        enum parse_depth depth = file_is_kustomization(file->name) ? PARSE_ALL : reader->depth;
        if (lacks(reader->sources, file->source, depth))
            load(reader, file->source, depth);
    }
    return NULL;
}

void parsed_files_load(struct parsed_files *sources, struct file_entry *const *files, size_t count,
                       enum parse_depth depth)
{
    _Atomic size_t next = 0;
    size_t max = count / FILES_PER_THREAD < sources->jobs ? count / FILES_PER_THREAD + 1 : sources->jobs, threads = 1;
    struct reader *readers = memory_zeroed(max + 1, sizeof *readers);
    for (size_t i = 0; i < count; i++)
        parsed_file_of(sources, files[i]);
    for (size_t i = 0; i <= max; i++)
        readers[i] =
            (struct reader){sources, {.whole = true}, .files = files, .count = count, .next = &next, .depth = depth};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    while (threads < max && pthread_create(&readers[threads].thread, &attributes, work, &readers[threads]) == 0)
        threads++;
    pthread_attr_destroy(&attributes);
    work(readers);
    for (size_t i = 0; i < threads; i++) {
        if (i)
            pthread_join(readers[i].thread, NULL);
        reader_finish(&readers[i]);
    }
    free(readers);
}

bool parsed_file_text(struct parsed_files *sources, struct parsed_file *source, struct node *string)
{
    if (!source->text) {
        struct stream stream;
        struct buffer text = {0};
        bool sound = open_source(sources, source, &stream) && source->room <= GENERATED_MAX;
        while (sound && !stream.ended && stream.bytes_read < source->room)
            stream_read(&stream, &text);
        sound = sound && stream.ended && !stream.error;
        stream_close(&stream);
        const char *all = buffer_finish(&text, sources->arena);
        source->text = sound ? all : NULL;
        if (sound && sources->keep_text && !source->origin.text && text_ends(source->real, "ml") &&
            !may_hold_secrets(all, strlen(all)))
            source->origin.text = all;
    }
    if (source->text)
        *string = (struct node){NODE_STRING, .file = true, .count = (uint32_t)strlen(source->text),
                                .mark = {source->offset + 1, 1}, .text = source->text};
    return source->text != NULL;
}

static int file_range_order(const void *a, const void *b)
{
    return COMPARE(((const struct file_range *)a)->offset, ((const struct file_range *)b)->offset);
}

void parsed_files_finish(struct parsed_files *sources, struct source_map *source_map)
{
    struct file_range *file_ranges = ARENA_NEW(sources->arena, struct file_range, sources->all.count);
    *source_map = (struct source_map){file_ranges, 0};
    for (size_t i = 0; i < sources->all.count; i++)
        if (sources->all.items[i]->room)
            file_ranges[source_map->count++] =
                (struct file_range){sources->all.items[i]->offset, &sources->all.items[i]->origin};
    array_sort(file_ranges, source_map->count, sizeof *file_ranges, file_range_order);
    map_free(&sources->wanted);
}
