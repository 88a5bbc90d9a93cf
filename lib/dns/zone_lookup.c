#include "dns/zone_lookup.h"

#include "base/text.h"

#include <stdlib.h>

typedef VECTOR(const struct zone_record *) record_vector;

static bool is_address(enum record_type type)
{
    return type == RECORD_A || type == RECORD_AAAA;
}

enum cname_status cname_status(const struct zone *zone, const struct zone_record *first,
                               const struct zone_record **cname)
{
    const struct zone_record *found = first;
    while (found && found->type != RECORD_CNAME)
        found = found->next;
    if (!found)
        return CNAME_ABSENT;
    *cname = found;
    bool beside = false;
    for (const struct zone_record *other = first; other; other = other->next) {
        bool other_target = other->type == RECORD_CNAME && !(other->set && found->set) &&
                            !text_equal(other->value.text, found->value.text);
        if (other_target || is_address(other->type))
            return CNAME_CONFLICTS;
        beside |= other->type != RECORD_CNAME;
    }
    /* https://developers.cloudflare.com/dns/cname-flattening/set-up-cname-flattening/ */
    bool apex = map_get(&zone->apexes, found->name) ||
                (beside && text_equal(found->name, found->part->top) && found->part->cloudflare);
    if (found->flattened || (apex && found->part->cloudflare))
        return CNAME_FLATTENED;
    return !beside ? CNAME_ALONE : apex || found->part->cloudflare ? CNAME_UNCERTAIN : CNAME_CONFLICTS;
}

/* Ends the look-up with a problem that gives the record's file and line. */
static bool stop(struct dns_answer *answer, enum answer_status status, struct arena *arena,
                 const struct zone_record *record, const char *text)
{
    const struct position *position = &record->position;
    const char *where = !position->origin ? ""
                        : position->mark.line
                            ? arena_format(arena, " (%s:%u)", position->origin->file, (unsigned)position->mark.line)
                            : arena_format(arena, " (%s)", position->origin->file);
    answer->status = status;
    answer->problem = arena_format(arena, "%s%s %s", record->name, where, text);
    return false;
}

/* A fragment has no SOA, so the NS records at its top are assumed to be those of its apex. */
static bool is_delegation(const struct zone *zone, const struct zone_record *record, const char *apex)
{
    return record->role == RR_NS && !map_get(&zone->apexes, record->name) &&
           (apex || !text_equal(record->name, record->part->top));
}

/* The highest delegation or DNAME between the apex and the name. It hides all that is below it. */
static const struct zone_record *find_cut(const struct zone *zone, const char *name, const char *apex)
{
    const struct zone_record *cut = NULL;
    for (struct hostname above = hostname_of(name); above.length; above = hostname_parent(above)) {
        for (const struct zone_record *record = map_get(&zone->records, above.text); record; record = record->next) {
            bool delegates = is_delegation(zone, record, apex);
            if (delegates || (record->role == RR_DNAME && above.text != name))
                cut = record;
            if (delegates)
                break;
        }
        if (above.text == apex)
            break;
    }
    return cut;
}

static bool answer_at_cut(const struct zone_record *cut, struct arena *arena, const char *name,
                          struct dns_answer *answer)
{
    if (cut->role == RR_NS)
        return stop(answer, ANSWER_UNKNOWN, arena, cut,
                    arena_format(arena,
                                 "is delegated to %s, so no record at or below it answers from this file; give the "
                                 "file of that zone too",
                                 cut->value.text));
    const char *target = arena_format(arena, "%.*s%s", (int)(strlen(name) - strlen(cut->name)), name, cut->value.text);
    if (strlen(target) > NAME_LENGTH_MAX)
        return stop(answer, ANSWER_BROKEN, arena, cut, "has a DNAME that makes the name too long");
    answer_add_alias(answer, target, cut->value.ttl);
    return true;
}

/* Equal for the records that are served together. An alias is always served alone. */
static int alternative_order(const void *left, const void *right)
{
    const struct zone_record *a = *(const struct zone_record *const *)left,
                             *b = *(const struct zone_record *const *)right;
    int order = text_compare(a->set, b->set);
    return order ? order
                 : text_compare(a->role == RR_ALIAS ? a->value.text : NULL, b->role == RR_ALIAS ? b->value.text : NULL);
}

