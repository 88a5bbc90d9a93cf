#include "manifest/load_document.h"

#include "base/text.h"
#include "manifest/decode_aux_kind.h"
#include "repository/hidden_objects.h"
#include "yaml/limits.h"

#include <stdlib.h>

#define MARK_END ((struct mark){UINT32_MAX, UINT32_MAX})

enum { OVERLAP = 512 }; /* of two pieces that are searched for an object */

/* Items are decoded as they come, and taken back if their document turns out to be broken. */
struct reading {
    struct decode_context context;
    size_t first_object, first_diagnostic;
    bool was_incomplete;
    VECTOR(struct node) untyped; /* items that take their kind from the List, as the API server writes them */
    struct share *shares;        /* those that are not in the harvest yet */
    size_t share_count;
    bool secret;
    bool hides; /* it is of another kind, but its text has an object that gwhost reads */
};

static void take_back(struct reading *reading)
{
    struct harvest *harvest = reading->context.harvest;
    harvest->objects.count = reading->first_object;
    harvest->diagnostics.count = reading->first_diagnostic;
    harvest->incomplete = reading->was_incomplete;
}

static void take_shares(struct reading *reading, struct mark before)
{
    for (; reading->share_count; reading->shares++, reading->share_count--) {
        struct mark start = reading->shares->start;
        if (start.line > before.line || (start.line == before.line && start.column > before.column))
            break;
        harvest_move(reading->context.harvest, &reading->shares->harvest);
    }
}

static void add_oversight(const struct decode_context *context, struct diagnostic diagnostic)
{
    diagnostic.position.origin = context->origin;
    context->harvest->incomplete |= diagnostic.outcome != NULL;
    context->harvest->unrendered |= diagnostic.level == LEVEL_NOTE;
    VECTOR_PUSH(&context->harvest->diagnostics, diagnostic);
}

static void decode_any(struct reading *reading, const struct parsed *parsed, const struct node *list);

static void decode_items(struct reading *reading, const struct parsed *list, const struct node *items, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct parsed item = {.node = &items[i], .item = true};
        if (list->item) { /* a List within a List was built whole, so what is wrong in it counts for each item */
            item = *list;
            item.node = &items[i];
            item.alias_nodes /= count;
        }
        decode_any(reading, &item, list->node);
    }
}

static void decode_any(struct reading *reading, const struct parsed *parsed, const struct node *list)
{
    const char *kind = node_get_text(parsed->node, "kind"), *api_version = node_get_text(parsed->node, "apiVersion");
    const char *list_kind = node_get_text(list, "kind");
    if (!kind && list_kind && !text_equal(list_kind, "List")) {
        kind = arena_text(reading->context.arena, list_kind, strlen(list_kind) - strlen("List"));
        api_version = api_version ? api_version : node_get_text(list, "apiVersion");
    }
    reading->secret |= kind && text_equal(kind, "Secret");
    if (kind && text_ends(kind, "List")) {
        const struct node *items = node_get(parsed->node, "items");
        if (items && items->type != NODE_SEQUENCE && text_equal(kind, "List"))
            decode_fail(&reading->context, (struct syntax_fault){items->mark, "the items of a List must be a list",
                                                                 .fix = "put \"- \" before each item"});
        decode_items(reading, parsed, items ? items->items : NULL, node_length(items));
    } else if (!parsed->oversize) {
        struct diagnostic buried;
        if (oversight_of_nodes(parsed, reading->context.arena, &buried))
            add_oversight(&reading->context, buried);
        decode_object(&reading->context, parsed, kind, api_version);
    }
}

