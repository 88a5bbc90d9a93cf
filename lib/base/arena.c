#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { ALIGNMENT = 8, FIRST_BLOCK = 16 << 10, SMALL_BLOCK_MAX = 512 << 10 };

struct arena_block {
    struct arena_block *next;
    size_t size;
    bool mapped;
    _Alignas(ALIGNMENT) char data[];
};

struct arena_adoption {
    struct arena_adoption *next;
    void *memory;
};

static void block_free(struct arena_block *block)
{
    if (block && block->mapped)
        memory_unmap_page(block);
    else
        free(block);
}

void arena_grow(struct arena *arena, size_t needed)
{
    size_t size = arena->blocks ? arena->blocks->size * 2 : FIRST_BLOCK;
    size_t max = HUGE_PAGE - sizeof(struct arena_block);
    bool mapped = (size > SMALL_BLOCK_MAX || needed > SMALL_BLOCK_MAX) && needed <= max;
    size = mapped ? max : size < needed || size > max ? needed : size;
    struct arena_block *block = mapped ? memory_map_page() : memory_resize(NULL, sizeof *block + size, 1);
    *block = (struct arena_block){arena->blocks, size, mapped};
    arena->blocks = block;
    arena->next = block->data;
    arena->left = size;
}

static inline char *take(struct arena *arena, size_t size)
{
    size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (!arena->next || arena->left < size)
        arena_grow(arena, size);
    char *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

void *arena_allocate(struct arena *arena, size_t count, size_t size)
{
    size_t total = memory_total(count, size);
    return memset(take(arena, total), 0, total);
}

void *arena_duplicate(struct arena *arena, const void *memory, size_t size)
{
    void *copy = take(arena, size);
    return size ? memcpy(copy, memory, size) : copy;
}

char *arena_string(struct arena *arena, const char *text)
{
    return text ? arena_text(arena, text, strlen(text)) : NULL;
}

char *arena_format_list(struct arena *arena, const char *format, va_list arguments)
{
    char small[512];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(small, sizeof small, format, again);
    va_end(again);
    if (length < 0)
        memory_exhausted();
    if ((size_t)length < sizeof small)
        return arena_text(arena, small, (size_t)length);
    char *text = arena_bytes(arena, (size_t)length + 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_format(struct arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_format_list(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_adopt(struct arena *arena, void *memory)
{
    if (!memory)
        return;
    arena->adopted = ARENA_MAKE(arena, struct arena_adoption, arena->adopted, memory);
}

void arena_merge(struct arena *into, struct arena *from)
{
    if (!into->blocks) {
        *into = *from;
        *from = (struct arena){0};
        return;
    }
    struct arena_block **block = &from->blocks;
    while (*block)
        block = &(*block)->next;
    *block = into->blocks->next; /* the block in use stays first */
    into->blocks->next = from->blocks;

    struct arena_adoption **adoption = &from->adopted;
    while (*adoption)
        adoption = &(*adoption)->next;
    *adoption = into->adopted;
    into->adopted = from->adopted;
    *from = (struct arena){0};
}

void arena_rewind(struct arena *arena, const struct arena *earlier)
{
    while (arena->blocks != earlier->blocks) {
        struct arena_block *block = arena->blocks;
        arena->blocks = block->next;
        block_free(block);
    }
    *arena = *earlier;
}

void arena_reset(struct arena *arena)
{
    for (; arena->adopted; arena->adopted = arena->adopted->next)
        free(arena->adopted->memory);
    struct arena_block *kept = arena->blocks;
    if (!kept)
        return;
    while (kept->next) {
        struct arena_block *block = kept->next;
        kept->next = block->next;
        block_free(block);
    }
    arena->next = kept->data;
    arena->left = kept->size;
}

void arena_free(struct arena *arena)
{
    arena_reset(arena);
    block_free(arena->blocks);
    *arena = (struct arena){0};
}

char *arena_join(struct arena *arena, const char *const *texts)
{
    size_t length = 0;
    for (size_t i = 0; texts[i]; i++)
        length += strlen(texts[i]);
    char *joined = arena_bytes(arena, length + 1), *end = joined;
    *end = '\0';
    for (; *texts; texts++)
        end = stpcpy(end, *texts);
    return joined;
}
