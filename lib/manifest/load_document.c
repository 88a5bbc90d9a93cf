#include "manifest/load_document.h"

#include "base/text.h"
#include "manifest/decode_auxiliary.h"
#include "repository/file_evidence.h"
#include "repository/hidden_objects.h"
#include "repository/parsed_file.h"
#include "yaml/evidence.h"
#include "yaml/limits.h"

#include <stdlib.h>

#define MARK_END ((struct mark){UINT32_MAX, UINT32_MAX})

enum { OVERLAP = 512 }; /* bytes shared by consecutive pieces of a large document, when searching it for an object */

/* Items are decoded as they are parsed, and discarded if their document turns out to be broken. */
struct document_state {
    struct decode_context context;
    size_t first_object, first_diagnostic;
    bool was_incomplete;
    VECTOR(struct node) untyped;  /* items that take their kind from the List, as the API server writes them */
    struct chunk_objects *chunks; /* those that are not in the result yet */
    size_t chunk_count;
    bool secret, may_have_secrets; /* it has a Secret; or another object that is not public */
    bool has_hidden_object;        /* it is of another kind, but its text has an object that gwhost reads */
};

static void discard_results(struct document_state *state)
{
    struct load_result *loaded = state->context.loaded;
    loaded->objects.count = state->first_object;
    loaded->diagnostics.count = state->first_diagnostic;
    loaded->incomplete = state->was_incomplete;
}

static void merge_chunks(struct document_state *state, struct mark before)
{
    for (; state->chunk_count; state->chunks++, state->chunk_count--) {
        struct mark start = state->chunks->start;
        if (start.line > before.line || (start.line == before.line && start.column > before.column))
            break;
        load_result_move(state->context.loaded, &state->chunks->loaded);
    }
}

static void add_hidden_object(const struct decode_context *context, struct diagnostic diagnostic)
{
    diagnostic.position.origin = context->origin;
    context->loaded->incomplete |= diagnostic.outcome != NULL;
    context->loaded->unrendered |= diagnostic.level == LEVEL_NOTE;
    VECTOR_PUSH(&context->loaded->diagnostics, diagnostic);
}

static void decode_any(struct document_state *state, const struct parsed_object *parsed, const struct node *list);

static void decode_items(struct document_state *state, const struct parsed_object *list, const struct node *items,
                         size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct parsed_object item = {.node = &items[i], .item = true};
        if (list->item) { /* a List within a List was built whole, so what is wrong in it counts for each item */
            item = *list;
            item.node = &items[i];
            item.alias_nodes /= count;
        }
        decode_any(state, &item, list->node);
    }
}

static void decode_any(struct document_state *state, const struct parsed_object *parsed, const struct node *list)
{
    const char *kind = node_get_text(parsed->node, "kind"), *api_version = node_get_text(parsed->node, "apiVersion");
    const char *list_kind = node_get_text(list, "kind");
    if (!kind && list_kind && !text_equal(list_kind, "List")) {
        kind = arena_text(state->context.arena, list_kind, strlen(list_kind) - strlen("List"));
        api_version = api_version ? api_version : node_get_text(list, "apiVersion");
    }
    state->secret |= kind && text_equal(kind, "Secret");
    if (state->context.options->keep_text && !(kind && text_ends(kind, "List")))
        state->may_have_secrets |= !object_is_public(parsed->node, kind_identify(kind, api_version));
    if (kind && text_ends(kind, "List")) {
        const struct node *items = node_get(parsed->node, "items");
        if (items && items->type != NODE_SEQUENCE && text_equal(kind, "List"))
            decode_fail(&state->context, (struct parse_error){items->mark, "the items of a List must be a list",
                                                              .fix = "put \"- \" before each item"});
        decode_items(state, parsed, items ? items->items : NULL, node_length(items));
    } else if (!parsed->oversize) {
        struct diagnostic hidden;
        if (hidden_object_check_nodes(parsed, state->context.arena, &hidden))
            add_hidden_object(&state->context, hidden);
        decode_object(&state->context, parsed, kind, api_version);
    }
}