static bool visit(void *context, const struct parsed *parsed)
{
    struct reading *reading = context;
    take_shares(reading, parsed->item ? parsed->start : MARK_END);
    if (!parsed->item && parsed->node->type == NODE_STRING && strstr(parsed->node->text, "apiVersion"))
        decode_fail(&reading->context,
                    (struct syntax_fault){parsed->node->mark, "this document is one long string, not an object",
                                          .fix = "remove the quotes around it, or the text before it"});
    if (parsed->node->type != NODE_MAPPING)
        return false;
    const char *kind = node_get_text(parsed->node, "kind");
    if (parsed->item && !kind && node_get(parsed->node, "metadata") && !parsed->repeat_count) {
        VECTOR_PUSH(&reading->untyped, *parsed->node);
        return true;
    }
    /* As for kubectl, the items of any kind count, or of none, such as jq leaves them. */
    bool list = kind && text_ends(kind, "List");
    if (decode_joined(&reading->context, parsed)) {
        reading->secret = true; /* one of them may be */
        if (!parsed->item)
            reading->context.harvest->objects.count = reading->first_object;
        return false;
    }
    if (!parsed->item && list)
        decode_items(reading, parsed, reading->untyped.items, reading->untyped.count);
    decode_any(reading, parsed, NULL);
    return false;
}

static bool contains(const struct document *document, const char *word)
{
    return bytes_find(document->text, document->length, word) != NULL;
}

/* Text is kept for excerpts only where it is certain to hold no key. */
static bool safe_to_show(const struct document *document, const struct reading *reading, bool parsed)
{
    const struct survey *survey = &document->survey;
    bool known_kind = survey->kind_lines == 1 && !survey->uncertain && kind_is_gateway_api(kind_find(survey->kind));
    return !reading->secret && (parsed || known_kind) && !contains(document, "tls.key") &&
           !contains(document, "PRIVATE KEY");
}

static const char *excerpt_text(struct arena *arena, const struct document *document)
{
    size_t indent = document->start.column - 1;
    if (indent > DOCUMENT_LARGE / 1024) /* far along a line of concatenated JSON */
        return NULL;
    return arena_format(arena, "%*s%.*s", (int)indent, "", (int)document->length, document->text);
}

/* Whether what follows could still show the document to be of another kind. */
static bool may_be_foreign(const struct survey *survey)
{
    return !survey->flow && !survey->uncertain &&
           (survey->kind_lines ? survey_is_foreign(survey) : survey->version_lines == 1 && !survey->gateway_api);
}

static bool parse(struct document_reader *reader, struct document *document, struct reading *reading,
                  struct syntax_fault *fault)
{
    const struct survey *survey = &document->survey;
    bool parsed = false, whole = !document->rest;
    if (document->length > OBJECT_MOST && !survey->flow && !survey->items)
        *fault = (struct syntax_fault){document->start, OBJECT_LIMIT_MESSAGE, "split it, or leave it out of the input",
                                       true};
    else
        parsed = tree_parse(&reader->tree, document, visit, reading, &reader->arena, fault);
    reading->context.harvest->items += parsed ? reader->tree.tally.items : 0;
    take_shares(reading, MARK_END);
    /* What would not have had it parsed, such as a kind near its own apiVersion, does not make it an error. */
    reading->hides = !parsed && (reading->context.harvest->objects.count > reading->first_object ||
                                 ((!whole || oversight_possible(document)) && oversight_likely(document)));
    while (document->rest && (parsed || !fault->limit || may_be_foreign(survey))) {
        document_continue(document, document->length < OVERLAP ? document->length : OVERLAP);
        reading->hides |= !parsed && oversight_likely(document);
    }
    return parsed;
}

static bool names_read_kind(const struct document *document)
{
    EACH_KIND (kind)
        if (contains(document, kind_name(kind)))
            return true;
    return contains(document, "gateway.networking");
}

/* In a directory, a broken document withholds the answer only if it could be part of it, and is meant to parse as it
 * is. */
static bool excuse(struct document_reader *reader, const struct document *document, struct position place,
                   struct harvest *harvest)
{
    size_t length = 0;
    const char *line = document_line(document, place.mark.line, &length);
    if (!names_read_kind(document)) {
        diagnostic_add(&harvest->diagnostics, &reader->arena, LEVEL_NOTE, place,
                       "passed over: this does not parse, and names no kind that gwhost reads");
        return true;
    }
    if (!line || !bytes_find(line, length, "${"))
        return false;
    struct diagnostic *diagnostic =
        diagnostic_add(&harvest->diagnostics, &reader->arena, LEVEL_NOTE, place,
                       "this does not parse until its variables are filled in, so it is not read");
    diagnostic->rule = RULE_NOT_RENDERED;
    diagnostic->severity = LEVEL_NOTE;
    diagnostic->fix = "put the variable in quotes, or pipe in the output of envsubst";
    harvest->incomplete = true;
    return true;
}

