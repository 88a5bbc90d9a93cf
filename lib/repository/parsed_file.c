#include "repository/parsed_file.h"

#include "base/text.h"
#include "repository/api_install.h"
#include "repository/hidden_objects.h"
#include "yaml/limits.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { FILES_PER_THREAD = 64, THREAD_STACK = 1 << 20, GENERATED_MAX = 1 << 20 };

/* The state of one thread. */
struct file_loader {
    struct file_cache *cache;
    struct tree_memory tree; /* its arena holds all that is read */
    struct buffer window, excerpts, public_excerpts;
    struct parsed_document *document;

    struct file_entry *const *files;
    size_t count;
    _Atomic size_t *next;
    enum parse_depth depth;
    pthread_t thread;
};

struct parsed_file *parsed_file_of(struct file_cache *cache, struct file_entry *file)
{
    if (!file->contents) {
        file->contents = ARENA_NEW(cache->arena, struct parsed_file, 1);
        *file->contents =
            (struct parsed_file){file->real, file->parent, .origin = {.file = file->path, .first_line = 1}};
        ARENA_PUSH(cache->arena, &cache->all, file->contents);
    }
    return file->contents;
}

bool file_is_kustomization(const char *name)
{
    return text_equal(name, "kustomization.yaml") || text_equal(name, "kustomization.yml") ||
           text_equal(name, "Kustomization");
}

static bool may_hold_secrets(const char *text, size_t length)
{
    static const char *const markers[] = {"kind: Secret", "\"Secret\"", "'Secret'",   "secretGenerator",
                                          "stringData",   "tls.key",    "PRIVATE KEY"};
    for (size_t i = 0; i < COUNT_OF(markers); i++)
        if (bytes_find(text, length, markers[i]))
            return true;
    return false;
}

/* A value, a block or an overlay of ytt. In other files "#@" may start a line of prose. */
static bool has_ytt(const struct document *text)
{
    const char *end = text->text + text->length;
    for (const char *next = text->text; (next = bytes_find(next, (size_t)(end - next), "#@ ")); next++)
        if ((next - text->text >= 2 && next[-1] == ' ' && ascii_among(next[-2], ":-")) ||
            bytes_start(next, (size_t)(end - next), "#@ end"))
            return true;
    return document_contains(text, "#@overlay/");
}

static bool mutates_flux(const struct document *text)
{
    const char *kind = text->summary.kind;
    if (text_equal(kind, "MutatingWebhookConfiguration"))
        return document_contains(text, FLUX_KUSTOMIZE_GROUP);
    return (text_ends(kind, "Policy") || text_equal(kind, "Assign")) && document_contains(text, "postBuild");
}

static void classify_document(struct arena *arena, const struct document *text, unsigned interests,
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
    document->may_hide_object = hidden_object_possible(text);
    document->install = api_install_of_document(arena, text);
    document->mutates_flux = mutates_flux(text);
    document->ytt = document_contains(text, "#@") && has_ytt(text);
    document->kustomize_config = text_starts(found->api_version, "kustomize.config.k8s.io/");
    document->values_with_parents = !found->kind_lines && !found->items && !found->gateway_api &&
                                    document_contains(text, "parentRefs") &&
                                    !(found->flow && document_contains(text, "apiVersion"));
    if (found->kind_lines == 1 && found->version_lines == 1 && *found->api_version && !found->uncertain &&
        !found->items) {
        document->kind_name = arena_string(arena, found->kind);
        document->kind = kind_identify(found->kind, found->api_version);
        document->marked_as = kind_from_markers(found->kind, found->api_version, text->text, text->length, interests);
        document->gateway_api = kind_is_primary(document->kind) &&
                                !text_starts(found->api_version, RETIRED_GROUP "/") &&
                                (document->kind != KIND_SECRET || document_may_affect_routing(text));
        document->gateway_api |= document->kind == KIND_INGRESS && interests & INTEREST_INGRESS_ROUTING;
        document->gitops = kind_has(document->kind, TRAIT_GITOPS);
        if (interests & INTEREST_CONTENTS && !kind_is_primary(document->kind) && !document->kustomize_config &&
            (document->gitops || document->marked_as == KIND_OTHER))
            document->outline = document_outline(text, NULL, arena);
        return;
    }
    document->gateway_api = document_may_affect_routing(text);
    document->gitops = text_mentions_gitops(text->text, text->length);
    document->listener_patch = document_contains(text, "/spec/listeners") && !document_contains(text, "apiVersion");
    bool object = document->gateway_api || found->kind_lines || text->rest || document_contains(text, "apiVersion");
    document->kind_name = object ? NULL : "";
}