/* One record of the alternative that this look-up takes, or NULL if the name has none of the type. */
static const struct zone_record *choose(const struct zone_record *first, enum record_type type,
                                        struct dns_answer *answer)
{
    record_vector active = {0}, standby = {0};
    for (const struct zone_record *record = first; record; record = record->next) {
        record_vector *list = record->standby ? &standby : &active;
        if (record->type == type)
            VECTOR_PUSH(list, record);
    }
    record_vector *served = active.count ? &active : &standby;
    VECTOR_SORT_UNIQUE(served, alternative_order);
    const struct zone_record *chosen = served->count ? served->items[answer_choose(answer, served->count)] : NULL;
    free(active.items);
    free(standby.items);
    return chosen;
}

/* An unknown type may be a typo or specific to a provider, so it matters only if no other record answers. */
static const struct zone_record *find_unknown_type(const struct zone_record *first, enum record_type type)
{
    const struct zone_record *unknown_type = NULL;
    for (const struct zone_record *record = first; record; record = record->next) {
        if (record->role == RR_UNKNOWN_TYPE)
            unknown_type = record;
        else if (is_address(record->type) || !is_address(type))
            return NULL;
    }
    return unknown_type;
}

static bool answer_from(const struct zone_record *first, struct arena *arena, enum record_type type,
                        struct dns_answer *answer)
{
    for (const struct zone_record *record = first; record; record = record->next) {
        if (record->type == type && record->role == RR_UNREADABLE)
            return stop(answer, ANSWER_FAILED, arena, record, ARENA_JOIN(arena, "is needed, but ", record->value.text));
        if (record->type == type && record->role == RR_COMPUTED)
            return stop(answer, ANSWER_UNKNOWN, arena, record, record->value.text);
    }
    const struct zone_record *chosen = choose(first, type, answer);
    if (!chosen) {
        const struct zone_record *unknown_type = find_unknown_type(first, type);
        return unknown_type && stop(answer, ANSWER_UNKNOWN, arena, unknown_type, unknown_type->value.text);
    }
    if (chosen->role == RR_ALIAS || type == RECORD_CNAME) {
        answer_add_alias(answer, chosen->value.text, chosen->value.ttl);
        return true;
    }
    for (const struct zone_record *record = first; record; record = record->next)
        if (record->type == type && !alternative_order(&record, &chosen))
            answer_add_value(answer, record->value);
    return false;
}

bool zone_answer(const struct zone *zone, struct arena *arena, const char *name, enum record_type type,
                 struct dns_answer *answer)
{
    const char *apex = zone_apex_of(zone, name);
    const struct zone_record *cut = find_cut(zone, name, apex), *cname = NULL;
    if (cut)
        return answer_at_cut(cut, arena, name, answer);

    struct hostname encloser = name_tree_encloser(&zone->names, hostname_of(name));
    const char *owner = encloser.text == name ? name : arena_format(arena, "*.%s", encloser.text);
    answer->status =
        name_tree_encloser(&zone->names, hostname_of(owner)).text == owner ? ANSWER_NO_DATA : ANSWER_NO_NAME;
    const struct zone_record *first = map_get(&zone->records, owner);
    /* A fragment is assumed to cover every queried name, but not the targets of their aliases. */
    answer->outside = !apex && !first && (answer->aliases.count || (zone->apexes.count && !zone->has_fragment));
    answer->in_other_zone |= !apex && first && first->part->apex && !answer->aliases.count;

    switch (cname_status(zone, first, &cname)) {
    case CNAME_CONFLICTS:
        return stop(answer, ANSWER_BROKEN, arena, cname, "has a CNAME beside other records, which no server loads");
    case CNAME_UNCERTAIN:
        return stop(answer, ANSWER_UNKNOWN, arena, cname,
                    "has a CNAME beside other records, which works only if the provider flattens it, and the file does "
                    "not say so");
    case CNAME_FLATTENED:
        return answer_from(first, arena, is_address(type) ? RECORD_CNAME : type, answer);
    case CNAME_ALONE:
        return answer_from(first, arena, RECORD_CNAME, answer);
    case CNAME_ABSENT:
        break;
    }
    return answer_from(first, arena, type, answer);
}
