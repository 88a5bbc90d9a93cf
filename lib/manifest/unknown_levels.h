/* Decides how loudly each part of the input that was not evaluated is reported. */
#ifndef GWHOST_MANIFEST_UNKNOWN_LEVELS_H
#define GWHOST_MANIFEST_UNKNOWN_LEVELS_H

#include "manifest/load_result.h"

/*
 * Sets the level and group of each diagnostic that has an `unknown`, and `unrendered` of the result. One with evidence
 * is a not-rendered warning. The others are a note for each cause, or are only counted. Ingresses are evidence only for
 * a tool that reads them.
 */
void unknown_levels_set(struct load_result *loaded, bool reads_ingresses);

#endif
