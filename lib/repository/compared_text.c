#include "repository/compared_text.h"

#include "base/text.h"
#include "kind/kind.h"
#include "repository/helm/route_shapes.h"
#include "yaml/canonical.h"
#include "yaml/embedded_yaml.h"
#include "yaml/evidence.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

/* A line with an action still runs, and "#" without a space is code in ytt and CUE. */
static bool is_comment_line(const char *line, size_t length)
{
    bytes_trim(&line, &length);
    return !length || (length == 1 && *line == '#') ||
           ((bytes_start(line, length, "# ") || bytes_start(line, length, "## ") || bytes_start(line, length, "// ")) &&
            !bytes_find(line, length, "{{"));
}

/* The length of a line without the comment at its end. After a quote or in an action, " # " may be no comment. */
static size_t code_length(const char *line, size_t length)
{
    const char *comment = bytes_find(line, length, " # ");
    size_t code = comment ? (size_t)(comment - line) : length, quotes = 0, braces = 0;
    for (size_t i = 0; i < code; i++) {
        quotes ^= line[i] == '"' ? 1U : line[i] == '\'' ? 2U : line[i] == '`' ? 4U : 0U;
        braces += (size_t)(line[i] == '{') - (size_t)(line[i] == '}');
    }
    if (!comment || quotes || braces || bytes_find(comment, length - code, "{{") ||
        bytes_find(comment, length - code, "}}") || memchr(line, '\\', code))
        return length;
    while (code && line[code - 1] == ' ')
        code--;
    return code;
}

/* Such a field affects no request, unless its line also sets a variable or starts a block. */
static bool is_about_pods(const char *line, size_t length)
{
    size_t indent = strspn(line, " -");
    return !bytes_find(line, length, "=") && !bytes_find(line, length, "{ if ") && !bytes_find(line, length, "host") &&
           (text_starts(line + indent, "image:") || text_starts(line + indent, "replicas:") ||
            text_starts(line + indent, "app.kubernetes.io/version:"));
}

static void add_source(struct buffer *out, const char *text, bool for_routing)
{
    struct buffer code = {0};
    for (const char *open; (open = strstr(text, "{{"));) {
        bool comment = text_starts(open + 2 + strspn(open + 2, "- "), "/*");
        const char *end = comment ? strstr(open, "*/") : NULL;
        end = end ? strstr(end, "}}") : NULL;
        if (comment && !end)
            break;
        buffer_append(&code, text, (size_t)(open - text) + (comment ? 0 : 2));
        text = (comment ? end : open) + 2;
    }
    buffer_add(&code, text);
    for (const char *line = buffer_text(&code); *line;) {
        size_t length = strcspn(line, "\n");
        if (!is_comment_line(line, length) && !(for_routing && is_about_pods(line, length)))
            buffer_format(out, "%.*s\n", (int)code_length(line, length), line);
        line += length + (line[length] != '\0');
    }
    buffer_free(&code);
}

void source_add_for_routing(struct buffer *out, const char *text)
{
    add_source(out, text, true);
}

unsigned source_topics(const char *text)
{
    size_t length = strlen(text);
    bool service = false;
    for (const char *next = text; !service && (next = strstr(next, "kind:")); next++) {
        const char *kind = next + strlen("kind:") + strspn(next + strlen("kind:"), " \"'");
        service = text_starts(kind, "Service") && !ascii_letter(kind[strlen("Service")]);
    }
    bool policy = (strstr(text, "targetRef") || strstr(text, "targetSelectors")) &&
                  (strstr(text, "Route") || strstr(text, "ateway") || (service && strstr(text, "Policy")));
    return (text_evidence(text, length) || text_mentions_gitops(text, length) ? 1U << SOURCE_ROUTES : 0U) |
           (policy || strstr(text, "ReferenceGrant") ? 1U << SOURCE_POLICIES : 0U) |
           (service ? 1U << SOURCE_SERVICES : 0U);
}

