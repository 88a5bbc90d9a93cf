/* The lines that draw a tree. */
#ifndef GWHOST_OUTPUT_TREE_LINES_H
#define GWHOST_OUTPUT_TREE_LINES_H

#include "output/writer.h"

/* Zeroed but for `writer`, it is ready. */
struct branches {
    struct writer *writer;
    uint32_t open; /* a bit for each depth that has more to come */
};

/* Starts the line of a node. Depth 0 is a root; `last` is true for the last child of its parent. */
void branch_start(struct branches *branches, unsigned depth, bool last);

#endif
