/* Typed arrays that grow. A zeroed vector is empty. Its owner frees `items`, or gives them to an arena. */
#ifndef GWHOST_BASE_VECTOR_H
#define GWHOST_BASE_VECTOR_H

#include "base/arena.h"

#include <stdbool.h>

#define VECTOR(type)     \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }

#define VECTOR_PUSH(vector, ...)                                                                          \
    do {                                                                                                  \
        if ((vector)->count == (vector)->capacity)                                                        \
            (vector)->items = vector_grow((vector)->items, &(vector)->capacity, sizeof *(vector)->items); \
        (vector)->items[(vector)->count] = (__VA_ARGS__);                                                 \
        (vector)->count++;                                                                                \
    } while (0)

/* Makes room for `wanted` items in all, to avoid copying a large vector as it grows. */
#define VECTOR_RESERVE(vector, wanted) \
    ((vector)->items = vector_reserve((vector)->items, &(vector)->capacity, wanted, sizeof *(vector)->items))

/* VECTOR_PUSH for a vector that lives in an arena, and so is never freed. */
#define ARENA_PUSH(arena, vector, ...)                                                                              \
    do {                                                                                                            \
        if ((vector)->count == (vector)->capacity)                                                                  \
            (vector)->items = vector_grow_in(arena, (vector)->items, &(vector)->capacity, sizeof *(vector)->items); \
        (vector)->items[(vector)->count] = (__VA_ARGS__);                                                           \
        (vector)->count++;                                                                                          \
    } while (0)

/* Keeps, in order, the items for which the condition holds. It is evaluated once for each, with `index` as its index.
 */
#define VECTOR_KEEP(vector, index, ...)                            \
    do {                                                           \
        size_t kept_ = 0;                                          \
        for (size_t index = 0; index < (vector)->count; index++)   \
            if (__VA_ARGS__)                                       \
                (vector)->items[kept_++] = (vector)->items[index]; \
        (vector)->count = kept_;                                   \
    } while (0)

#define VECTOR_SORT(vector, compare) array_sort((vector)->items, (vector)->count, sizeof *(vector)->items, compare)

/* Sorts, and keeps one of each run of equal items. */
#define VECTOR_SORT_UNIQUE(vector, compare) \
    ((vector)->count =                      \
         !(vector)->count ? 0 : array_sort_unique((vector)->items, (vector)->count, sizeof *(vector)->items, compare))

/* Moves the items of a finished vector to an arena, at their exact size. It must not grow or be freed afterwards. */
#define VECTOR_FINISH(vector, arena) \
    ((vector)->items = vector_finish((vector)->items, (vector)->count * sizeof *(vector)->items, arena))

/* Three-way comparison of two numbers. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

typedef int (*array_order)(const void *, const void *);
typedef VECTOR(const char *) string_vector;

__attribute__((returns_nonnull)) void *vector_grow(void *items, size_t *capacity, size_t size);
void *vector_reserve(void *items, size_t *capacity, size_t wanted, size_t size);
__attribute__((returns_nonnull)) void *vector_grow_in(struct arena *arena, const void *items, size_t *capacity,
                                                      size_t size);

__attribute__((returns_nonnull)) void *vector_finish(void *items, size_t size, struct arena *arena);

/* qsort that accepts a null array of no items. */
void array_sort(void *items, size_t count, size_t size, array_order compare);
size_t array_sort_unique(void *items, size_t count, size_t size, array_order compare);

/* The array_order of `const char *` items. */
int string_order(const void *a, const void *b);

/* The index of the text plus 1, or 0 if it is not there. With `sorted`, the search is binary. */
size_t strings_find(const string_vector *strings, const char *text, bool sorted);

#endif