static bool is_version(const struct node *outer_key, const struct node *mapping, const struct node *key)
{
    const struct node *value = key + 1, *first = node_length(value) ? value->items : NULL;
    if (!node_is_scalar(key))
        return false;
    if (!node_is_scalar(value))
        return first && node_is(key, "images") &&
               (node_is_scalar(first) || node_get(first, "newTag") || node_get(first, "newName") ||
                node_get(first, "digest"));
    if (list_has("tag, digest, repository, registry, version", key->text) &&
        (key_mentions(outer_key, "image") || (node_get(mapping, "repository") && node_get(mapping, "tag"))))
        return true;
    return list_has("image, imageTag, replicas, replicaCount", key->text) ||
           (list_has("version, targetRevision", key->text) &&
            (node_get(mapping, "chart") || (outer_key && node_is(outer_key, "chart"))));
}

/* A mapping that is left empty goes too, so that setting an image for the first time is no change. */
static struct node filtered(struct arena *arena, const struct node *outer_key, const struct node *node, bool infers)
{
    if (node->type == NODE_STRING && strchr(node->text, '\n')) { /* a template, a patch or values */
        struct buffer text = {0};
        source_add_for_routing(&text, node->text);
        return node_string(buffer_finish(&text, arena), node->mark);
    }
    if (node_is_scalar(node))
        return *node;
    if (infers && values_name_parent(node))
        return node_empty(NODE_NULL, node->mark);
    struct node *items = ARENA_NEW(arena, struct node, node_children(node)), copy = *node;
    bool kept = !node_pairs(node);
    for (size_t i = 0; i < node_length(node); i++)
        items[i] = filtered(arena, outer_key, &node->items[i], infers);
    for (size_t i = 0; i < node_pairs(node); i++) {
        const struct node *key = node_key(node, i);
        items[2 * i] = *key;
        items[2 * i + 1] = is_version(outer_key, node, key)
                               ? node_empty(NODE_NULL, key->mark)
                               : filtered(arena, node_is_scalar(key) ? key : NULL, key + 1, infers);
        kept |= items[2 * i + 1].type != NODE_NULL || !node_is_scalar(key);
    }
    copy.items = items;
    return kept ? copy : node_empty(NODE_NULL, node->mark);
}

struct node node_for_routing(struct arena *arena, const struct node *node, bool infers)
{
    return filtered(arena, NULL, node, infers);
}

void compared_add_node(struct compared_text *text, const struct node *node)
{
    struct arena scratch = {0};
    struct node kept = node_for_routing(&scratch, node, false);
    node_add_canonical(&text->whole, node);
    node_add_canonical(&text->routing, &kept);
    arena_free(&scratch);
}

/* A template is not parsed, since its comments may be code. */
void compared_add_file(struct compared_text *text, const char *name, const char *bytes, size_t length,
                       const char *skipped)
{
    struct arena scratch = {0};
    struct parse_error error;
    struct node documents;
    if (strlen(bytes) != length) {
        buffer_append(&text->whole, bytes, length);
        buffer_append(&text->routing, bytes, length);
    } else if (length <= OBJECT_MAX &&
               (text_ends(name, ".yaml") || text_ends(name, ".yml") || text_ends(name, ".json")) &&
               !strstr(bytes, "{{") && !strstr(bytes, "#@") &&
               embedded_parse(&scratch, &(struct node){NODE_STRING, .count = (uint32_t)length, .text = bytes},
                              READ_BY_KUBECTL, &documents, &error) &&
               node_expanded_size(&documents, OBJECT_MAX) <= OBJECT_MAX) {
        for (size_t i = 0; i < node_length(&documents); i++) {
            struct node root = documents.items[i];
            const char *list = skipped, *key;
            for (size_t key_length; node_pairs(&root) && list_next(&list, &key, &key_length);)
                root = node_without(&scratch, &root, arena_text(&scratch, key, key_length));
            compared_add_node(text, &root);
        }
    } else {
        add_source(&text->whole, bytes, false);
        add_source(&text->routing, bytes, true);
    }
    arena_free(&scratch);
}
