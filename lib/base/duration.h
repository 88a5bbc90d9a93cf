/* Durations as Go's time.ParseDuration reads them, such as 90s, 1.5h and 1h30m. */
#ifndef GWHOST_BASE_DURATION_H
#define GWHOST_BASE_DURATION_H

#include <stdint.h>

/* The whole seconds of a duration, or -1 if it is invalid, negative, or beyond Go's limit of about 292 years. */
int64_t duration_seconds(const char *text);

#endif
