#include "yaml/evidence.h"

#include "base/text.h"
#include "kind/kind.h"

/* If `at` is in a comment of a Go template, which may have many lines, where that ends; else NULL. */
static const char *template_comment_end(const char *text, const char *at, const char *end)
{
    while (at - text >= 2 && !(at[-2] == '*' && at[-1] == '/')) {
        const char *open = --at;
        if (at[-1] != '/' || *at != '*')
            continue;
        for (open--; open > text && ascii_among(open[-1], "- ");)
            open--;
        if (open - text >= 2 && open[-1] == '{' && open[-2] == '{')
            return bytes_find(at, (size_t)(end - at), "*/");
    }
    return NULL;
}

/* If `at` is in a comment, where that ends; else NULL. */
static const char *comment_end(const char *text, const char *at, const char *end)
{
    const char *line = at;
    while (line > text && line[-1] != '\n')
        line--;
    while (line < at && ascii_among(*line, " \t{-"))
        line++;
    if (*line != '#' && !(line[0] == '/' && ascii_among(line[1], "/*"))) {
        const char *close = template_comment_end(text, at, end);
        return close && close > at ? close : NULL;
    }
    const char *line_end = memchr(at, '\n', (size_t)(end - at));
    return line_end ? line_end : end;
}

bool text_has_outside_comments(const char *text, size_t length, const char *word)
{
    const char *end = text + length;
    for (const char *next = text; (next = bytes_find(next, (size_t)(end - next), word));)
        if (!(next = comment_end(text, next, end)))
            return true;
    return false;
}

/* Whether "kind" is followed by the name, with only the punctuation of some language between them. */
static bool has_kind(const char *text, size_t length, bool (*wanted)(const char *name))
{
    enum { NAME_MAX_LENGTH = 24 };
    const char *end = text + length;
    for (const char *next = text; (next = bytes_find(next, (size_t)(end - next), "kind"));) {
        const char *key = next;
        char name[NAME_MAX_LENGTH + 1] = "";
        for (next += strlen("kind"); next < end && ascii_among(*next, "\"':= ");)
            next++;
        for (size_t i = 0; i < NAME_MAX_LENGTH && next + i < end && ascii_letter(next[i]); i++)
            name[i] = next[i];
        if (wanted(name) && !(next = comment_end(text, key, end)))
            return true;
    }
    return false;
}

static bool is_routing_kind(const char *name)
{
    return kind_has(kind_find(name), TRAIT_ROUTE | TRAIT_LISTENERS);
}

static bool is_ingress(const char *name)
{
    return text_equal(name, kind_name(KIND_INGRESS));
}

static bool has_any(const char *text, size_t length, const char *const *words)
{
    while (*words && !text_has_outside_comments(text, length, *words))
        words++;
    return *words;
}

unsigned text_evidence(const char *text, size_t length)
{
    static const char *const versions[] = {GATEWAY_GROUP "/", EXPERIMENTAL_GROUP "/", NULL};
    /* Without the first letter, these also find withParentRefs of Jsonnet and the names of Go and C#. */
    static const char *const fields[] = {"arentRefs", "atewayClassName", "parent_refs", "gateway_class_name", NULL};
    bool gateway_api =
        has_any(text, length, fields) || (has_any(text, length, versions) && has_kind(text, length, is_routing_kind));
    bool ingress = has_kind(text, length, is_ingress) || text_has_outside_comments(text, length, "kubernetes_ingress");
    if ((!gateway_api && !ingress) || bytes_find(text, length, "openAPIV3Schema"))
        return 0;
    return (gateway_api ? EVIDENCE_GATEWAY_API : 0U) | (ingress ? EVIDENCE_INGRESS : 0U);
}

unsigned node_evidence(const struct node *node)
{
    if (!node)
        return 0;
    if (node_is_scalar(node))
        return text_evidence(node->text, node->count);
    const char *kind = node_get_text(node, "kind");
    unsigned evidence = kind && is_ingress(kind) ? EVIDENCE_INGRESS : 0;
    for (size_t i = 0; i < node_children(node); i++)
        evidence |= node_evidence(&node->items[i]);
    return evidence;
}