static bool visit(void *context, const struct parsed_object *parsed)
{
    struct document_state *state = context;
    merge_chunks(state, parsed->item ? parsed->start : MARK_END);
    if (!parsed->item && parsed->node->type == NODE_STRING && strstr(parsed->node->text, "apiVersion"))
        decode_fail(&state->context,
                    (struct parse_error){parsed->node->mark, "this document is one long string, not an object",
                                         .fix = "remove the quotes around it, or the text before it"});
    if (parsed->node->type != NODE_MAPPING)
        return false;
    const char *kind = node_get_text(parsed->node, "kind");
    if (parsed->item && !kind && node_get(parsed->node, "metadata") && !parsed->repeat_count) {
        VECTOR_PUSH(&state->untyped, *parsed->node);
        return true;
    }
    /* As for kubectl, the items of any kind count, or of none, such as jq leaves them. */
    bool list = kind && text_ends(kind, "List");
    if (decode_joined(&state->context, parsed)) {
        state->secret = true; /* one of them may be */
        if (!parsed->item)
            state->context.loaded->objects.count = state->first_object;
        return false;
    }
    if (!parsed->item && list)
        decode_items(state, parsed, state->untyped.items, state->untyped.count);
    decode_any(state, parsed, NULL);
    return false;
}

/* Text is kept for excerpts only where it is certain to hold no key. */
static bool safe_to_show(const struct document *document, const struct document_state *state, bool parsed)
{
    const struct document_summary *summary = &document->summary;
    bool known_kind =
        summary->kind_lines == 1 && !summary->uncertain && kind_has(kind_find(summary->kind), TRAIT_GATEWAY_API);
    return !state->secret && (parsed || known_kind) && !document_contains(document, "tls.key") &&
           !document_contains(document, "PRIVATE KEY");
}

static const char *excerpt_text(struct arena *arena, const struct document *document)
{
    size_t indent = document->start.column - 1;
    if (indent > DOCUMENT_LARGE / 1024) /* far along a line of concatenated JSON */
        return NULL;
    return arena_format(arena, "%*s%.*s", (int)indent, "", (int)document->length, document->text);
}

/* Whether what follows could still show the document to be of another kind. */
static bool may_be_foreign(const struct document_summary *summary)
{
    return !summary->flow && !summary->uncertain &&
           (summary->kind_lines ? summary_is_foreign(summary) : summary->version_lines == 1 && !summary->gateway_api);
}

static bool parse(struct document_loader *loader, struct document *document, struct document_state *state,
                  struct parse_error *error)
{
    const struct document_summary *summary = &document->summary;
    bool parsed = false, whole = !document->rest;
    if (document->length > OBJECT_MAX && !summary->flow && !summary->items)
        *error =
            (struct parse_error){document->start, OBJECT_LIMIT_MESSAGE, "split it, or leave it out of the input", true};
    else
        parsed = tree_parse(&loader->tree, document, visit, state, &loader->arena, error);
    state->context.loaded->items += parsed ? loader->tree.totals.items : 0;
    merge_chunks(state, MARK_END);
    /* A sign too weak to get the document parsed, such as a kind near its own apiVersion, does not make it an error. */
    state->has_hidden_object = !parsed && (state->context.loaded->objects.count > state->first_object ||
                                           (whole ? hidden_object_lost(document) : hidden_object_likely(document)));
    while (document->rest && (parsed || !error->limit || may_be_foreign(summary))) {
        document_continue(document, document->length < OVERLAP ? document->length : OVERLAP);
        state->has_hidden_object |= !parsed && hidden_object_likely(document);
    }
    return parsed;
}

/*
 * In a directory, a broken document is an error only if it could affect the answer and is meant to parse as it is.
 * Otherwise this adds a note, and returns true.
 */
