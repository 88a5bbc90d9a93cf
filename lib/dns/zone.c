#include "dns/zone.h"

#include "base/text.h"
#include "dns/zone_lookup.h"

#include <stdlib.h>

enum { WARNINGS_MAX = 20 };

static bool zone_ask(struct dns_source *source, struct arena *arena, const char *name, enum record_type type,
                     struct dns_answer *answer)
{
    struct zone *zone = (struct zone *)source;
    zone_finish(zone, NULL);
    return zone_answer(zone, arena, name, type, answer);
}

static void zone_close(struct dns_source *source)
{
    struct zone *zone = (struct zone *)source;
    free(zone->added.items);
    map_free(&zone->records);
    map_free(&zone->apexes);
    name_tree_free(&zone->names);
}

struct zone *zone_new(struct arena *arena)
{
    return ARENA_MAKE(arena, struct zone, {zone_ask, zone_close}, .arena = arena);
}

void zone_add_record(struct zone *zone, struct zone_record record)
{
    zone_part_enclose(record.part, record.name);
    VECTOR_PUSH(&zone->added, arena_duplicate(zone->arena, &record, sizeof record));
}

void zone_add_apex(struct zone *zone, struct zone_part *part, const char *apex)
{
    part->apex = apex;
    *map_slot(&zone->apexes, apex) = part;
}

void zone_part_enclose(struct zone_part *part, const char *name)
{
    struct hostname top = hostname_of(part->top ? part->top : name);
    while (top.length && !hostname_within(hostname_of(name), top))
        top = hostname_parent(top);
    part->top = top.text;
}

const char *zone_apex_of(const struct zone *zone, const char *name)
{
    for (struct hostname above = hostname_of(name); above.length; above = hostname_parent(above))
        if (map_get_bytes(&zone->apexes, above.text, above.length))
            return above.text;
    return NULL;
}

void zone_warn(struct zone *zone, diagnostic_vector *diagnostics, struct position position, const char *message,
               const char *fix)
{
    if (++zone->warnings <= WARNINGS_MAX)
        diagnostic_add(diagnostics, zone->arena,
                       (struct diagnostic){.level = LEVEL_WARNING, .position = position, .fix = fix}, "%s", message);
    else if (zone->warnings == WARNINGS_MAX + 1)
        diagnostic_add(diagnostics, zone->arena, (struct diagnostic){.level = LEVEL_NOTE},
                       "only the first %d warnings about zones are shown", WARNINGS_MAX);
}

/* If a child zone is loaded too, its records replace the parent's. */
static bool is_occluded(const struct zone *zone, const struct zone_record *record)
{
    const char *own = record->part->apex, *closest = own ? zone_apex_of(zone, record->name) : NULL;
    return closest && !text_equal(closest, own) && hostname_within(hostname_of(closest), hostname_of(own));
}

void zone_finish(struct zone *zone, diagnostic_vector *diagnostics)
{
    for (size_t i = zone->added.count; i--;) { /* backwards, which leaves each list in the order of the file */
        struct zone_record *record = zone->added.items[i];
        zone->has_fragment |= !record->part->apex;
        if (is_occluded(zone, record))
            continue;
        name_tree_add(&zone->names, hostname_of(record->name));
        void **first = map_slot(&zone->records, record->name);
        record->next = *first;
        *first = record;
    }
    for (size_t i = 0; diagnostics && i < zone->added.count; i++) {
        const struct zone_record *record = zone->added.items[i], *cname = NULL;
        if (map_get(&zone->records, record->name) == record && cname_status(zone, record, &cname) == CNAME_CONFLICTS)
            zone_warn(
                zone, diagnostics, cname->position,
                arena_format(zone->arena, "%s has a CNAME beside other records, which no server loads", cname->name),
                "keep either the CNAME or the others");
    }
    zone->added.count = 0;
}
