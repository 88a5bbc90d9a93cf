#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void memory_exhausted(void)
{
    fputs("gwhost: error: out of memory; give it more, or less input at a time\n", stderr);
    fflush(stderr);
    _Exit(2); /* not exit(): buffered output would be half an answer */
}

void *memory_zeroed(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        memory_exhausted();
    return memory;
}

void *memory_resize(void *memory, size_t count, size_t size)
{
    if (count > SIZE_MAX / size)
        memory_exhausted();
    memory = realloc(memory, count ? count * size : 1);
    if (!memory)
        memory_exhausted();
    return memory;
}
