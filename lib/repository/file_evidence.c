#include "repository/file_evidence.h"

#include "base/text_stream.h"
#include "repository/hidden_objects.h"
#include "repository/parsed_file.h"
#include "yaml/evidence.h"

/* A large file is searched in pieces that overlap, so that an apiVersion and its kind are in one of them. */
enum { PIECE = 1 << 20, OVERLAP = 4096 };

/* Calls `search` for each piece, with the number of lines before it. Closes the stream. */
static void search_file(struct stream stream,
                        void (*search)(void *context, const char *text, size_t length, uint32_t lines), void *context)
{
    struct buffer text = {0};
    uint32_t lines = 0;
    for (bool more = !stream.error; more;) {
        while (!stream.ended && text.length < PIECE)
            stream_read(&stream, &text);
        search(context, buffer_text(&text), text.length, lines);
        more = !stream.ended;
        if (more) {
            lines += bytes_count_lines(text.data, text.length - OVERLAP);
            memmove(text.data, text.data + text.length - OVERLAP, OVERLAP);
            text.length = OVERLAP;
        }
    }
    stream_close(&stream);
    buffer_free(&text);
}

static void add_evidence(void *context, const char *text, size_t length, uint32_t lines)
{
    struct file_entry *file = context;
    file->evidence |= text_evidence(text, length);
    if (file->evidence && !file->evidence_line) {
        const char *found = bytes_find(text, length, GATEWAY_GROUP "/");
        found = found ? found : bytes_find(text, length, "arentRefs");
        file->evidence_line = lines + 1 + (found ? bytes_count_lines(text, (size_t)(found - text)) : 0);
    }
}

static void find_object(void *context, const char *text, size_t length, uint32_t lines)
{
    (void)lines;
    *(bool *)context |= hidden_object_likely(&(struct document){text, length});
}

bool file_has_object(const struct overlay *overlay, const char *path)
{
    bool found = false;
    struct stream stream;
    overlay_open_path(overlay, &stream, path);
    search_file(stream, find_object, &found);
    return found;
}

unsigned entry_evidence(struct file_tree *tree, struct file_entry *entry)
{
    if (entry->searched)
        return entry->evidence;
    entry->searched = true;
    if (entry->type == ENTRY_FILE) {
        struct stream stream;
        overlay_open(tree->overlay, &stream, entry->contents ? entry->contents->real : entry->real);
        search_file(stream, add_evidence, entry);
    }
    if (entry->type == ENTRY_FOLDER)
        entry_list(tree, entry);
    for (size_t i = 0; i < entry->children.count; i++)
        entry->evidence |= entry_evidence(tree, entry->children.items[i]);
    return entry->evidence;
}
