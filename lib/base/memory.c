#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

void memory_exhausted(void)
{
    fputs("gwhost: error: out of memory; give it more, or less input at a time\n", stderr);
    fflush(stderr);
    _Exit(2); /* not exit(): buffered output would be half an answer */
}

/* Where the system has huge pages, one fault for each does what 512 would. */
static void *prefer_huge_pages(char *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    size_t before = -(uintptr_t)memory % HUGE_PAGE;
    if (size >= before + HUGE_PAGE)
        madvise(memory + before, (size - before) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return memory;
}

void *memory_map_page(void)
{
    char *memory = mmap(NULL, 2 * HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        memory_exhausted();
    size_t before = -(uintptr_t)memory % HUGE_PAGE;
    if (before)
        munmap(memory, before);
    munmap(memory + before + HUGE_PAGE, HUGE_PAGE - before);
    return prefer_huge_pages(memory + before, HUGE_PAGE);
}

void memory_unmap_page(void *page)
{
    munmap(page, HUGE_PAGE);
}

void *memory_zeroed(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        memory_exhausted();
    return prefer_huge_pages(memory, count * size);
}

void *memory_resize(void *memory, size_t count, size_t size)
{
    if (count > SIZE_MAX / size)
        memory_exhausted();
    bool fresh = !memory; /* advice on a block that is growing would keep it from being moved whole */
    memory = realloc(memory, count ? count * size : 1);
    if (!memory)
        memory_exhausted();
    return fresh ? prefer_huge_pages(memory, count * size) : memory;
}
