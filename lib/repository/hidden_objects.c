#include "repository/hidden_objects.h"

#include "base/did_you_mean.h"
#include "base/text.h"
#include "kind/kind.h"
#include "yaml/evidence.h"

#include <stdio.h>

enum { WORD_SIZE = 64 };

/* Finds a word quickly by a letter of it that is rare in manifests. Returns where the word ends, or NULL. */
static inline const char *find_word(const char *text, const char *end, const char *word, char rare)
{
    size_t before = (size_t)(strchr(word, rare) - word);
    for (const char *next = text; (next = memchr(next, rare, (size_t)(end - next))); next++)
        if ((size_t)(next - text) >= before && bytes_start(next - before, (size_t)(end - next) + before, word))
            return next - before + strlen(word);
    return NULL;
}

static const char *after_version_key(const char *text, const char *end)
{
    return find_word(text, end, "apiVersion", 'V');
}

/* The word after a key, skipping any quotes. */
static const char *value_after(const char *next, const char *end, char word[WORD_SIZE])
{
    size_t length = 0;
    while (next < end && ascii_among(*next, "\"': \t\n"))
        next++;
    while (next < end && length + 1 < WORD_SIZE && (ascii_alphanumeric(*next) || ascii_among(*next, "./-")))
        word[length++] = *next++;
    word[length] = '\0';
    return word;
}

/* The first kind in a text that gwhost reads in that apiVersion. */
static enum kind kind_in_text(const char *text, const char *end, const char *api_version)
{
    char word[WORD_SIZE];
    for (const char *next = text; (next = bytes_find(next, (size_t)(end - next), "kind")); next++) {
        enum kind kind = kind_find(value_after(next + strlen("kind"), end, word));
        if (kind != KIND_OTHER && kind_membership(kind, api_version) == GROUP_OURS)
            return kind;
    }
    return KIND_OTHER;
}

/* Finds an apiVersion that is near a kind which gwhost reads. */
static const char *object_in_text(const char *text, const char *end, enum kind *kind)
{
    enum { NEAR = 200 };
    char word[WORD_SIZE];
    for (const char *next = text; (next = after_version_key(next, end));) {
        *kind = kind_in_text(next - text > NEAR ? next - NEAR : text, end - next > NEAR ? next + NEAR : end,
                             value_after(next, end, word));
        if (*kind != KIND_OTHER || group_is_gateway_api(word))
            return next;
    }
    return NULL;
}

bool hidden_object_likely(const struct document *document)
{
    enum kind kind;
    return object_in_text(document->text, document->text + document->length, &kind) != NULL;
}

bool document_may_affect_routing(const struct document *document)
{
    enum kind kind = kind_find(document->summary.kind);
    if (kind == KIND_SECRET)
        return document_contains(document, "tls");
    return kind != KIND_OTHER || text_has_outside_comments(document->text, document->length, "gateway.networking") ||
           (document->summary.kind_lines != 1 && hidden_object_likely(document));
}

/* The kind of Flux or Argo CD that an object of no known kind was meant to be, or KIND_OTHER. */
static enum kind misspelt_gitops_kind(const char *name, const char *api_version)
{
    char group[WORD_SIZE];
    if ((!strstr(api_version, "flux") && !strstr(api_version, "argo")) ||
        kind_identify(name, api_version) != KIND_OTHER)
        return KIND_OTHER;
    snprintf(group, sizeof group, "%.*s", (int)strcspn(api_version, "/"), api_version);
    for (enum kind kind = KIND_OTHER + 1; kind != KIND_MISSPELLED; kind++) {
        bool same_group = text_equal(group, kind_group(kind));
        bool near_group = IS_TYPO_OF(group, kind_group(kind)) ||
                          (text_ends(group, "toolkit.fluxcd.io") && text_ends(kind_group(kind), "toolkit.fluxcd.io"));
        if (kind_has(kind, TRAIT_GITOPS) &&
            (same_group ? IS_TYPO_OF(name, kind_name(kind)) : near_group && text_equal(name, kind_name(kind))))
            return kind;
    }
    return KIND_OTHER;
}

