#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define LARGE_MIN (HUGE_PAGE / 4 * 3)
#define COPIED_MAX (HUGE_PAGE * 16)

void memory_exhausted(void)
{
    fputs("gwhost: error: out of memory; give it more, or less input at a time\n", stderr);
    fflush(stderr);
    _Exit(2); /* not exit(): buffered output would be half an answer */
}

/* With huge pages, one page fault does the work of 512. */
static void *prefer_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    madvise(memory, size, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return memory;
}

/* Huge pages must be aligned. A last one is used only if the block nearly fills it. */
static void *allocate_large(size_t size)
{
    size_t huge = (size + HUGE_PAGE - LARGE_MIN) / HUGE_PAGE * HUGE_PAGE;
    void *memory = NULL;
    if (posix_memalign(&memory, HUGE_PAGE, huge > size ? huge : size) != 0)
        memory_exhausted();
    return prefer_huge_pages(memory, huge);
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
    size_t total = memory_total(count, size);
    void *memory = total < LARGE_MIN ? calloc(1, total ? total : 1) : memset(allocate_large(total), 0, total);
    if (!memory)
        memory_exhausted();
    return memory;
}

void *memory_resize(void *memory, size_t count, size_t size)
{
    size_t total = memory_total(count, size);
    memory = memory || total < LARGE_MIN ? realloc(memory, total ? total : 1) : allocate_large(total);
    if (!memory)
        memory_exhausted();
    return memory;
}

/* realloc would copy a large block to small pages. Only a very large one is sure to be moved without a copy. */
void *memory_grow(void *memory, size_t used, size_t count, size_t size)
{
    size_t total = memory_total(count, size);
    if (!memory || total < LARGE_MIN || total > COPIED_MAX)
        return memory_resize(memory, count, size);
    void *grown = memcpy(allocate_large(total), memory, used * size);
    free(memory);
    return grown;
}
