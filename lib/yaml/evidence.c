#include "yaml/evidence.h"

#include "base/text.h"
#include "kind/kind.h"

static bool in_comment(const char *text, const char *at)
{
    const char *line = at;
    while (line > text && line[-1] != '\n')
        line--;
    while (line < at && ascii_among(*line, " \t{-"))
        line++;
    return *line == '#' || (line[0] == '/' && ascii_among(line[1], "/*"));
}

static bool has_word(const char *text, size_t length, const char *word)
{
    const char *end = text + length;
    for (const char *next = text; next && (next = bytes_find(next, (size_t)(end - next), word));) {
        if (!in_comment(text, next))
            return true;
        next = memchr(next, '\n', (size_t)(end - next));
    }
    return false;
}

/* Whether "kind" is followed by the name, with only the punctuation of some language between them. */
static bool has_kind(const char *text, size_t length, bool (*wanted)(const char *name))
{
    enum { NAME_MAX_LENGTH = 24 };
    const char *end = text + length;
    for (const char *next = text; next && (next = bytes_find(next, (size_t)(end - next), "kind"));) {
        const char *key = next;
        char name[NAME_MAX_LENGTH + 1] = "";
        for (next += strlen("kind"); next < end && ascii_among(*next, "\"':= ");)
            next++;
        for (size_t i = 0; i < NAME_MAX_LENGTH && next + i < end && ascii_letter(next[i]); i++)
            name[i] = next[i];
        if (wanted(name) && !in_comment(text, key))
            return true;
        next = wanted(name) ? memchr(next, '\n', (size_t)(end - next)) : next;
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

unsigned text_evidence(const char *text, size_t length)
{
    bool versioned = has_word(text, length, GATEWAY_GROUP "/") || has_word(text, length, EXPERIMENTAL_GROUP "/");
    bool gateway_api = (versioned && has_kind(text, length, is_routing_kind)) || has_word(text, length, "parentRefs") ||
                       has_word(text, length, "gatewayClassName");
    bool ingress = has_kind(text, length, is_ingress) || has_word(text, length, "kubernetes_ingress");
    return (gateway_api ? EVIDENCE_GATEWAY_API : 0U) | (ingress ? EVIDENCE_INGRESS : 0U);
}

unsigned node_evidence(const struct node *node)
{
    if (node && node_is_scalar(node))
        return text_evidence(node->text, node->count);
    const char *kind = node_get_text(node, "kind");
    unsigned evidence = kind && is_ingress(kind) ? EVIDENCE_INGRESS : 0;
    for (size_t i = 0; i < node_children(node); i++)
        evidence |= node_evidence(&node->items[i]);
    return evidence;
}
