#include "repository/file_evidence.h"

#include "base/text_stream.h"
#include "repository/parsed_file.h"
#include "yaml/evidence.h"

/* A large file is searched in pieces that overlap, so that an apiVersion and its kind are in one of them. */
enum { PIECE = 1 << 20, OVERLAP = 4096 };

static unsigned file_evidence(const char *path)
{
    struct stream stream;
    struct buffer text = {0};
    unsigned evidence = 0;
    for (bool more = stream_open(&stream, path); more;) {
        while (!stream.ended && text.length < PIECE)
            stream_read(&stream, &text);
        evidence |= text_evidence(buffer_text(&text), text.length);
        more = !stream.ended;
        if (more) {
            memmove(text.data, text.data + text.length - OVERLAP, OVERLAP);
            text.length = OVERLAP;
        }
    }
    stream_close(&stream);
    buffer_free(&text);
    return evidence;
}

unsigned entry_evidence(struct file_tree *tree, struct file_entry *entry)
{
    if (entry->searched)
        return entry->evidence;
    entry->searched = true;
    if (entry->type == ENTRY_FILE)
        entry->evidence = file_evidence(entry->contents ? entry->contents->real : entry->real);
    if (entry->type == ENTRY_FOLDER)
        entry_list(tree, entry);
    for (size_t i = 0; i < entry->children.count; i++)
        entry->evidence |= entry_evidence(tree, entry->children.items[i]);
    return entry->evidence;
}