static bool needs_parsing(const struct file_cache *cache, const struct parsed_document *document,
                          enum parse_depth depth)
{
    if (document->tried || depth != PARSE_OBJECTS)
        return !document->tried && depth == PARSE_ALL;
    return !document->kind_name || document->may_hide_object || kind_is_always_parsed(document->kind) ||
           kind_is_wanted(document->marked_as, cache->interests) ||
           (*document->kind_name && (map_get(&cache->wanted, document->kind_name) || map_get(&cache->wanted, "")));
}

static bool keep_document(void *context, const struct parsed_object *parsed)
{
    struct file_loader *loader = context;
    struct arena *arena = &loader->tree.nodes;
    struct parsed_object *kept = &loader->document->parsed;
    *kept = *parsed;
    kept->node = arena_duplicate(arena, parsed->node, sizeof *parsed->node);
    kept->repeats = arena_duplicate(arena, parsed->repeats, parsed->repeat_count * sizeof *parsed->repeats);
    return true;
}

bool object_is_public(const struct node *object, enum kind kind)
{
    bool has_values = node_get(object, "data") || node_get(object, "stringData"); /* as a patch of any kind may */
    return !has_values && ((kind_is_primary(kind) && kind != KIND_SECRET) || kind == KIND_SERVICE ||
                           kind == KIND_INGRESS || kind == KIND_INGRESS_CLASS);
}

/* Leaves empty lines for the documents before it that were not added. */
static void add_lines(struct buffer *lines, const struct document *text, uint32_t offset)
{
    size_t line = offset + 1 + (lines->length ? bytes_count_lines(lines->data, lines->length) : 0);
    for (; line < text->start.line; line++)
        buffer_add_byte(lines, '\n');
    if (line == text->start.line)
        buffer_append(lines, text->text, text->length);
}

static void add_excerpt(struct file_loader *loader, const struct document *text, const struct parsed_document *document)
{
    const struct node *object = document->parsed.node;
    const char *kind = node_get_text(object, "kind");
    if (!object || text_compare(kind, "Secret") == 0 || text->start.column != 1 ||
        may_hold_secrets(text->text, text->length))
        return;
    add_lines(&loader->excerpts, text, document->source->offset);
    if (object_is_public(object, kind_identify(kind, node_get_text(object, "apiVersion"))))
        add_lines(&loader->public_excerpts, text, document->source->offset);
}

/*
 * Whether a template explains a syntax error. Template text in quotes or in a comment, and a variable within a line,
 * can only break the rest of that line.
 */
static bool is_template(const struct document *text, struct mark error)
{
    struct mark mark = {text->start.line, 1};
    bool hidden = false, first = true;
    for (const char *next = text->text; next + 1 < text->text + text->length; next++) {
        bool action = *next == '{' && ascii_among(next[1], "{%"), variable = *next == '$' && next[1] == '{';
        if ((action && !hidden) || (variable && first) ||
            ((action || variable) && mark.line == error.line && mark.column <= error.column))
            return true;
        mark = *next == '\n' ? (struct mark){mark.line + 1, 1} : (struct mark){mark.line, mark.column + 1};
        hidden = *next != '\n' && (hidden || ascii_among(*next, "\"'#"));
        first = *next == '\n' || (first && *next == ' ');
    }
    return false;
}

