/* A string that grows. A zeroed buffer is empty. */
#ifndef GWHOST_BASE_BUFFER_H
#define GWHOST_BASE_BUFFER_H

#include "base/arena.h"

struct buffer {
    char *data;
    size_t length;
    size_t capacity;
};

/* Makes room for `extra` more bytes and a NUL; returns where they go. */
char *buffer_reserve(struct buffer *buffer, size_t extra);
void buffer_append(struct buffer *buffer, const char *text, size_t length);
void buffer_add(struct buffer *buffer, const char *text);
void buffer_add_byte(struct buffer *buffer, char byte);
void buffer_add_number(struct buffer *buffer, unsigned long number);
PRINTF_LIKE(2, 3) void buffer_format(struct buffer *buffer, const char *format, ...);

/* Adds `text`, after `separator` unless the buffer is empty. */
void buffer_join(struct buffer *buffer, const char *separator, const char *text);

/* The contents with a NUL, valid until the next change. */
const char *buffer_text(struct buffer *buffer);

/* Moves the contents to the arena and frees the buffer. */
char *buffer_finish(struct buffer *buffer, struct arena *arena);
void buffer_free(struct buffer *buffer);

#endif
