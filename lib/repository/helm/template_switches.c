#include "repository/helm/template_switches.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/helm/route_shapes.h"

#define SPACES " \t\r\n"

/* Blocks are counted from 1, from the outside. A field is 0 if there is no such block. */
struct blocks {
    size_t depth;
    size_t off;     /* the outermost that is switched off */
    size_t rebound; /* the outermost in which the dot is not the top */
    size_t defined; /* the outermost in which $ is not either */
};

/* `word` is such as .Values.route.enabled or (.Values.route).enabled, and is overwritten. */
static bool is_false_value(char *word, const struct blocks *blocks, const struct node *values)
{
    char *kept = word;
    for (const char *next = word; *next; next++)
        if (*next != '(' && *next != ')')
            *kept++ = *next;
    *kept = '\0';
    if (*word == '$' ? blocks->defined : blocks->rebound)
        return false;
    word += *word == '$';
    if (!text_starts(word, ".Values."))
        return false;
    char *path = word + strlen(".Values.");
    for (const char *key; values && !node_is_scalar(values) && (key = strsep(&path, "."));)
        values = node_get(values, key);
    return !value_is_true(values);
}

/* Only the operands of `and` itself count, not those of a call in parentheses. */
static bool is_false(char *condition, const struct blocks *blocks, const struct node *values)
{
    if (strpbrk(condition, "|="))
        return false;
    if (!strpbrk(condition, SPACES))
        return is_false_value(condition, blocks, values);
    if (!text_equal(strsep(&condition, SPACES), "and"))
        return false;
    long open = 0;
    for (char *word; (word = strsep(&condition, SPACES));) {
        long before = open;
        for (const char *next = word; *next; next++)
            open += (*next == '(') - (*next == ')');
        if (!before && !open && is_false_value(word, blocks, values))
            return true;
    }
    return false;
}

static void leave_branch(struct blocks *blocks)
{
    blocks->off = blocks->off == blocks->depth ? 0 : blocks->off;
}

/* False if there is no block to end. */
static bool take_action(struct blocks *blocks, char *action, const struct node *values)
{
    size_t length = variable_name_length(action);
    char keyword[sizeof "define"] = "", *rest = action + length + strspn(action + length, SPACES);
    if (length < sizeof keyword)
        memcpy(keyword, action, length);
    if (list_has("if, with, range, define, block", keyword)) {
        bool defines = list_has("define, block", keyword), off = !defines && is_false(rest, blocks, values);
        blocks->depth++;
        blocks->off = !blocks->off && off ? blocks->depth : blocks->off;
        blocks->rebound = !blocks->rebound && !text_equal(keyword, "if") ? blocks->depth : blocks->rebound;
        blocks->defined = !blocks->defined && defines ? blocks->depth : blocks->defined;
    } else if (text_equal(keyword, "else")) {
        leave_branch(blocks);
        blocks->rebound = !blocks->rebound && text_starts(rest, "with") ? blocks->depth : blocks->rebound;
    } else if (text_equal(keyword, "end")) {
        if (!blocks->depth)
            return false;
        leave_branch(blocks);
        blocks->rebound = blocks->rebound == blocks->depth ? 0 : blocks->rebound;
        blocks->defined = blocks->defined == blocks->depth ? 0 : blocks->defined;
        blocks->depth--;
    }
    return true;
}

void template_add_active_text(struct buffer *active, const char *text, const struct node *values)
{
    struct blocks blocks = {0};
    struct buffer action = {0};
    const char *next = text;
    size_t start = active->length;
    bool understood = true;
    for (const char *open; understood && (open = strstr(next, "{{"));) {
        const char *inner = open + 2 + strspn(open + 2, "-" SPACES);
        bool comment = text_starts(inner, "/*"), was_off = blocks.off;
        const char *close = comment ? strstr(inner, "*/") : inner;
        close = close ? strstr(close, "}}") : NULL;
        understood = close != NULL;
        if (!understood)
            break;
        size_t length = (size_t)(close - inner);
        while (length && ascii_among(inner[length - 1], "-" SPACES))
            length--;
        action.length = 0;
        buffer_append(&action, inner, length);
        buffer_add_byte(&action, '\0');
        understood = take_action(&blocks, action.data, values);
        if (!was_off)
            buffer_append(active, next, (size_t)((comment || blocks.off ? open : close + 2) - next));
        next = close + 2;
    }
    understood &= !blocks.depth;
    active->length = understood ? active->length : start;
    buffer_add(active, understood ? next : text);
    buffer_free(&action);
}
