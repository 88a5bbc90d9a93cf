/* Records held in memory, answering as an authoritative server would, wildcards included. */
#ifndef GWHOST_DNS_ZONE_H
#define GWHOST_DNS_ZONE_H

#include "dns/name_tree.h"
#include "dns/source.h"

struct zone {
    struct dns_source source;
    struct arena *arena;
    struct map records; /* by name */
    struct name_tree names;
};

/* An empty zone in the arena. Close its `source`. */
struct zone *zone_new(struct arena *arena);

/* A record of another type is RECORD_NONE, and only makes its name exist. Strings must be in the zone's arena. */
void zone_add(struct zone *zone, const char *name, enum record_type type, struct answer_value value);

#endif