/* A typo in a kind of Gateway API that is near enough to be guessed is reported when the object is decoded. */
static bool check_kind(const struct node *object, struct arena *arena, struct diagnostic *diagnostic)
{
    const char *name = node_get_nonempty(object, "kind"), *version = node_get_nonempty(object, "apiVersion");
    enum kind meant = name && version ? misspelt_gitops_kind(name, version) : KIND_OTHER;
    bool route = name && version && group_is_gateway_api(version) && kind_identify(name, version) == KIND_OTHER &&
                 (node_at(object, "spec.parentRefs") || node_at(object, "spec.listeners"));
    if (meant == KIND_OTHER && !route)
        return false;
    bool wrong_group = !route && text_equal(name, kind_name(meant));
    struct diagnostic fields = {route ? RULE_INVALID_FIELD : RULE_KUSTOMIZATION_INVALID,
                                .level = LEVEL_WARNING,
                                .severity = LEVEL_WARNING,
                                .position.mark = node_key_mark(object, wrong_group ? "apiVersion" : "kind"),
                                .key = "kind",
                                .outcome = "it is left out",
                                .fix = route ? "correct the kind, unless a release after those that gwhost knows has it"
                                       : wrong_group ? ARENA_JOIN(arena, "its group is ", kind_group(meant))
                                                     : ARENA_JOIN(arena, "did you mean ", kind_name(meant), "?")};
    *diagnostic = diagnostic_format(arena, fields, "the apiVersion \"%.64s\" has no kind \"%.64s\"", version, name);
    return true;
}

static bool has_direct_sign(const struct document *document)
{
    return document->summary.separator.type != SEPARATOR_PLAIN ||
           find_word(document->text, document->text + document->length, "gateway.networking", 'w');
}

static bool has_extra_version(const struct document *document)
{
    const char *end = document->text + document->length, *first = after_version_key(document->text, end);
    return first && (!document->summary.version_lines || after_version_key(first, end));
}

bool hidden_object_possible(const struct document *document)
{
    return has_direct_sign(document) || (has_extra_version(document) && hidden_object_likely(document)) ||
           misspelt_gitops_kind(document->summary.kind, document->summary.api_version) != KIND_OTHER;
}

bool hidden_object_lost(const struct document *document)
{
    return (has_direct_sign(document) || has_extra_version(document)) && hidden_object_likely(document);
}

/* Follows YAMLReader of k8s.io/apimachinery, which splits only at "---" and takes the first document of each part. */
bool hidden_object_check_separator(const struct document *document, struct diagnostic *diagnostic)
{
    static const struct {
        const char *message, *fix, *outcome;
    } messages[] = {
        [SEPARATOR_ENDED] = {"kubectl, Helm and Kustomize ignore everything between \"...\" and the next \"---\"",
                             "write --- in place of ...", "it is left out"},
        [SEPARATOR_GLUED] =
            {"\"---#\" is not a YAML separator; kubectl treats it as one, but not at the start of a file or "
             "right after another",
             "put a space before the #"},
        [SEPARATOR_INLINE] = {"kubectl allows only a comment on the line of \"---\"",
                              "start the document on the next line"},
        [SEPARATOR_ADJOINED] = {"in a stream that does not start as JSON, kubectl ignores what follows this bracket "
                                "without \"---\"",
                                "put a line with --- before the next object"},
    };
    struct separator separator = document->summary.separator;
    if (separator.type == SEPARATOR_PLAIN || !after_version_key(document->text, document->text + document->length))
        return false;
    *diagnostic = (struct diagnostic){RULE_DOCUMENT_SEPARATOR,
                                      .level = messages[separator.type].outcome ? LEVEL_WARNING : LEVEL_SILENT,
                                      .severity = LEVEL_WARNING,
                                      .position.mark = separator.mark,
                                      .message = messages[separator.type].message,
                                      .fix = messages[separator.type].fix,
                                      .outcome = messages[separator.type].outcome};
    return true;
}

/* In rising order of certainty that the object was meant to be a document of its own. */
enum nesting { NESTED_NONE, NESTED_AS_VALUE, NESTED_IN_TEXT, NESTED_AMONG_KEYS };

struct nested_search {
    enum nesting nesting;
    enum kind kind;
    struct mark mark;
};

static void consider(struct nested_search *search, enum nesting nesting, enum kind kind, struct mark mark)
{
    /* Secrets and similar kinds are often embedded on purpose. KIND_OTHER is an unknown Gateway API kind here. */
    if (nesting > search->nesting &&
        (nesting != NESTED_AS_VALUE || kind == KIND_OTHER || kind_has(kind, TRAIT_GATEWAY_API)))
        *search = (struct nested_search){nesting, kind, mark};
}

/* A string may hold manifests on purpose, but a separator after other text was indented by mistake. */
static void search_text(struct nested_search *search, const struct node *string)
{
    const char *text = string->text, *end = text + string->count;
    enum kind kind;
    const char *found = *text == '{' ? NULL : object_in_text(text, end, &kind); /* JSON is a copy, in an annotation */
    if (!found || !strstr(found, "metadata"))
        return;
    const char *marker = bytes_find(text, (size_t)(found - text), "---\n");
    bool prose = false;
    for (const char *line = text; marker && line < marker; line = strchr(line, '\n') + 1)
        prose |= *line != '#' && *line != '\n';
    bool misindented = prose && !after_version_key(text, marker) && !bytes_find(text, (size_t)(marker - text), "```");
    consider(search, misindented ? NESTED_IN_TEXT : NESTED_AS_VALUE, kind, string->mark);
}

