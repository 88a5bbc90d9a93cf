/* Reads master files (RFC 1035, section 5): whole zones, or fragments without an SOA. */
#ifndef GWHOST_DNS_ZONE_FILE_H
#define GWHOST_DNS_ZONE_FILE_H

#include "base/diagnostic.h"
#include "dns/zone.h"

/* `origin` may be NULL; relative names then need an $ORIGIN or an SOA before them. Stops at the first error. */
void zone_file_read(struct zone *zone, const char *path, const char *origin, diagnostic_vector *diagnostics);

#endif
