/* Allocation that cannot fail: when memory runs out, the program ends with status 2. */
#ifndef GWHOST_BASE_MEMORY_H
#define GWHOST_BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index, first) __attribute__((format(printf, format_index, first)))

/* For allocations that a library makes on our behalf. */
_Noreturn void memory_exhausted(void);

/* `count` times `size`, with room left for rounding it up. No memory has more. */
static inline size_t memory_total(size_t count, size_t size)
{
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total) || total > SIZE_MAX / 2)
        memory_exhausted();
    return total;
}

/* The caller frees both results with free(). */
__attribute__((returns_nonnull)) void *memory_zeroed(size_t count, size_t size);
__attribute__((returns_nonnull)) void *memory_resize(void *memory, size_t count, size_t size);

/* memory_resize to more than the `used` items that the block holds. */
__attribute__((returns_nonnull)) void *memory_grow(void *memory, size_t used, size_t count, size_t size);

#define HUGE_PAGE ((size_t)2 << 20)

/* HUGE_PAGE bytes, which the system can fill in one step. */
__attribute__((returns_nonnull)) void *memory_map_page(void);
void memory_unmap_page(void *page);

#endif
