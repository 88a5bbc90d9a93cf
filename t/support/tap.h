/* TAP output and seeded randomness for the tests in C. */
#ifndef GWHOST_T_SUPPORT_TAP_H
#define GWHOST_T_SUPPORT_TAP_H

#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>

PRINTF_LIKE(2, 3) bool tap_ok(bool passed, const char *format, ...);

/* Compares two strings, either of which may be NULL, and shows both if they differ. */
bool tap_same(const char *got, const char *wanted, const char *name);

/* Prints the plan and returns the exit status. */
int tap_done(void);

/* A number below `limit`. The sequence is the same on every run, unless GWHOST_SEED names another. */
uint32_t random_below(size_t limit);

/* `rounds` times GWHOST_TEST_SCALE, for the random tests that are slow. Exits if that is no positive number. */
size_t scaled_rounds(size_t rounds);

#define RANDOM_OF(array) ((array)[random_below(COUNT_OF(array))])

#endif
