#include "manifest/controller_flags.h"

#include "base/text.h"

static const char *text_of(const struct node *node)
{
    return node && node_is_scalar(node) && node->type != NODE_NULL ? node->text : NULL;
}

/* The name ends at a space too, so that a value that was joined to it by mistake is never shown. */
static struct flag flag_from_word(struct arena *arena, const char *word, struct mark mark)
{
    const char *name = word + strspn(word, "-");
    size_t length = strcspn(name, "= \t\r\n");
    if (name[length] && name[length] != '=')
        return (struct flag){"", word, "an argument with a space", mark};
    const char *own = arena_text(arena, name, length);
    return (struct flag){own, name[length] ? name + length + 1 : NULL, ARENA_JOIN(arena, "--", own), mark};
}

static void add_words(flag_vector *flags, struct arena *arena, const struct node *list)
{
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *node = &list->items[i];
        const char *word = text_of(node), *next = i + 1 < list->count ? text_of(node + 1) : NULL;
        if (!word || text_equal(word, "--") || text_equal(word, "-c"))
            continue;
        if (*word == '-') {
            struct flag flag = flag_from_word(arena, word, node->mark);
            if (!flag.value && next && *next != '-') {
                flag.value = next;
                i++;
            }
            ARENA_PUSH(arena, flags, flag);
        } else if (strchr(word, ' ') || *word == '$') {
            ARENA_PUSH(arena, flags, (struct flag){"", word, "a shell command or variable", node->mark});
        }
    }
}

void flags_add(flag_vector *flags, struct arena *arena, const struct node *arguments)
{
    add_words(flags, arena, arguments);
    for (size_t i = 0; i < node_pairs(arguments); i++) {
        const struct node *key = node_key(arguments, i), *value = key + 1;
        if (!text_of(key))
            continue;
        struct flag flag = flag_from_word(arena, key->text, key->mark);
        flag.source = value;
        flag.value = text_of(value) && value->count ? value->text : flag.value;
        for (size_t j = 0; j < node_length(value); j++) {
            flag.source = &value->items[j];
            flag.value = text_of(flag.source);
            ARENA_PUSH(arena, flags, flag);
        }
        if (value->type != NODE_SEQUENCE)
            ARENA_PUSH(arena, flags, flag);
    }
}

flag_vector flags_of_container(struct arena *arena, const struct node *container)
{
    flag_vector flags = {0};
    add_words(&flags, arena, node_get(container, "command"));
    add_words(&flags, arena, node_get(container, "args"));
    return flags;
}

void flags_add_environment(flag_vector *flags, struct arena *arena, const struct node *variables, const char *prefix,
                           char separator)
{
    for (size_t i = 0; i < node_length(variables); i++) {
        const struct node *variable = &variables->items[i];
        const char *written = node_get_text(variable, "name");
        if (!written || !text_starts(written, prefix))
            continue;
        char *name = text_lower(arena_string(arena, written + strlen(prefix)));
        for (char *next = name; (next = strchr(next, '_')); next++)
            *next = separator;
        ARENA_PUSH(arena, flags,
                   (struct flag){name, node_get_text(variable, "value"), arena_string(arena, written), variable->mark,
                                 variable});
    }
}

void flags_add_chart_values(flag_vector *flags, struct arena *arena, const struct node *values,
                            const struct chart_flag *rows)
{
    for (const struct chart_flag *row = rows; row->path; row++) {
        const struct node *value = node_at(values, row->path);
        if (value && value->count && (value->type != NODE_BOOLEAN || node_true(value)))
            ARENA_PUSH(arena, flags, (struct flag){row->name, text_of(value), row->path, value->mark, value});
    }
}