static bool skip_broken(const struct decode_context *context, const struct document *document,
                        const struct origin *file, struct parse_error error, bool small)
{
    struct diagnostic note = {.level = LEVEL_NOTE, .position = {file, error.mark}};
    bool may_skip = file->discovered && !error.limit;
    size_t length = 0;
    const char *line = small ? document_line(document, error.mark.line, &length) : NULL;
    if (small && !document_contains(document, "apiVersion") && !document_contains(document, "kind")) {
        note.message = "skipped: this does not parse, and has no apiVersion or kind";
    } else if (small && !error.limit ? may_skip && !document_may_affect_routing(document)
                                     : file->discovered && !file_has_object(context->options->overlay, file->file)) {
        note.message = "skipped: this does not parse, and names no kind that gwhost reads";
    } else if (may_skip && line && bytes_find(line, length, "${")) {
        note.message = "this does not parse until its variables are filled in, so it is not read";
        note.rule = RULE_NOT_RENDERED;
        note.fix = "put the variable in quotes, or pipe in the output of envsubst";
        context->loaded->incomplete = true;
    }
    if (!note.message)
        return false;
    note.unknown =
        ARENA_MAKE(context->arena, struct unknown, .cause = note.rule ? UNKNOWN_TEMPLATE : UNKNOWN_UNREADABLE,
                   .evidence = note.rule ? text_evidence(document->text, document->length) : 0);
    VECTOR_PUSH(&context->loaded->diagnostics, note);
    return true;
}

/* An origin for the document if that of its file is not enough, else NULL. */
static struct origin *own_origin(struct document_loader *loader, const struct document *document,
                                 struct document_source source, bool keep_text)
{
    bool has_variable = (source.file->discovered || loader->options->variables) &&
                        (document->rest || memchr(document->text, '$', document->length));
    if (!keep_text && !has_variable && !*source.helm_template)
        return NULL;
    struct origin *own = arena_duplicate(&loader->arena, source.file, sizeof *own);
    own->has_variable = has_variable;
    own->helm_template = *source.helm_template ? arena_string(&loader->arena, source.helm_template) : NULL;
    own->first_line = document->start.line;
    return own;
}

enum chunk_result document_read_chunk(struct document_loader *loader, struct document *chunk,
                                      struct document_source source, struct load_result *loaded)
{
    const struct origin *own = own_origin(loader, chunk, source, false);
    struct document_state state = {{loader->options, &loader->arena, &loader->recent, loaded, own ? own : source.file}};
    struct parse_error error;
    bool parsed = tree_parse(&loader->tree, chunk, visit, &state, &loader->arena, &error);
    free(state.untyped.items);
    return !parsed ? CHUNK_BROKEN : state.untyped.count ? CHUNK_NEEDS_ROOT : CHUNK_READ;
}

bool document_read(struct document_loader *loader, struct document *document, struct document_source source,
                   struct chunk_objects *chunks, size_t count, struct load_result *loaded)
{
    bool small = !document->rest && !document->removed_chunks && document->length <= DOCUMENT_LARGE;
    bool keep_text = loader->options->keep_text && small;
    struct origin *own = own_origin(loader, document, source, keep_text);
    struct decode_context context = {loader->options, &loader->arena, &loader->recent, loaded, own ? own : source.file};
    struct diagnostic separator;
    if (hidden_object_check_separator(document, &separator))
        add_hidden_object(&context, separator);
    if (document->summary.separator.type == SEPARATOR_ENDED) {
        while (document->rest)
            document_continue(document, 0);
        return true;
    }
    struct document_state state = {
        .context = context,
        .first_object = loaded->objects.count,
        .first_diagnostic = loaded->diagnostics.count,
        .was_incomplete = loaded->incomplete,
        .chunks = chunks,
        .chunk_count = count,
    };
    struct parse_error error = {0};
    bool parsed = parse(loader, document, &state, &error);
    free(state.untyped.items);
    if (keep_text && safe_to_show(document, &state, parsed)) {
        own->text = excerpt_text(&loader->arena, document);
        own->public_text = state.may_have_secrets ? NULL : own->text;
    }
    if (parsed)
        return true;

    discard_results(&state);
    /* In a directory, a template of another kind may well make Gateway API objects. */
    bool ingress = loader->options->ingress && text_equal(document->summary.kind, "Ingress");
    bool has_hidden_object = (state.has_hidden_object || ingress) && !(source.discovered && error.unrendered);
    if (!document->rest && summary_is_foreign(&document->summary) && !has_hidden_object) {
        if (text_equal(document->summary.kind, "Service"))
            aux_add_unreadable(&state.context, error.mark);
        return true;
    }
    if (source.discovered && skip_broken(&context, document, source.file, error, small)) {
        while (document->rest)
            document_continue(document, 0);
        return true;
    }
    decode_fail(&state.context, error);
    return !error.limit;
}
