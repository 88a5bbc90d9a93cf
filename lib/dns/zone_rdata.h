/* From the type and data of a record, as text, to the zone: what the readers of all formats share. */
#ifndef GWHOST_DNS_ZONE_RDATA_H
#define GWHOST_DNS_ZONE_RDATA_H

#include "dns/zone.h"

/* The name in the form of a dns_source. NULL if it is not valid, or is relative while `origin` is NULL. */
const char *zone_name(struct arena *arena, const char *text, const char *origin);

/* Whether it ends in a dot that is not escaped. */
bool zone_name_is_absolute(const char *text);

/* Takes the next word, which may be quoted or have escapes, and moves `text` to the one after. "" at the end. */
const char *zone_token(struct arena *arena, const char **text);

enum data_result { DATA_READ, DATA_SKIPPED, DATA_NEEDS_ORIGIN };

/*
 * Adds the record; give it all but its role, type and the text of its value. One that cannot be read is a warning,
 * and stays in the zone to stop the look-ups that need it. For DATA_NEEDS_ORIGIN nothing is added or said.
 */
enum data_result zone_data_add(struct zone *zone, struct zone_record record, const char *type, const char *data,
                               const char *origin, diagnostic_vector *diagnostics);

/* The type that has this name; RECORD_NONE for any other. */
enum record_type zone_data_type(const char *name);

#endif
