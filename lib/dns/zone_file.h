/* Reads zones as servers and providers write them: master files (RFC 1035, section 5), or Route 53's JSON. */
#ifndef GWHOST_DNS_ZONE_FILE_H
#define GWHOST_DNS_ZONE_FILE_H

#include "dns/zone.h"

/* For all the $GENERATE lines that go into one struct zone. */
enum { GENERATED_RECORDS_MAX = 1 << 18, GENERATED_BYTES_MAX = 32 << 20 };

/*
 * `origin` may be NULL; relative names then need an $ORIGIN or an SOA before them. An invalid record is a warning. A
 * mistake that could change the meaning of later lines is an error, and stops the reading.
 */
void zone_file_read(struct zone *zone, const char *path, const char *origin, diagnostic_vector *diagnostics);

/* The same for text with a NUL after its `length`. It opens no file, so $INCLUDE is an error. */
void zone_text_read(struct zone *zone, const char *text, size_t length, const char *origin,
                    diagnostic_vector *diagnostics);

#endif
