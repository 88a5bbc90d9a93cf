/* Allocation that cannot fail: when memory runs out, the program ends with status 2. */
#ifndef GWHOST_BASE_MEMORY_H
#define GWHOST_BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index, first) __attribute__((format(printf, format_index, first)))

/* Ends the program. Call it when an allocation in a library fails. */
_Noreturn void memory_exhausted(void);

/* `count` times `size`. Ends the program if that is too large to round up without overflow. */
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

/* Like memory_resize, for a block that holds `used` items and grows. */
__attribute__((returns_nonnull)) void *memory_grow(void *memory, size_t used, size_t count, size_t size);

#define HUGE_PAGE ((size_t)2 << 20)

/* Maps HUGE_PAGE bytes, aligned so that the system can use one huge page. */
__attribute__((returns_nonnull)) void *memory_map_page(void);
void memory_unmap_page(void *page);

#endif
