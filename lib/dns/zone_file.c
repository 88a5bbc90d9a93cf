#include "dns/zone_file.h"

#include "base/path.h"
#include "base/stream.h"
#include "base/text.h"
#include "dns/wire.h"

#include <unistd.h>

/* Stands in for an origin that is not known, so that a relative name shows. */
#define NO_ORIGIN "no-origin.invalid"

enum { INCLUDE_DEPTH_MOST = 8, ZONE_FILE_MOST = 256 << 20, ENTRY_MOST = 60000, DEFAULT_TTL = 3600 };

struct reader {
    struct zone *zone;
    diagnostic_vector *diagnostics;
    const char *path;
    struct position position; /* of the entry at hand */
    unsigned depth;
    ldns_rdf *origin, *previous;
    uint32_t ttl;
};

static bool fail(struct reader *reader, const char *message, const char *fix)
{
    diagnostic_add(reader->diagnostics, reader->zone->arena, LEVEL_ERROR, reader->position, "%s", message)->fix = fix;
    return false;
}

/*
 * Gathers one entry, without its comments and parentheses. ldns can do this too, but lets an unclosed quote or
 * parenthesis swallow the records after it in silence. Returns NULL, or what is wrong.
 */
static const char *cut_entry(const char **text, uint32_t *line, struct buffer *entry)
{
    size_t open = 0;
    bool quoted = false;
    const char *next = *text;
    for (; *next && (*next != '\n' || (open && !quoted)) && entry->length <= ENTRY_MOST; next++) {
        if (*next == '\\' && next[1] && next[1] != '\n') {
            buffer_append(entry, next++, 2);
        } else if (!quoted && *next == ';') {
            next += strcspn(next, "\n") - 1;
        } else if (!quoted && ascii_among(*next, "()\n")) {
            if (*next == ')' && !open--)
                return "this ) closes nothing";
            open += *next == '(';
            *line += *next == '\n';
            buffer_add_byte(entry, ' ');
        } else {
            quoted ^= *next == '"';
            buffer_add_byte(entry, *next);
        }
    }
    *line += *next == '\n';
    *text = next + (*next == '\n');
    while (entry->length && ascii_space(entry->data[entry->length - 1]))
        entry->length--;
    if (quoted || open)
        return quoted ? "a quote is not closed on its line" : "a ( is never closed";
    return entry->length > ENTRY_MOST ? "this record is longer than the limit of 60,000 characters" : NULL;
}

static bool is_relative(const char *name)
{
    return text_ends(name, NO_ORIGIN);
}

static bool add_record(struct reader *reader, const ldns_rr *record)
{
    struct arena *arena = reader->zone->arena;
    enum record_type type = wire_record_type(record);
    const char *name = wire_name(arena, ldns_rr_owner(record));
    struct answer_value value = type ? wire_value(arena, record) : (struct answer_value){.text = ""};
    if (!ldns_rr_get_type(record))
        return fail(reader, "this is not a DNS record: its type is not known", "write NAME [TTL] [IN] TYPE DATA");
    if (is_relative(name) || (type == RECORD_CNAME && is_relative(value.text)))
        return fail(reader, "this record has a relative name, and the zone's origin is not known",
                    "put $ORIGIN and the zone's name above it, or end the name with a dot");
    if (ldns_rr_get_type(record) == LDNS_RR_TYPE_SOA && is_relative(wire_name(arena, reader->origin))) {
        ldns_rdf_deep_free(reader->origin);
        reader->origin = ldns_rdf_clone(ldns_rr_owner(record));
    }
    zone_add(reader->zone, name, type, value);
    return true;
}

/* RFC 1035 allows the class before the TTL, and ldns does not. IN is the default, so it is dropped there. */
static const char *without_early_class(struct arena *arena, const char *entry)
{
    const char *word = entry + strcspn(entry, " \t");
    word += strspn(word, " \t");
    bool early = ascii_lower(word[0]) == 'i' && ascii_lower(word[1]) == 'n' && ascii_space(word[2]) &&
                 ascii_digit(word[2 + strspn(word + 2, " \t")]);
    return early ? arena_format(arena, "%.*s%s", (int)(word - entry), entry, word + 2 + strspn(word + 2, " \t"))
                 : entry;
}

static bool read_record(struct reader *reader, const char *entry)
{
    entry = without_early_class(reader->zone->arena, entry);
    ldns_rr *record = NULL;
    ldns_status status = ldns_rr_new_frm_str(&record, entry, reader->ttl, reader->origin, &reader->previous);
    if (status != LDNS_STATUS_OK)
        return fail(reader,
                    arena_format(reader->zone->arena, "this is not a DNS record: %s", ldns_get_errorstr_by_id(status)),
                    "write NAME [TTL] [IN] TYPE DATA, with at most 255 characters in each string of a TXT record");
    bool sound = add_record(reader, record);
    ldns_rr_free(record);
    return sound;
}

