#include "base/variable_syntax.h"

#include "base/text.h"

enum { TOKENS_MAX = 512 };

size_t variable_name_length(const char *text)
{
    size_t length = 0;
    while (text[length] == '_' || (length ? ascii_alphanumeric(text[length]) : ascii_letter(*text)))
        length++;
    return length;
}

static size_t braced_length(const char *text)
{
    size_t depth = 0;
    for (size_t i = 0; text[i] && i < VARIABLE_MAX; i++) {
        depth += text[i] == '{';
        if (text[i] == '}' && --depth == 0)
            return i + 1;
    }
    return 0;
}

size_t variable_length(const char *text)
{
    if (text[0] == '{')
        return text[1] == '{' ? braced_length(text) : 0;
    if (text[0] != '$')
        return 0;
    if (text[1] == '{')
        return variable_name_length(text + 2 + (text[2] == '#')) ? braced_length(text) : 0;
    size_t name = variable_name_length(text + 1 + (text[1] == '('));
    if (text[1] == '(')
        return name && text[2 + name] == ')' ? name + 3 : 0;
    return ascii_upper(text[1]) ? name + 1 : 0;
}

size_t template_action(const char *text, char action[VARIABLE_MAX])
{
    size_t length = *text == '{' ? variable_length(text) : 0, start = 0, end = length;
    while (start < end && ascii_among(text[start], "{- "))
        start++;
    while (start < end && ascii_among(text[end - 1], "}- "))
        end--;
    memcpy(action, text + start, end - start);
    action[end - start] = '\0';
    return length;
}

const char *variable_find(const char *text)
{
    for (; text && (text = strpbrk(text, "${")); text++)
        if (variable_length(text))
            return text;
    return NULL;
}

const char *variable_name(struct arena *arena, const char *text)
{
    if (*text == '{')
        return arena_text(arena, text, variable_length(text));
    text += strspn(text, "${(#");
    return arena_text(arena, text, variable_name_length(text));
}

/* A text split into tokens: single characters and whole variables. Those from `first` up to `end` are in use. */
struct tokens {
    const char *starts[TOKENS_MAX + 1];
    size_t first, end;
};

static bool tokens_read(struct tokens *tokens, const char *text)
{
    tokens->first = tokens->end = 0;
    for (; *text && tokens->end < TOKENS_MAX; text += variable_length(text) ? variable_length(text) : 1)
        tokens->starts[tokens->end++] = text;
    tokens->starts[tokens->end] = text;
    return !*text;
}

static size_t token_length(const struct tokens *tokens, size_t index)
{
    return (size_t)(tokens->starts[index + 1] - tokens->starts[index]);
}

static bool tokens_same(const struct tokens *a, size_t i, const struct tokens *b, size_t j)
{
    return token_length(a, i) == token_length(b, j) && memcmp(a->starts[i], b->starts[j], token_length(a, i)) == 0;
}

static bool token_is_free(const struct tokens *tokens, size_t index, bool wildcards)
{
    return token_length(tokens, index) > 1 || (wildcards && !index && *tokens->starts[0] == '*');
}

static bool may_be_empty(const struct tokens *tokens)
{
    for (size_t i = tokens->first; i < tokens->end; i++)
        if (token_length(tokens, i) == 1)
            return false;
    return true;
}

/* Strips the common prefix and suffix. The rest can be equal unless both start, or both end, with a literal. */
static bool may_meet(const char *left, const char *right, bool wildcards)
{
    struct tokens a, b;
    if (!tokens_read(&a, left) || !tokens_read(&b, right))
        return true;
    for (; a.end && b.end && tokens_same(&a, a.end - 1, &b, b.end - 1); b.end--)
        a.end--;
    bool wild = wildcards && (*left == '*' || *right == '*');
    for (; !wild && a.first < a.end && b.first < b.end && tokens_same(&a, a.first, &b, b.first); b.first++)
        a.first++;
    if (a.first == a.end || b.first == b.end)
        return may_be_empty(&a) && may_be_empty(&b);
    return (token_is_free(&a, a.end - 1, wildcards) || token_is_free(&b, b.end - 1, wildcards)) &&
           (token_is_free(&a, a.first, wildcards) || token_is_free(&b, b.first, wildcards));
}

bool variables_may_equal(const char *a, const char *b)
{
    return variable_find(a) || variable_find(b) ? may_meet(a, b, false) : text_equal(a, b);
}

bool variables_may_intersect(const char *a, const char *b)
{
    return may_meet(a, b, true);
}
