#include "dns/zone.h"

struct zone_record {
    enum record_type type;
    struct answer_value value;
    struct zone_record *next;
};

static bool zone_ask(struct dns_source *source, struct arena *arena, const char *name, enum record_type type,
                     struct answer *answer)
{
    const struct zone *zone = (const struct zone *)source;
    struct hostname encloser = name_tree_encloser(&zone->names, hostname_of(name));
    const char *owner = encloser.text == name ? name : arena_format(arena, "*.%s", encloser.text);
    answer->status =
        name_tree_encloser(&zone->names, hostname_of(owner)).text == owner ? ANSWER_NO_DATA : ANSWER_NO_NAME;
    const struct zone_record *first = map_get(&zone->records, owner);
    for (const struct zone_record *record = first; record; record = record->next) {
        if (record->type != RECORD_CNAME)
            continue;
        answer_add_alias(answer, record->value.text, record->value.ttl);
        for (const struct zone_record *other = first; other; other = other->next) {
            if (other->type != RECORD_CNAME || strcmp(other->value.text, record->value.text) != 0) {
                answer->status = ANSWER_BROKEN;
                answer->problem =
                    arena_format(arena, "%s has a CNAME beside other records, which no server loads", owner);
                return false;
            }
        }
        return true;
    }
    for (const struct zone_record *record = first; record; record = record->next)
        if (record->type == type)
            answer_add_value(answer, record->value);
    return false;
}

static void zone_close(struct dns_source *source)
{
    struct zone *zone = (struct zone *)source;
    map_free(&zone->records);
    name_tree_free(&zone->names);
}

struct zone *zone_new(struct arena *arena)
{
    return arena_duplicate(arena, &(struct zone){{zone_ask, zone_close}, .arena = arena}, sizeof(struct zone));
}

void zone_add(struct zone *zone, const char *name, enum record_type type, struct answer_value value)
{
    name_tree_add(&zone->names, hostname_of(name));
    if (type == RECORD_NONE)
        return;
    void **first = map_slot(&zone->records, name);
    *first = arena_duplicate(zone->arena, &(struct zone_record){type, value, *first}, sizeof(struct zone_record));
}