/* An origin of its own if there is more to say than its file does, else NULL. */
static struct origin *own_origin(struct document_reader *reader, const struct document *document,
                                 struct document_source source, bool keep_text)
{
    bool open = (source.file->discovered || reader->options->variables) &&
                (document->rest || memchr(document->text, '$', document->length));
    if (!keep_text && !open && !*source.helm_template)
        return NULL;
    struct origin *own = arena_duplicate(&reader->arena, source.file, sizeof *own);
    own->open = open;
    own->helm_template = *source.helm_template ? arena_string(&reader->arena, source.helm_template) : NULL;
    own->first_line = document->start.line;
    return own;
}

enum run_result document_read_run(struct document_reader *reader, struct document *run, struct document_source source,
                                  struct harvest *harvest)
{
    const struct origin *own = own_origin(reader, run, source, false);
    struct reading reading = {{reader->options, &reader->arena, &reader->recent, harvest, own ? own : source.file}};
    struct syntax_fault fault;
    bool parsed = tree_parse(&reader->tree, run, visit, &reading, &reader->arena, &fault);
    free(reading.untyped.items);
    return !parsed ? RUN_BROKEN : reading.untyped.count ? RUN_NEEDS_ROOT : RUN_READ;
}

bool document_read(struct document_reader *reader, struct document *document, struct document_source source,
                   struct harvest *harvest)
{
    return document_read_rest(reader, document, source, NULL, 0, harvest);
}

bool document_read_rest(struct document_reader *reader, struct document *document, struct document_source source,
                        struct share *shares, size_t count, struct harvest *harvest)
{
    bool small = !document->rest && !document->excision && document->length <= DOCUMENT_LARGE;
    bool keep_text = reader->options->keep_text && small;
    struct origin *own = own_origin(reader, document, source, keep_text);
    struct decode_context context = {reader->options, &reader->arena, &reader->recent, harvest,
                                     own ? own : source.file};
    struct diagnostic seam;
    if (oversight_of_seam(document, &seam))
        add_oversight(&context, seam);
    if (document->survey.seam.type == SEAM_ENDED) {
        while (document->rest)
            document_continue(document, 0);
        return true;
    }
    struct reading reading = {
        .context = context,
        .first_object = harvest->objects.count,
        .first_diagnostic = harvest->diagnostics.count,
        .was_incomplete = harvest->incomplete,
        .shares = shares,
        .share_count = count,
    };
    struct syntax_fault fault = {0};
    bool parsed = parse(reader, document, &reading, &fault);
    free(reading.untyped.items);
    if (keep_text && safe_to_show(document, &reading, parsed))
        own->text = excerpt_text(&reader->arena, document);
    if (parsed)
        return true;

    take_back(&reading);
    /* In a directory, a template of another kind may well make Gateway API objects. */
    bool hides = reading.hides && !(source.discovered && text_equal(fault.message, TEMPLATE_MESSAGE));
    hides |= reader->options->ingress && text_equal(document->survey.kind, "Ingress") &&
             !(source.discovered && text_equal(fault.message, TEMPLATE_MESSAGE));
    if (!document->rest && survey_is_foreign(&document->survey) && !hides) {
        if (text_equal(document->survey.kind, "Service"))
            companion_add_unreadable(&reading.context, fault.mark);
        return true;
    }
    if (source.discovered && small && !contains(document, "apiVersion") && !contains(document, "kind")) {
        diagnostic_add(&harvest->diagnostics, &reader->arena, LEVEL_NOTE, (struct position){source.file, fault.mark},
                       "passed over: this does not parse, and has no apiVersion or kind");
        return true;
    }
    if (source.file->discovered && small && !fault.limit &&
        excuse(reader, document, (struct position){source.file, fault.mark}, harvest))
        return true;
    decode_fail(&reading.context, fault);
    return !fault.limit;
}
