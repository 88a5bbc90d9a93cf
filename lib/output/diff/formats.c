#include "output/diff/formats.h"

#include "name/url_credentials.h"

const char *const side_names[SIDES] = {"old", "new"};

diagnostic_vector warnings_to_show(const struct diff *diff, struct arena *arena)
{
    diagnostic_vector warnings = {0};
    struct map reasons = {0};
    for (size_t i = 0; diff->warnings.count && i < diff->changes.count; i++)
        if (diff->changes.items[i].uncertainty)
            *map_slot(&reasons, diff->changes.items[i].uncertainty) = &reasons;
    for (size_t i = 0; i < diff->warnings.count; i++) {
        struct diagnostic warning = diagnostic_hide_credentials(arena, diff->warnings.items[i]);
        if (!map_get(&reasons, warning.message))
            ARENA_PUSH(arena, &warnings, warning);
    }
    map_free(&reasons);
    return warnings;
}

const char *warning_message(const struct diagnostic *warning, struct arena *arena)
{
    const char *text =
        warning->outcome ? ARENA_JOIN(arena, warning->message, "; ", warning->outcome) : warning->message;
    return warning->fix ? ARENA_JOIN(arena, text, "; ", warning->fix) : text;
}

/* A line break in place of a single space is read as that space, within a scalar too, if the next line is indented. */
static bool can_break(const char *space)
{
    return *space == ' ' && space[-1] != ' ' && space[-1] != '\\' && !strchr(" \n#", space[1]);
}

const char *yaml_wrap(const char *yaml, size_t width, struct arena *arena)
{
    struct buffer text = {0};
    for (size_t length = 0; *yaml; yaml += length + (yaml[length] != '\0')) {
        length = strcspn(yaml, "\n");
        size_t indent = strspn(yaml, " -"), column = 0;
        bool is_comment = yaml[indent] == '#';
        for (size_t start = 0, end = indent; start < length; start = end) {
            for (end += end < length; end < length && !can_break(yaml + end);)
                end++;
            if (start && column + text_width(yaml + start, end - start) > width) {
                buffer_format(&text, "\n%*s%s", (int)indent, "", is_comment ? "#" : " ");
                column = indent + 1;
            }
            buffer_append(&text, yaml + start, end - start);
            column += text_width(yaml + start, end - start);
        }
        buffer_add_byte(&text, '\n');
    }
    return buffer_finish(&text, arena);
}

bool fix_is_new(struct map *shown_fixes, const struct change *change, struct arena *arena)
{
    void **slot = change->fix ? map_slot(shown_fixes, arena_format(arena, "%zu\n%s\n%s", change->cause->number,
                                                                   change->fix, change->yaml ? change->yaml : ""))
                              : NULL;
    if (!slot || *slot)
        return false;
    *slot = shown_fixes;
    return true;
}

const struct diff_format diff_formats[] = {
    {"table", diff_write_table},     {"tsv", diff_write_tsv},           {"json", diff_write_json},
    {"text", diff_write_text},       {"markdown", diff_write_markdown}, {"github", diff_write_github},
    {"queries", diff_write_queries}, {"accept", diff_write_accept},     {0},
};
