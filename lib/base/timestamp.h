/* RFC 3339 times as seconds since 1970. */
#ifndef GWHOST_BASE_TIMESTAMP_H
#define GWHOST_BASE_TIMESTAMP_H

#include <stdbool.h>
#include <stdint.h>

enum { SECONDS_PER_DAY = 24 * 60 * 60 };

/* Also takes a date alone, as midnight UTC. Fractions of a second are dropped. */
bool timestamp_parse(const char *text, int64_t *seconds);

/* Midnight UTC of a day of the Gregorian calendar; January is month 1. */
int64_t timestamp_of_date(int64_t year, int64_t month, int64_t day);

#endif
