#include "base/position.h"

#include "base/text.h"
#include "base/vector.h"

int position_compare(struct position a, struct position b)
{
    int order = text_compare(a.origin ? a.origin->file : NULL, b.origin ? b.origin->file : NULL);
    if (!order)
        order = COMPARE(a.mark.line, b.mark.line);
    return order ? order : COMPARE(a.mark.column, b.mark.column);
}

const char *position_line(struct position position, size_t *length)
{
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