static void parse(struct file_loader *loader, struct document *text, struct parsed_document *document)
{
    loader->document = document;
    document->tried = true;
    atomic_fetch_add(&loader->cache->parsed_bytes, text->length);
    if (!tree_parse(&loader->tree, text, keep_document, loader, &loader->tree.nodes, &document->error)) {
        document->parsed.node = NULL;
        document->gateway_api |= document->gitops && document_contains(text, "parentRefs");
        document->templated = is_template(text, document->error.mark);
        document->gateway_api |= document->may_hide_object && !document->templated && hidden_object_likely(text);
    }
    struct diagnostic nested;
    if (document->parsed.node && hidden_object_check_nodes(&document->parsed, &loader->tree.nodes, &nested))
        document->hidden_object = arena_duplicate(&loader->tree.nodes, &nested, sizeof nested);
    document->source->oversized |= document->parsed.oversize || (document->error.limit && text->summary.items);
}

/* A file has no more lines than bytes. */
static bool open_file(struct file_cache *cache, struct parsed_file *contents, struct stream *stream)
{
    if (overlay_open(cache->overlay, stream, contents->real) && !contents->line_count) {
        uint64_t line_count = stream_size(stream) + 2;
        uint64_t offset = line_count > INPUT_MAX ? line_count : atomic_fetch_add(&cache->lines, line_count);
        contents->oversized = offset + line_count > INPUT_MAX;
        contents->offset = contents->oversized ? 0 : (uint32_t)offset;
        contents->line_count = contents->oversized ? 0 : (uint32_t)line_count;
    }
    contents->error = stream->error;
    return !contents->error && !contents->oversized;
}

static void load(struct file_loader *loader, struct parsed_file *contents, enum parse_depth depth)
{
    struct arena *arena = &loader->tree.nodes;
    struct document_reader documents = {.window = loader->window};
    bool ok = open_file(loader->cache, contents, &documents.stream), again = contents->split;
    documents.allowance = contents->line_count;
    documents.splitter.consumed.line = contents->offset;
    loader->excerpts.length = loader->public_excerpts.length = 0;
    struct document text;
    for (size_t i = 0; ok && document_reader_next(&documents, &text) && (!again || i < contents->documents.count);
         i++) {
        if (!again) {
            VECTOR_PUSH(&contents->documents, (struct parsed_document){contents});
            classify_document(arena, &text, loader->cache->interests, &contents->documents.items[i]);
        }
        struct parsed_document *document = &contents->documents.items[i];
        bool small = !text.rest && documents.stream.bytes_read < DOCUMENT_LARGE / 4;
        if (needs_parsing(loader->cache, document, depth))
            parse(loader, &text, document);
        if (loader->cache->keep_text && small)
            add_excerpt(loader, &text, document);
        while (text.rest)
            document_continue(&text, 0);
    }
    if (!again) /* most files have one document, and keep room for no more */
        VECTOR_FINISH(&contents->documents, arena);
    if (ok && document_reader_failed(&documents))
        contents->error = documents.stream.error ? documents.stream.error : EBUSY; /* it grew while it was read */
    if (loader->excerpts.length)
        contents->origin.text = arena_text(arena, loader->excerpts.data, loader->excerpts.length);
    if (loader->public_excerpts.length)
        contents->origin.public_text = arena_text(arena, loader->public_excerpts.data, loader->public_excerpts.length);
    contents->split = true;
    stream_close(&documents.stream);
    loader->window = documents.window;
    loader->window.length = 0;
}

static bool needs_loading(const struct file_cache *cache, const struct parsed_file *contents, enum parse_depth depth)
{
    for (size_t i = 0; !contents->error && !contents->oversized && i < contents->documents.count; i++)
        if (needs_parsing(cache, &contents->documents.items[i], depth))
            return true;
    return !contents->split;
}

static void loader_finish(struct file_loader *loader)
{
    arena_merge(loader->cache->arena, &loader->tree.nodes);
    tree_memory_free(&loader->tree);
    buffer_free(&loader->window);
    buffer_free(&loader->excerpts);
    buffer_free(&loader->public_excerpts);
}

void parsed_file_load(struct file_cache *cache, struct parsed_file *contents, enum parse_depth depth)
{
    if (!needs_loading(cache, contents, depth))
        return;
    struct file_loader loader = {cache, .tree = {.nodes = *cache->arena, .whole = true}};
    *cache->arena = (struct arena){0}; /* borrowed, since an arena for each small file would be mostly empty */
    load(&loader, contents, depth);
    loader_finish(&loader);
}

