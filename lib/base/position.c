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
    while (use && (use->line != position.mark.line || use->undefined_fix))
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

const char *position_line(struct position position, size_t *length)
{
    position = position_resolve(position);
    if (!position.origin || !position.origin->text || position.mark.line < position.origin->first_line)
        return NULL;
    const char *line = position.origin->text;
    for (uint32_t number = position.origin->first_line; number < position.mark.line; number++) {
        line = strchr(line, '\n');
        if (!line)
            return NULL;
        line++;
    }
    if (text_starts(line, UTF8_BOM))
        line += strlen(UTF8_BOM);
    *length = strcspn(line, "\n");
    return line;
}
