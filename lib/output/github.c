#include "output/github.h"

#include "base/path.h"

/* `reserved` are the characters that the runner expects percent-encoded at this place. */
static void write_escaped(struct writer *writer, const char *text, const char *reserved)
{
    while (*text) {
        size_t length = strcspn(text, reserved);
        writer_bytes(writer, text, length);
        text += length;
        if (*text)
            fprintf(writer->stream, "%%%02X", (unsigned)*text++);
    }
}

void github_annotate(struct writer *writer, struct arena *arena, enum level level, struct position position,
                     const char *title, const char *message)
{
    writer_format(writer, "::%s ", level == LEVEL_NOTE ? "notice" : level_name(level));
    if (position.origin) {
        writer_format(writer, "file=");
        write_escaped(writer, path_relative(arena, position.origin->file), "%\r\n:,");
        if (position.mark.line)
            writer_format(writer, ",line=%u,col=%u", (unsigned)position.mark.line, (unsigned)position.mark.column);
        writer_format(writer, ",");
    }
    writer_format(writer, "title=%s::", title);
    write_escaped(writer, message, "%\r\n");
    writer_format(writer, "\n");
}
