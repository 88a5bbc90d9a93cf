/* Keeps the notes of a run few enough to be read. */
#ifndef GWHOST_LINT_NOTE_LIMIT_H
#define GWHOST_LINT_NOTE_LIMIT_H

#include "base/diagnostic.h"

/* Merges notes by rule, and then leaves the last ones out, until those and the notes in `diagnostics` are NOTES_MAX. */
void findings_limit_notes(diagnostic_vector *findings, diagnostic_vector *diagnostics, struct arena *arena);

#endif
