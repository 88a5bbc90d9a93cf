/* Parses the names and data of records, for the readers of all zone formats. */
#ifndef GWHOST_DNS_ZONE_RDATA_H
#define GWHOST_DNS_ZONE_RDATA_H

#include "dns/zone.h"

/* The name in the form of a dns_source. NULL if it is not valid, or is relative while `origin` is NULL. */
const char *zone_name(struct arena *arena, const char *text, const char *origin);

/* Whether it ends in a dot that is not escaped. */
bool zone_name_is_absolute(const char *text);

/* Returns the next token, which may be quoted or have escapes, and advances `text`. "" at the end. */
const char *zone_token(struct arena *arena, const char **text);

enum data_result { DATA_READ, DATA_SKIPPED, DATA_NEEDS_ORIGIN };

/*
 * Adds the record, filling in its role, type and value text. An invalid record is a warning, and stays in the zone so
 * that look-ups that need it fail. For DATA_NEEDS_ORIGIN nothing is added or reported.
 */
enum data_result zone_data_add(struct zone *zone, struct zone_record record, const char *type, const char *data,
                               const char *origin, diagnostic_vector *diagnostics);

/* The type that has this name; RECORD_NONE for any other. */
enum record_type zone_data_type(const char *name);

#endif
