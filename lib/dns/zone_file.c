#include "dns/zone_file.h"

#include "base/path.h"
#include "base/text.h"
#include "base/text_stream.h"
#include "dns/ldns_convert.h"
#include "dns/route53_export.h"
#include "dns/zone_generate.h"
#include "dns/zone_rdata.h"
#include "dns/zone_tokenizer.h"

#include <unistd.h>

enum { INCLUDE_DEPTH_MAX = 8, ZONE_FILE_MAX = 256 << 20, DEFAULT_TTL = 3600 };

struct zone_reader {
    struct zone *zone;
    diagnostic_vector *diagnostics;
    const char *path;   /* NULL for text */
    const char *origin; /* or NULL */
    uint32_t ttl;
    unsigned depth;
    struct zone_part *part;
    struct position position; /* of the current entry */
    const char *comment;      /* of that entry */
    const char *previous;     /* the last owner; "" if it was not valid */
    bool octal_asterisk;      /* the zone is Route 53's, whose \052 is a wildcard */
    bool any_read, any_skipped;
};

/* The fields between a record's owner and its data. */
struct record_header {
    uint32_t ttl;
    const char *type;
    bool other_class;
};

static bool fail(struct zone_reader *reader, const char *message, const char *fix)
{
    diagnostic_add(reader->diagnostics, reader->zone->arena,
                   (struct diagnostic){.level = LEVEL_ERROR, .position = reader->position, .fix = fix}, "%s", message);
    return false;
}

static bool fail_without_origin(struct zone_reader *reader)
{
    return fail(reader, "this record has a relative name, and the zone's origin is not known",
                "put $ORIGIN and the zone's name above it, give that name with --zone, or end the name with a dot");
}

static bool read_ttl(const char *word, uint32_t *ttl)
{
    const char *end = NULL;
    if (!ascii_digit(*word))
        return false;
    uint32_t seconds = ldns_str2period(word, &end);
    if (!*end)
        *ttl = seconds;
    return !*end;
}

/* The TTL and the class come in either order. cli53 gives its aliases the class AWS. */
static struct record_header read_header(const struct zone_reader *reader, const char **text)
{
    struct record_header header = {reader->ttl};
    for (bool has_ttl = false, has_class = false;;) {
        header.type = zone_token(reader->zone->arena, text);
        ldns_rr_class class =
            text_equal_folded(header.type, "AWS") ? LDNS_RR_CLASS_IN : ldns_get_rr_class_by_name(header.type);
        if (!has_ttl && read_ttl(header.type, &header.ttl)) {
            has_ttl = true;
        } else if (!has_class && class) {
            has_class = true;
            header.other_class = class != LDNS_RR_CLASS_IN;
        } else {
            return header;
        }
    }
}

/* cli53 ends a line with: AWS routing="WEIGHTED" weight=0 identifier="old". Cloudflare does with its cf_tags. */
static void read_comment(const struct zone_reader *reader, struct zone_record *record)
{
    const char *routing = strstr(reader->comment, "AWS routing="), *tags = strstr(reader->comment, "cf_tags=");
    const char *identifier = routing ? strstr(routing, " identifier=") : NULL;
    if (identifier) {
        identifier += strlen(" identifier=");
        record->set = zone_token(reader->zone->arena, &identifier);
        record->standby = strstr(routing, " weight=0 ") || text_ends(routing, " weight=0") ||
                          strstr(routing, " failover=\"SECONDARY\"");
    }
    if (tags) {
        reader->part->cloudflare = true;
        record->flattened = strstr(tags, "cf-proxied:true") ||
                            (strstr(tags, "cf-flatten-cname") && !strstr(tags, "cf-flatten-cname:false"));
    }
}

/* The origin for the SOA's own name, which Cloudflare writes fully qualified but without the final dot. */
static const char *origin_of_soa(const struct zone_reader *reader, const char *owner, bool cloudflare)
{
    bool whole = strchr(owner, '.') && (cloudflare || !reader->origin || text_equal_folded(owner, reader->origin));
    return whole ? "." : reader->origin;
}

static void start_zone(struct zone_reader *reader, const char *apex, const char *data, bool cloudflare)
{
    if (reader->part->apex && !text_equal(reader->part->apex, apex))
        reader->part = ARENA_NEW(reader->zone->arena, struct zone_part, 1);
    zone_add_apex(reader->zone, reader->part, apex);
    reader->part->cloudflare |= cloudflare;
    reader->octal_asterisk = strstr(data, "awsdns") != NULL;
    if (!reader->origin)
        reader->origin = apex;
}