static void *load_files(void *argument)
{
    struct file_loader *loader = argument;
    for (size_t i = 0; (i = atomic_fetch_add(loader->next, 1)) < loader->count;) {
        const struct file_entry *file = loader->files[i];
        enum parse_depth depth = file_is_kustomization(file->name) ? PARSE_ALL : loader->depth;
        if (needs_loading(loader->cache, file->contents, depth))
            load(loader, file->contents, depth);
    }
    return NULL;
}

void file_cache_load(struct file_cache *cache, struct file_entry *const *files, size_t count, enum parse_depth depth)
{
    _Atomic size_t next = 0;
    size_t max = count / FILES_PER_THREAD < cache->jobs ? count / FILES_PER_THREAD + 1 : cache->jobs, threads = 1;
    struct file_loader *readers = memory_zeroed(max + 1, sizeof *readers);
    for (size_t i = 0; i < count; i++)
        parsed_file_of(cache, files[i]);
    for (size_t i = 0; i <= max; i++)
        readers[i] =
            (struct file_loader){cache, {.whole = true}, .files = files, .count = count, .next = &next, .depth = depth};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    while (threads < max && pthread_create(&readers[threads].thread, &attributes, load_files, &readers[threads]) == 0)
        threads++;
    pthread_attr_destroy(&attributes);
    load_files(readers);
    for (size_t i = 0; i < threads; i++) {
        if (i)
            pthread_join(readers[i].thread, NULL);
        loader_finish(&readers[i]);
    }
    free(readers);
}

bool parsed_file_text(struct file_cache *cache, struct parsed_file *contents, struct node *string)
{
    if (!contents->text) {
        struct stream stream;
        struct buffer text = {0};
        bool ok = open_file(cache, contents, &stream) && contents->line_count <= GENERATED_MAX;
        while (ok && !stream.ended && stream.bytes_read < contents->line_count)
            stream_read(&stream, &text);
        ok = ok && stream.ended && !stream.error;
        stream_close(&stream);
        const char *all = buffer_finish(&text, cache->arena);
        contents->text = ok ? all : NULL;
        if (ok && cache->keep_text && !contents->origin.text && text_ends(contents->real, "ml") &&
            !may_hold_secrets(all, strlen(all)))
            contents->origin.text = all;
    }
    if (contents->text)
        *string = (struct node){NODE_STRING, .file = true, .count = (uint32_t)strlen(contents->text),
                                .mark = {contents->offset + 1, 1}, .text = contents->text};
    return contents->text != NULL;
}

static bool has_line(const struct parsed_file *file, uint32_t line)
{
    return line > file->offset && line - file->offset <= file->line_count;
}

struct parsed_file *file_cache_find(struct file_cache *cache, struct mark mark)
{
    size_t count = cache->all.count;
    for (size_t step = 0; step < count; step++) { /* outwards, to both sides in turn */
        size_t index = (cache->last_found + (step % 2 ? 1 + step / 2 : count - step / 2)) % count;
        if (has_line(cache->all.items[index], mark.line)) {
            cache->last_found = index;
            return cache->all.items[index];
        }
    }
    return NULL;
}

static int file_range_order(const void *a, const void *b)
{
    return COMPARE(((const struct file_range *)a)->offset, ((const struct file_range *)b)->offset);
}

void file_cache_finish(struct file_cache *cache, struct source_map *source_map)
{
    struct file_range *file_ranges = ARENA_NEW(cache->arena, struct file_range, cache->all.count);
    *source_map = (struct source_map){file_ranges, 0};
    for (size_t i = 0; i < cache->all.count; i++)
        if (cache->all.items[i]->line_count)
            file_ranges[source_map->count++] =
                (struct file_range){cache->all.items[i]->offset, &cache->all.items[i]->origin};
    array_sort(file_ranges, source_map->count, sizeof *file_ranges, file_range_order);
    map_free(&cache->wanted);
}
