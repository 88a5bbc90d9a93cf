/* The source line that is shown with a finding, without what may be secret. */
#ifndef GWHOST_OUTPUT_LINT_EXCERPT_H
#define GWHOST_OUTPUT_LINT_EXCERPT_H

#include "base/diagnostic.h"

struct excerpt {
    const char *text; /* in the arena; empty if the line was not kept */
    size_t caret;     /* the offset of the position in it */
};

/*
 * The line at a finding's position, or at its related one. The credentials of URLs are always hidden. In a document
 * that may have secrets among its values, such as a patch or a chart's values, a value becomes "..." unless it is known
 * to be public: a name, a path, a part of a Route or Gateway, or what the message quotes.
 */
struct excerpt excerpt_of(struct arena *arena, const struct diagnostic *finding, bool related);

#endif
