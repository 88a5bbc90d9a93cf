#include "base/position.h"

#include "base/text.h"
#include "base/vector.h"

struct position position_resolve(struct position position)
{
    const struct source_map *source_map = position.origin ? position.origin->source_map : NULL;
    if (!source_map || !source_map->count)
        return position;
    size_t low = 0, high = source_map->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (source_map->file_ranges[middle].offset < position.mark.line)
            low = middle;
        else
            high = middle;
    }
    position.origin = source_map->file_ranges[low].file;
    position.mark.line -= position.mark.line ? source_map->file_ranges[low].offset : 0;
    return position;
}

const struct variable_use *position_variable(struct position position)
{
    const struct variable_use *use = position.origin ? position.origin->uses : NULL;
    while (use && (use->line != position.mark.line || use->undefined_fix || use->filler))
        use = use->next;
    return use;
}

int position_compare(struct position a, struct position b)
{
    a = position_resolve(a);
    b = position_resolve(b);
    int order = text_compare(a.origin ? a.origin->file : NULL, b.origin ? b.origin->file : NULL);
    order = order ? order : COMPARE(a.mark.line, b.mark.line);
    return order ? order : COMPARE(a.mark.column, b.mark.column);
}

static const char *line_of(const char *text, uint32_t index)
{
    for (; text && index; index--)
        text = (text = strchr(text, '\n')) ? text + 1 : NULL;
    return text && text_starts(text, UTF8_BOM) ? text + strlen(UTF8_BOM) : text;
}

const char *position_line(struct position position, size_t *length, bool *is_public)
{
    position = position_resolve(position);
    if (!position.origin || position.mark.line < position.origin->first_line)
        return NULL;
    uint32_t index = position.mark.line - position.origin->first_line;
    const char *line = line_of(position.origin->text, index), *public = line_of(position.origin->public_text, index);
    *length = line ? strcspn(line, "\n") : 0;
    *is_public = public && strcspn(public, "\n");
    return line;
}