/* An empty `owner` means the previous one. */
static bool add_record(struct zone_reader *reader, const char *owner, struct record_header header, const char *data)
{
    struct arena *arena = reader->zone->arena;
    bool soa = text_equal_folded(header.type, "SOA"), cloudflare = soa && strstr(data, ".ns.cloudflare.com");
    const char *origin = soa ? origin_of_soa(reader, owner, cloudflare) : reader->origin;
    if (*owner) {
        if (!origin && !zone_name_is_absolute(owner))
            return fail_without_origin(reader);
        if (reader->octal_asterisk && text_starts(owner, "\\052"))
            owner = arena_format(arena, "*%s", owner + strlen("\\052"));
        const char *name = zone_name(arena, owner, origin);
        reader->previous = name ? name : "";
    } else if (!reader->previous && !(reader->previous = origin)) {
        return fail(reader, "this line starts with white space, but no record before it has a name",
                    "start the line with the record's name");
    }
    if (!*reader->previous) {
        zone_warn(reader->zone, reader->diagnostics, reader->position, "this record is skipped: its name is not valid",
                  "write labels of 1 to 63 characters, and at most 253 in all");
        reader->any_skipped = true;
        return true;
    }
    if (header.other_class) /* such as the TSIG at the end of a transfer */
        return true;
    if (soa)
        start_zone(reader, reader->previous, data, cloudflare);
    struct zone_record record = {reader->previous, .value.ttl = header.ttl, .position = reader->position,
                                 .part = reader->part};
    read_comment(reader, &record);
    enum data_result result =
        zone_data_add(reader->zone, record, header.type, data, reader->origin, reader->diagnostics);
    reader->any_read |= result == DATA_READ;
    reader->any_skipped |= result == DATA_SKIPPED;
    return result != DATA_NEEDS_ORIGIN || fail_without_origin(reader);
}

static bool read_record(struct zone_reader *reader, const char *entry)
{
    const char *owner = ascii_space(*entry) ? "" : zone_token(reader->zone->arena, &entry);
    struct record_header header = read_header(reader, &entry);
    return add_record(reader, owner, header, entry);
}

/* Data of several words is in quotes, within which a quote is escaped. */
static const char *generate_template(struct arena *arena, const char *text)
{
    if (*text != '"')
        return text;
    struct buffer template = {0};
    for (const char *next = zone_token(arena, &text); *next; next++) {
        if (*next == '\\' && next[1] && *++next != '"')
            buffer_add_byte(&template, '\\');
        buffer_add_byte(&template, *next);
    }
    return buffer_finish(&template, arena);
}

static bool generate(struct zone_reader *reader, const char *text)
{
    struct zone *zone = reader->zone;
    struct generate_range range;
    bool ok = generate_range_parse(zone_token(zone->arena, &text), &range);
    const char *owner_template = zone_token(zone->arena, &text), *previous = reader->previous;
    struct record_header header = read_header(reader, &text);
    if (!ok || !*text)
        return fail(reader, "this $GENERATE is not understood",
                    "write $GENERATE START-STOP[/STEP] NAME [TTL] [IN] TYPE DATA");
    zone->generated_records += (range.stop - range.start) / range.step + 1;
    if (zone->generated_records > GENERATED_RECORDS_MAX)
        return fail(reader, "$GENERATE makes more than the limit of 262,144 records", "narrow its range");

    const char *data_template = generate_template(zone->arena, text);
    struct buffer owner = {0}, data = {0};
    for (uint32_t number = range.start; ok && number <= range.stop; number += range.step) {
        owner.length = data.length = 0;
        ok = generate_expand(owner_template, number, &owner) && generate_expand(data_template, number, &data);
        zone->generated_bytes += owner.length + data.length + strlen(header.type) + strlen(reader->comment);
        if (!ok)
            fail(reader, "a modifier of this $GENERATE is not understood",
                 "write ${OFFSET[,WIDTH[,BASE]]}, with a width below 128 and one of the bases d, o, x, X, n and N");
        else if (zone->generated_bytes > GENERATED_BYTES_MAX)
            ok = fail(reader, "$GENERATE makes more than the limit of 32 MiB", "narrow its range");
        else
            ok = add_record(reader, buffer_text(&owner), header, buffer_text(&data));
    }
    reader->previous = previous;
    buffer_free(&owner);
    buffer_free(&data);
    return ok;
}

/* The name after $ORIGIN or $INCLUDE. Without a current origin, it is taken as absolute. */
static const char *read_origin(struct zone_reader *reader, const char *word)
{
    const char *origin = zone_name(reader->zone->arena, word, reader->origin ? reader->origin : ".");
    if (!origin)
        fail(reader, "this origin is not a valid name", "write the zone's name, and end it with a dot");
    else if (!text_equal(origin, "."))
        zone_part_enclose(reader->part, origin);
    return origin;
}

static bool read_file(struct zone_reader *reader);

/* A relative path is tried beside the including file, then from the working directory. */
static bool include(struct zone_reader *reader, const char *path, const char *origin)
{
    if (!reader->path)
        return fail(reader, "$INCLUDE is only for files", NULL);
    if (reader->depth == INCLUDE_DEPTH_MAX)
        return fail(reader, "$INCLUDE is nested deeper than the limit of 8", "check that no file includes itself");
    const char *slash = strrchr(reader->path, '/');
    const char *beside =
        arena_format(reader->zone->arena, "%.*s%s", slash ? (int)(slash + 1 - reader->path) : 0, reader->path, path);
    struct zone_reader inner = *reader;
    inner.path = path[0] != '/' && access(beside, F_OK) == 0 ? beside : path;
    inner.depth++;
    if ((*origin && !(inner.origin = read_origin(reader, origin))) || !read_file(&inner))
        return false;
    reader->any_read = inner.any_read;
    reader->any_skipped = inner.any_skipped;
    return true;
}

