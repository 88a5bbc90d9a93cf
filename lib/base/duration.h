/* Durations as Go's time.ParseDuration reads them, such as 90s, 1.5h and 1h30m. */
#ifndef GWHOST_BASE_DURATION_H
#define GWHOST_BASE_DURATION_H

#include <stdbool.h>
#include <stdint.h>

/* The whole seconds of a duration without a sign. False for anything else, and beyond INT32_MAX seconds. */
bool duration_seconds(const char *text, uint32_t *seconds);

#endif
