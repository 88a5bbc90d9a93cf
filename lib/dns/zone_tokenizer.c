#include "dns/zone_tokenizer.h"

#include "base/text.h"

enum { ENTRY_MAX = 60000 };

const char *zone_entry_next(struct zone_entry *entry, const char **text, uint32_t *line)
{
    size_t open = 0;
    bool quoted = false;
    const char *next = *text;
    entry->text.length = entry->comment.length = 0;
    for (; *next && (*next != '\n' || (open && !quoted)); next++) {
        if (*next == '\\' && next[1] && next[1] != '\n') {
            buffer_append(&entry->text, next++, 2);
        } else if (!quoted && *next == ';') {
            size_t length = strcspn(next, "\n");
            buffer_append(&entry->comment, next, length);
            next += length - 1;
        } else if (!quoted && ascii_among(*next, "()\n")) {
            if (*next == ')' && !open--)
                return "this ) closes nothing";
            open += *next == '(';
            *line += *next == '\n';
            buffer_add_byte(&entry->text, ' ');
        } else {
            quoted ^= *next == '"';
            buffer_add_byte(&entry->text, *next);
        }
    }
    *line += *next == '\n';
    *text = next + (*next == '\n');
    while (entry->text.length && ascii_space(entry->text.data[entry->text.length - 1]))
        entry->text.length--;
    if (open)
        return quoted ? "a quote is not closed on its line" : "a ( is never closed";
    return entry->text.length > ENTRY_MAX ? "this record is longer than the limit of 60,000 characters" : NULL;
}
