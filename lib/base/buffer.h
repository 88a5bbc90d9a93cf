/* A string that grows. A zeroed buffer is empty. */
#ifndef GWHOST_BASE_BUFFER_H
#define GWHOST_BASE_BUFFER_H

#include "base/arena.h"

struct buffer {
    char *data;
    size_t length;
    size_t capacity;
};

void buffer_grow(struct buffer *buffer, size_t extra);

/* Makes room for `extra` more bytes and a NUL; returns where they go. */
static inline char *buffer_reserve(struct buffer *buffer, size_t extra)
{
    if (!buffer->data || buffer->length + extra >= buffer->capacity)
        buffer_grow(buffer, extra);
    return buffer->data + buffer->length;
}

static inline void buffer_add_byte(struct buffer *buffer, char byte)
{
    *buffer_reserve(buffer, 1) = byte;
    buffer->length++;
}

void buffer_append(struct buffer *buffer, const char *text, size_t length);
void buffer_add(struct buffer *buffer, const char *text);
void buffer_add_number(struct buffer *buffer, unsigned long number);
PRINTF_LIKE(2, 3) void buffer_format(struct buffer *buffer, const char *format, ...);

/* Adds `text`, after `separator` unless the buffer is empty. */
void buffer_join(struct buffer *buffer, const char *separator, const char *text);

/* Adds item number `index` of a list with commas. Only the first `limit` items are shown, and then "...". */
void buffer_join_first(struct buffer *buffer, size_t index, size_t limit, const char *text);

/* The contents with a NUL, valid until the next change. */
const char *buffer_text(struct buffer *buffer);

/* Moves the contents to the arena and frees the buffer. */
char *buffer_finish(struct buffer *buffer, struct arena *arena);
void buffer_free(struct buffer *buffer);

#endif
