/* Memory that is freed all at once. A zeroed arena is empty; one thread uses it at a time. */
#ifndef GWHOST_BASE_ARENA_H
#define GWHOST_BASE_ARENA_H

#include "base/memory.h"

#include <stdarg.h>
#include <string.h>

struct arena {
    struct arena_block *blocks;
    struct arena_adoption *adopted;
    char *next;
    size_t left;
};

#define ARENA_NEW(arena, type, count) ((type *)arena_allocate(arena, count, sizeof(type)))

/* One `type` in the arena, with the rest as its initialiser. */
#define ARENA_MAKE(arena, type, ...) ((type *)arena_duplicate(arena, &(type){__VA_ARGS__}, sizeof(type)))

/* Zeroed, and aligned for pointers and 64-bit integers. */
__attribute__((returns_nonnull)) void *arena_allocate(struct arena *arena, size_t count, size_t size);
__attribute__((returns_nonnull)) void *arena_duplicate(struct arena *arena, const void *memory, size_t size);

/* Starts a block with room for `needed` bytes. */
void arena_grow(struct arena *arena, size_t needed);

/* Neither zeroed nor aligned. Text is taken from the far end of a block, so that it costs no padding. */
static inline char *arena_bytes(struct arena *arena, size_t size)
{
    if (arena->left < size)
        arena_grow(arena, size);
    arena->left -= size;
    return arena->next + arena->left;
}

/* Strings end in NUL. arena_string passes NULL through. */
static inline char *arena_text(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_bytes(arena, length + 1);
    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}
char *arena_string(struct arena *arena, const char *text);
PRINTF_LIKE(2, 3) char *arena_format(struct arena *arena, const char *format, ...);
PRINTF_LIKE(2, 0) char *arena_format_list(struct arena *arena, const char *format, va_list arguments);

/* Concatenates strings, at a tenth of the cost of arena_format. */
#define ARENA_JOIN(arena, ...) arena_join(arena, (const char *const[]){__VA_ARGS__, NULL})
char *arena_join(struct arena *arena, const char *const *texts);

/* Takes ownership of memory from malloc, such as the items of a finished vector. */
void arena_adopt(struct arena *arena, void *memory);

/* Moves all of `from` into `into`; pointers stay valid. */
void arena_merge(struct arena *into, struct arena *from);

/* Frees what was allocated since `earlier` was copied from the arena. Nothing may be adopted or merged between. */
void arena_rewind(struct arena *arena, const struct arena *earlier);

/* Frees the contents but keeps one block for the next use. */
void arena_reset(struct arena *arena);
void arena_free(struct arena *arena);

#endif
