/* The records of one or more zones, held in memory. */
#ifndef GWHOST_DNS_ZONE_H
#define GWHOST_DNS_ZONE_H

#include "base/diagnostic.h"
#include "dns/lookup.h"
#include "dns/name_tree.h"

/* The records that were written together: a file, or what follows one of its SOA records. */
struct zone_part {
    const char *apex; /* the owner of its SOA; NULL in a fragment */
    const char *top;  /* the closest name that encloses its origins and records, or NULL */
    bool cloudflare;
};

enum zone_role {
    RR_DATA,       /* of its `type`; RECORD_NONE only makes its name exist */
    RR_ALIAS,      /* the provider answers for its `type` with the records of the name in its value */
    RR_NS,         /* a delegation, unless it is at an apex */
    RR_DNAME,      /* RFC 6672 */
    RR_COMPUTED,   /* the provider computes the answer for its `type` */
    RR_UNREADABLE, /* of its `type`, with data that does not parse */
    RR_UNKNOWN_TYPE,
};

struct zone_record {
    const char *name;
    enum zone_role role;
    enum record_type type;
    struct answer_value value; /* from RR_COMPUTED on, why there is none */
    const char *set;           /* the identifier of its weighted, geographic or other alternative, or NULL */
    bool standby;              /* it answers only when the others fail */
    bool flattened;            /* a CNAME that the provider follows itself */
    struct position position;
    struct zone_part *part;
    struct zone_record *next; /* of the same name */
};

struct zone {
    struct dns_source source;
    struct arena *arena;
    VECTOR(struct zone_record *) added; /* since zone_finish */
    struct map records;                 /* the first of each name */
    struct map apexes;
    struct name_tree names;
    bool has_fragment;
    size_t generated_records, generated_bytes, warnings; /* counted against the limits */
    bool strict;                                         /* a file without records is an error */
};

/* An empty zone in the arena. Close its `source`. */
struct zone *zone_new(struct arena *arena);

/* Here and below, strings must be in the zone's arena. */
void zone_add_record(struct zone *zone, struct zone_record record);

/* Makes the part a zone that begins at this name. */
void zone_add_apex(struct zone *zone, struct zone_part *part, const char *apex);

/* Widens the part's `top` to enclose the name. */
void zone_part_enclose(struct zone_part *part, const char *name);

/* Indexes the added records; the first query does so too. With `diagnostics`, warns of conflicting CNAMEs. */
void zone_finish(struct zone *zone, diagnostic_vector *diagnostics);

/* Warns of a bad record, which may never be needed. After 20 warnings, adds a note and drops the rest. */
void zone_warn(struct zone *zone, diagnostic_vector *diagnostics, struct position position, const char *message,
               const char *fix);

/* The closest apex at or above the name, or NULL. */
const char *zone_apex_of(const struct zone *zone, const char *name);

#endif