/* Text from the line before may have become the start of the key. */
static bool is_version_key(const struct node *key)
{
    return node_is_scalar(key) && text_ends(key->text, "apiVersion");
}

/* For a mapping with metadata. If its first line is indented differently, it lacks its apiVersion or its kind. */
static void search_mapping(struct nested_search *search, const struct node *mapping)
{
    const char *name = node_get_text(mapping, "kind"), *version = NULL;
    struct mark mark = node_key_mark(mapping, "kind");
    bool merged = false;
    for (const struct node *key = mapping->items; key < mapping->items + 2 * (size_t)mapping->count; key += 2) {
        merged |= node_is_scalar(key) &&
                  !list_has("apiVersion, kind, metadata, spec, status, data, stringData, type, immutable", key->text);
        if (is_version_key(key) && key[1].type == NODE_STRING) {
            version = key[1].text;
            mark = key->mark;
        }
    }
    enum kind kind = name ? kind_find(name) : KIND_OTHER;
    bool read = version ? kind != KIND_OTHER && kind_membership(kind, version) == GROUP_OURS : kind_is_route(kind);
    if (read || (version && group_is_gateway_api(version)))
        consider(search, merged ? NESTED_AMONG_KEYS : NESTED_AS_VALUE, read ? kind : KIND_OTHER, mark);
}

static void search_below(struct nested_search *search, const struct node *node, bool root)
{
    enum { TEXT_MIN = 48 };
    bool mapping = node->type == NODE_MAPPING;
    const struct node *end = node->items + (mapping ? 2 * node->count : node->count);
    for (const struct node *value = node->items + mapping; value < end; value += 1 + mapping) {
        if (!node_is_scalar(value) && value->count)
            search_below(search, value, false);
        else if (value->type == NODE_STRING && value->count >= TEXT_MIN)
            search_text(search, value);
        if (mapping && !root && node_is(value - 1, "metadata"))
            search_mapping(search, node);
    }
}

/* These groups have no free-form fields, so an object among their keys is a mistake. */
static bool has_closed_schema(const char *api_version)
{
    const char *slash = strchr(api_version, '/'), *dot = strchr(api_version, '.');
    return !slash || !dot || strstr(api_version, ".k8s.io/") || group_is_gateway_api(api_version);
}

bool hidden_object_check_nodes(const struct parsed_object *parsed, struct arena *arena, struct diagnostic *diagnostic)
{
    struct nested_search search = {0};
    if (check_kind(parsed->node, arena, diagnostic))
        return true;
    if (node_pairs(parsed->node))
        search_below(&search, parsed->node, true);
    for (size_t i = 0; i < parsed->repeat_count; i++) {
        const struct repeat *repeat = &parsed->repeats[i];
        if (!repeat->top_level && is_version_key(&repeat->key) && repeat->value.type == NODE_STRING &&
            group_is_gateway_api(repeat->value.text))
            consider(&search, NESTED_AMONG_KEYS, KIND_OTHER, repeat->key.mark);
    }
    if (!search.nesting)
        return false;

    const char *outer_kind = node_get_nonempty(parsed->node, "kind"),
               *version = node_get_nonempty(parsed->node, "apiVersion");
    /* Flux and Argo CD hold patches and values, which the reader of repositories follows. */
    if (!outer_kind || !version || text_ends(outer_kind, "List") ||
        (kind_has(kind_identify(outer_kind, version), TRAIT_GITOPS) && search.nesting != NESTED_IN_TEXT))
        return false;
    bool certain = search.nesting == NESTED_AMONG_KEYS && has_closed_schema(version);
    bool accident = certain || search.nesting == NESTED_IN_TEXT;
    *diagnostic = (struct diagnostic){
        RULE_OBJECT_BURIED,
        .level = accident ? LEVEL_WARNING : LEVEL_NOTE,
        .severity = certain    ? LEVEL_ERROR
                    : accident ? LEVEL_WARNING
                               : LEVEL_NOTE,
        .position.mark = search.mark,
        .message = arena_format(arena, "this %s is %s the %.64s around it, so kubectl does not apply it",
                                search.kind == KIND_OTHER ? "Gateway API object" : kind_name(search.kind),
                                search.nesting == NESTED_IN_TEXT ? "text in" : "part of", outer_kind),
        .fix = accident ? "remove its indentation, and that of the --- before it"
                        : "if something else deploys it from there, give gwhost the result too",
        .outcome = accident ? "it is not read" : NULL,
    };
    if (!accident && kind_has(search.kind, TRAIT_ROUTE | TRAIT_LISTENERS))
        diagnostic->related.mark = node_key_mark(parsed->node, "kind");
    return true;
}