static const char *absolute_name(struct reader *reader, const char *name)
{
    const char *origin = wire_name(reader->zone->arena, reader->origin);
    if (text_equal(name, "@"))
        return origin;
    return text_ends(name, ".") || is_relative(origin) || text_equal(origin, ".")
               ? name
               : arena_format(reader->zone->arena, "%s.%s", name, origin);
}

static bool read_file(struct reader reader, const char *origin);

/* A relative path is tried beside the including file, then from the working directory. */
static bool include(struct reader *reader, const char *path, const char *origin)
{
    const char *slash = strrchr(reader->path, '/');
    const char *beside =
        arena_format(reader->zone->arena, "%.*s%s", slash ? (int)(slash + 1 - reader->path) : 0, reader->path, path);
    struct reader inner = {reader->zone, reader->diagnostics,
                           path[0] != '/' && access(beside, F_OK) == 0 ? beside : path, .depth = reader->depth + 1,
                           .ttl = reader->ttl};
    if (inner.depth > INCLUDE_DEPTH_MOST)
        return fail(reader, "$INCLUDE is nested deeper than the limit of 8", "check that no file includes itself");
    return read_file(inner, absolute_name(reader, origin ? origin : "@"));
}

static bool read_directive(struct reader *reader, const char *entry)
{
    char *rest = NULL, *word = strtok_r(arena_string(reader->zone->arena, entry), " \t", &rest);
    const char *value = strtok_r(NULL, " \t\"", &rest), *end = NULL;
    if (value && text_equal_folded(word, "$INCLUDE"))
        return include(reader, value, strtok_r(NULL, " \t", &rest));
    if (value && text_equal_folded(word, "$TTL") && ascii_digit(*value)) {
        reader->ttl = ldns_str2period(value, &end);
        if (!*end)
            return true;
    }
    ldns_rdf *origin =
        value && text_equal_folded(word, "$ORIGIN") ? ldns_dname_new_frm_str(absolute_name(reader, value)) : NULL;
    if (!origin)
        return fail(reader, "this directive is not understood", "write $ORIGIN NAME, $TTL SECONDS or $INCLUDE FILE");
    ldns_rdf_deep_free(reader->origin);
    reader->origin = origin;
    return true;
}

static bool read_entries(struct reader *reader, const char *text, const char *end)
{
    struct buffer entry = {0};
    bool sound = true;
    for (uint32_t line = 1; sound && text < end; entry.length = 0) {
        reader->position.mark = (struct mark){line, 1};
        if (text_starts(text, UTF8_BOM))
            text += strlen(UTF8_BOM);
        const char *problem = cut_entry(&text, &line, &entry);
        if (problem || (text < end && !*text))
            sound = fail(reader, problem ? problem : "this is not text: it has a NUL byte", NULL);
        else if (entry.length)
            sound = (entry.data[0] == '$' ? read_directive : read_record)(reader, buffer_text(&entry));
    }
    buffer_free(&entry);
    return sound;
}

static bool read_file(struct reader reader, const char *origin)
{
    struct stream stream;
    struct buffer text = {0};
    reader.position.origin =
        arena_duplicate(reader.zone->arena, &(struct origin){.file = stream_name(reader.path)}, sizeof(struct origin));
    reader.origin = ldns_dname_new_frm_str(origin);
    for (stream_open(&stream, reader.path); !stream.ended && text.length <= ZONE_FILE_MOST;)
        stream_read(&stream, &text);

    bool sound = false;
    const char *start = buffer_text(&text);
    if (stream.error)
        path_report_error(reader.position.origin->file, stream.error, reader.zone->arena, reader.diagnostics);
    else if (!stream.ended || !reader.origin)
        fail(&reader,
             reader.origin ? "this zone file is larger than the limit of 256 MiB" : "its origin is not a valid name",
             NULL);
    else
        sound = read_entries(&reader, start, start + text.length);
    ldns_rdf_deep_free(reader.origin);
    ldns_rdf_deep_free(reader.previous);
    buffer_free(&text);
    stream_close(&stream);
    return sound;
}

void zone_file_read(struct zone *zone, const char *path, const char *origin, diagnostic_vector *diagnostics)
{
    read_file((struct reader){zone, diagnostics, path, .ttl = DEFAULT_TTL}, origin ? origin : NO_ORIGIN);
}
