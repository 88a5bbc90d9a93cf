/* Workflow commands of GitHub Actions. */
#ifndef GWHOST_OUTPUT_GITHUB_H
#define GWHOST_OUTPUT_GITHUB_H

#include "base/diagnostic.h"
#include "output/writer.h"

/* One annotation. The position is resolved, and may have no origin. The title is not users' text. */
void github_annotate(struct writer *writer, struct arena *arena, enum level level, struct position position,
                     const char *title, const char *message);

#endif