static bool read_directive(struct zone_reader *reader, const char *entry)
{
    struct arena *arena = reader->zone->arena;
    const char *word = zone_token(arena, &entry);
    if (text_equal_folded(word, "$GENERATE"))
        return generate(reader, entry);
    const char *value = zone_token(arena, &entry);
    if (*value && text_equal_folded(word, "$INCLUDE"))
        return include(reader, value, zone_token(arena, &entry));
    if (*value && text_equal_folded(word, "$ORIGIN"))
        return (reader->origin = read_origin(reader, value)) != NULL;
    if (text_equal_folded(word, "$DATE") || (text_equal_folded(word, "$TTL") && read_ttl(value, &reader->ttl)))
        return true;
    return fail(reader, "this directive is not understood",
                "write $ORIGIN NAME, $TTL SECONDS, $INCLUDE FILE or $GENERATE");
}

static bool read_entries(struct zone_reader *reader, const char *text, const char *end)
{
    struct zone_entry entry = {0};
    bool ok = true;
    for (uint32_t line = 1; ok && text < end;) {
        reader->position.mark = (struct mark){line, 1};
        if (text_starts(text, UTF8_BOM))
            text += strlen(UTF8_BOM);
        const char *problem = zone_entry_next(&entry, &text, &line);
        reader->comment = buffer_text(&entry.comment);
        if (problem || (text < end && !*text))
            ok = fail(reader, problem ? problem : "this is not text: it has a NUL byte", NULL);
        else if (entry.text.length)
            ok = (entry.text.data[0] == '$' ? read_directive : read_record)(reader, buffer_text(&entry.text));
        else if (text_starts(reader->comment, "; Transfer failed."))
            ok = fail(reader, "dig did not get the whole zone", "transfer it again, from a server that allows it");
        else if (text_starts(reader->comment, ";; Exported:")) /* the head of Cloudflare's export */
            reader->part->cloudflare = true;
    }
    buffer_free(&entry.text);
    buffer_free(&entry.comment);
    return ok;
}

static bool read_text(struct zone_reader *reader, const char *text, size_t length)
{
    const char *start = text + (text_starts(text, UTF8_BOM) ? strlen(UTF8_BOM) : 0);
    if (ascii_among(start[strspn(start, " \t\r\n")], "{["))
        return route53_read(reader->zone, start, length - (size_t)(start - text), reader->position.origin,
                            reader->diagnostics);
    if (!read_entries(reader, start, text + length))
        return false;
    reader->position.mark = (struct mark){0};
    if (reader->depth || reader->any_read)
        return true;
    if (reader->any_skipped)
        return fail(reader, "this is not a zone file: none of its lines is a DNS record",
                    "give a file in BIND's format, or Route 53's JSON");
    if (reader->zone->strict)
        return fail(reader, "this zone file has no records, which --strict does not allow",
                    "check that the export succeeded");
    zone_warn(reader->zone, reader->diagnostics, reader->position, "this zone file has no records",
              "check that the export succeeded");
    return true;
}

static bool read_file(struct zone_reader *reader)
{
    struct stream stream;
    struct buffer text = {0};
    reader->position = path_position(reader->zone->arena, stream_name(reader->path));
    for (stream_open(&stream, reader->path); !stream.ended && text.length <= ZONE_FILE_MAX;)
        stream_read(&stream, &text);

    bool ok = false;
    if (stream.error)
        path_report_error(stream_name(reader->path), stream.error, reader->zone->arena, reader->diagnostics);
    else if (!stream.ended)
        fail(reader, "this zone file is larger than the limit of 256 MiB", "give only the records that matter");
    else
        ok = read_text(reader, buffer_text(&text), text.length);
    buffer_free(&text);
    stream_close(&stream);
    return ok;
}

static struct zone_reader reader_start(struct zone *zone, const char *path, const char *origin,
                                       diagnostic_vector *diagnostics)
{
    struct zone_part *part = ARENA_NEW(zone->arena, struct zone_part, 1);
    part->top = origin;
    return (struct zone_reader){zone, diagnostics, path, origin, DEFAULT_TTL, .part = part, .octal_asterisk = true};
}

void zone_file_read(struct zone *zone, const char *path, const char *origin, diagnostic_vector *diagnostics)
{
    struct zone_reader reader = reader_start(zone, path, origin, diagnostics);
    read_file(&reader);
}

void zone_text_read(struct zone *zone, const char *text, size_t length, const char *origin,
                    diagnostic_vector *diagnostics)
{
    struct zone_reader reader = reader_start(zone, NULL, origin, diagnostics);
    reader.position = path_position(zone->arena, "<text>");
    read_text(&reader, text, length);
}
