#include "output/tree_lines.h"

void branch_start(struct branches *branches, unsigned depth, bool last)
{
    if (!depth)
        return;
    for (unsigned level = 1; level < depth; level++)
        fputs(branches->open >> level & 1 ? "│   " : "    ", branches->writer->stream);
    fputs(last ? "└── " : "├── ", branches->writer->stream);
    branches->open = (branches->open & ~(1U << depth)) | (unsigned)!last << depth;
}
