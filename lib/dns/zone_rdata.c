#include "dns/zone_rdata.h"

#include "base/text.h"
#include "dns/ldns_convert.h"

#define RECORD_FORM "write NAME [TTL] [IN] TYPE DATA"

bool zone_name_is_absolute(const char *text)
{
    bool dot = false;
    for (; *text; text += *text == '\\' && text[1] ? 2 : 1)
        dot = *text == '.';
    return dot;
}

const char *zone_name(struct arena *arena, const char *text, const char *origin)
{
    if (text_equal(text, "@"))
        return origin;
    if (!zone_name_is_absolute(text)) {
        if (!origin)
            return NULL;
        if (!text_equal(origin, "."))
            text = arena_format(arena, "%s.%s", text, origin);
    }
    struct name_report report;
    name_validate(text, strlen(text), PROFILE_DNS, &report);
    return report.usable ? arena_text(arena, report.normalised, report.length) : NULL;
}

const char *zone_token(struct arena *arena, const char **text)
{
    const char *start = *text + strspn(*text, " \t");
    bool quoted = *start == '"';
    const char *end = start += quoted;
    while (*end && (quoted ? *end != '"' : !ascii_space(*end)))
        end += *end == '\\' && end[1] ? 2 : 1;
    *text = end + (*end != '\0');
    *text += strspn(*text, " \t");
    return arena_text(arena, start, (size_t)(end - start));
}

enum record_type zone_data_type(const char *name)
{
    for (enum record_type type = RECORD_A; type <= RECORD_TXT; type++)
        if (ldns_get_rr_type_by_name(name) == wire_type(type))
            return type;
    return RECORD_NONE;
}

struct data_reader {
    struct zone *zone;
    struct zone_record record;
    const char *origin;
    diagnostic_vector *diagnostics;
};

static enum data_result add(struct data_reader *reader, enum zone_role role, enum record_type type, const char *text)
{
    reader->record.role = role;
    reader->record.type = type;
    reader->record.value.text = text;
    zone_add_record(reader->zone, reader->record);
    return DATA_READ;
}

static enum data_result add_unreadable(struct data_reader *reader, enum record_type type, const char *why)
{
    const char *fix = type == RECORD_TXT ? "write quoted strings of at most 255 characters each" : RECORD_FORM;
    const char *message = arena_format(reader->zone->arena, "this is not a DNS record: %s", why);
    zone_warn(reader->zone, reader->diagnostics, reader->record.position, message, fix);
    add(reader, RR_UNREADABLE, type, arena_format(reader->zone->arena, "%s; %s", message, fix));
    return DATA_SKIPPED;
}

static enum data_result add_name_target(struct data_reader *reader, enum zone_role role, enum record_type type,
                                        const char *data)
{
    const char *word = zone_token(reader->zone->arena, &data);
    if (*word && !reader->origin && !zone_name_is_absolute(word))
        return DATA_NEEDS_ORIGIN;
    const char *target = *word && !*data ? zone_name(reader->zone->arena, word, reader->origin) : NULL;
    return target ? add(reader, role, type, target) : add_unreadable(reader, type, "its target is not one valid name");
}

/* cli53 writes TYPE TARGET ZONE-ID HEALTH. PowerDNS and others write only the target, for both kinds of address. */
static enum data_result add_alias(struct data_reader *reader, const char *data)
{
    const char *rest = data, *first = zone_token(reader->zone->arena, &rest);
    if (*rest && ldns_get_rr_type_by_name(first))
        return add_name_target(reader, RR_ALIAS, zone_data_type(first), zone_token(reader->zone->arena, &rest));
    enum data_result result = add_name_target(reader, RR_ALIAS, RECORD_A, data);
    return result == DATA_READ ? add_name_target(reader, RR_ALIAS, RECORD_AAAA, data) : result;
}

static bool quotes_are_closed(const char *data)
{
    bool quoted = false;
    for (; *data; data += *data == '\\' && data[1] ? 2 : 1)
        quoted ^= *data == '"';
    return !quoted;
}

static enum data_result add_parsed(struct data_reader *reader, const char *type_name, const char *data)
{
    struct arena *arena = reader->zone->arena;
    enum record_type type = zone_data_type(type_name);
    if (!*data || !quotes_are_closed(data))
        return add_unreadable(reader, type, *data ? "a quote is not closed on its line" : "it has no data");
    ldns_rr *parsed = NULL;
    ldns_status status =
        ldns_rr_new_frm_str(&parsed, arena_format(arena, ". 1 IN %s %s", type_name, data), 1, NULL, NULL);
    if (status != LDNS_STATUS_OK)
        return add_unreadable(reader, type, ldns_get_errorstr_by_id(status));
    bool ok = wire_record_type(parsed) == type;
    struct answer_value value = type && ok ? wire_value(arena, parsed) : (struct answer_value){.text = ""};
    ldns_rr_free(parsed);
    reader->record.value.length = value.length;
    return ok ? add(reader, RR_DATA, type, value.text) : add_unreadable(reader, type, "it has no data");
}

enum data_result zone_data_add(struct zone *zone, struct zone_record record, const char *type, const char *data,
                               const char *origin, diagnostic_vector *diagnostics)
{
    struct data_reader reader = {zone, record, origin, diagnostics};
    if (text_equal_folded(type, "ALIAS") || text_equal_folded(type, "ANAME"))
        return add_alias(&reader, data);
    if (text_equal_folded(type, "LUA"))
        return add(&reader, RR_COMPUTED, zone_data_type(zone_token(zone->arena, &data)),
                   "has a LUA record, whose answer only PowerDNS can compute; use --check-dns");

    switch (ldns_get_rr_type_by_name(type)) {
    case LDNS_RR_TYPE_RRSIG: /* these are allowed beside a CNAME (RFC 4035, section 2.5), or are not zone data */
    case LDNS_RR_TYPE_NSEC:
    case LDNS_RR_TYPE_NSEC3:
    case LDNS_RR_TYPE_KEY:
    case LDNS_RR_TYPE_TSIG:
        return DATA_READ;
    case LDNS_RR_TYPE_NS: { /* it delegates, whatever it names */
        const char *server = zone_token(zone->arena, &data), *name = zone_name(zone->arena, server, origin);
        return add(&reader, RR_NS, RECORD_NONE, name ? name : server);
    }
    case LDNS_RR_TYPE_DNAME:
        return add_name_target(&reader, RR_DNAME, RECORD_NONE, data);
    case LDNS_RR_TYPE_CNAME: /* unless in the generic form of RFC 3597 */
        return text_starts(data, "\\# ") ? add_parsed(&reader, type, data)
                                         : add_name_target(&reader, RR_DATA, RECORD_CNAME, data);
    default:
        break;
    }
    if (ldns_get_rr_type_by_name(type))
        return add_parsed(&reader, type, data);
    zone_warn(zone, diagnostics, record.position,
              arena_format(zone->arena, "this record is skipped: its type \"%.40s\" is not known", type), RECORD_FORM);
    add(&reader, RR_UNKNOWN_TYPE, RECORD_NONE,
        arena_format(zone->arena, "has a record of the type \"%.40s\", which is not known", type));
    return DATA_SKIPPED;
}
