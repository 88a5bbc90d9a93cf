#include "dns/route53_export.h"

#include "base/buffer.h"
#include "base/text.h"
#include "dns/zone_rdata.h"

#include <jansson.h>

#define EXPORT_FIX "give a zone file, or the JSON of: aws route53 list-resource-record-sets --hosted-zone-id ID"

enum { ALIAS_TTL = 60 };

struct listing {
    struct zone *zone;
    struct zone_part *part;
    struct position position;
    diagnostic_vector *diagnostics;
};

static bool fail(const struct listing *listing, const char *message, const char *fix)
{
    diagnostic_add(listing->diagnostics, listing->zone->arena,
                   (struct diagnostic){.level = LEVEL_ERROR, .position = listing->position, .fix = fix}, "%s", message);
    return false;
}

static const char *text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

/* Route 53 escapes in octal, as in \052 for the asterisk; a master file does in decimal. */
static const char *with_decimal_escapes(struct arena *arena, const char *text)
{
    struct buffer result = {0};
    for (size_t length = 0; *text; text += length) {
        length = *text != '\\' || !text[1] ? 1 : strspn(text + 1, "01234567") >= 3 ? 4 : 2;
        if (length == 4)
            buffer_format(&result, "\\%03d", (text[1] - '0') * 64 + (text[2] - '0') * 8 + (text[3] - '0'));
        else
            buffer_append(&result, text, length);
    }
    return buffer_finish(&result, arena);
}

static bool read_set(struct listing *listing, const json_t *set)
{
    struct zone *zone = listing->zone;
    const char *name = text_at(set, "Name"), *type = text_at(set, "Type");
    if (!name || !type || !(name = zone_name(zone->arena, with_decimal_escapes(zone->arena, name), ".")))
        return false;
    const json_t *weight = json_object_get(set, "Weight"), *values = json_object_get(set, "ResourceRecords");
    json_int_t ttl = json_integer_value(json_object_get(set, "TTL"));
    struct zone_record record = {
        name,
        .value.ttl = ttl > 0 && ttl <= INT32_MAX ? (uint32_t)ttl : 0,
        .set = arena_string(zone->arena, text_at(set, "SetIdentifier")),
        .standby = (json_is_integer(weight) && !json_integer_value(weight)) ||
                   text_compare(text_at(set, "Failover"), "SECONDARY") == 0,
        .position = listing->position,
        .part = listing->part,
    };
    if (text_equal(type, "SOA"))
        zone_add_apex(zone, listing->part, name);

    const char *alias = text_at(json_object_get(set, "AliasTarget"), "DNSName");
    if (text_at(set, "TrafficPolicyInstanceId")) {
        record.role = RR_COMPUTED;
        record.type = zone_data_type(type);
        record.value.text = "follows a traffic policy, which the listing does not include; use --check-dns";
        zone_add_record(zone, record);
        return true;
    }
    if (alias) {
        record.value.ttl = ALIAS_TTL;
        zone_data_add(zone, record, "ALIAS",
                      arena_format(zone->arena, "%s %s", type, with_decimal_escapes(zone->arena, alias)), ".",
                      listing->diagnostics);
        return true;
    }
    for (size_t i = 0; i == 0 || i < json_array_size(values); i++) { /* a set without values is unreadable */
        const char *value = text_at(json_array_get(values, i), "Value");
        zone_data_add(zone, record, type, value ? with_decimal_escapes(zone->arena, value) : "", ".",
                      listing->diagnostics);
    }
    return true;
}

static bool read_listing(struct listing *listing, const json_t *root)
{
    const json_t *sets = json_is_array(root) ? root : json_object_get(root, "ResourceRecordSets");
    if (!json_is_array(sets))
        return fail(listing, "this JSON has no list of ResourceRecordSets", EXPORT_FIX);
    if (text_at(root, "NextToken") || json_is_true(json_object_get(root, "IsTruncated")))
        return fail(listing, "this is only one page of the zone's records",
                    "list them again without --max-items and --no-paginate");
    for (size_t i = 0; i < json_array_size(sets); i++)
        if (!read_set(listing, json_array_get(sets, i)))
            return fail(listing, arena_format(listing->zone->arena, "record set %zu lacks a valid Name or Type", i + 1),
                        EXPORT_FIX);
    return true;
}

bool route53_read(struct zone *zone, const char *text, size_t length, const struct origin *file,
                  diagnostic_vector *diagnostics)
{
    struct listing listing = {zone, ARENA_NEW(zone->arena, struct zone_part, 1), {file}, diagnostics};
    json_error_t error;
    json_t *root = json_loadb(text, length, 0, &error);
    if (!root) {
        listing.position.mark =
            (struct mark){error.line > 0 ? (uint32_t)error.line : 1, error.column > 0 ? (uint32_t)error.column : 1};
        return fail(&listing, arena_format(zone->arena, "this is not JSON: %s", error.text), EXPORT_FIX);
    }
    bool ok = read_listing(&listing, root);
    json_decref(root);
    return ok;
}
