#include "dns/ldns_convert.h"

#include "base/buffer.h"
#include "name/validate.h"

#include <stdlib.h>

ldns_rr_type wire_type(enum record_type type)
{
    static const ldns_rr_type types[] = {LDNS_RR_TYPE_NULL, LDNS_RR_TYPE_A, LDNS_RR_TYPE_AAAA, LDNS_RR_TYPE_CNAME,
                                         LDNS_RR_TYPE_TXT};
    return types[type];
}

enum record_type wire_record_type(const ldns_rr *record)
{
    for (enum record_type type = RECORD_A; type <= RECORD_TXT; type++)
        if (ldns_rr_get_type(record) == wire_type(type) && ldns_rr_get_class(record) == LDNS_RR_CLASS_IN &&
            ldns_rr_rd_count(record))
            return type;
    return RECORD_NONE;
}

static char *presentation(const ldns_rdf *field)
{
    char *text = ldns_rdf2str(field);
    return text ? text : memory_zeroed(1, 1);
}

const char *wire_name(struct arena *arena, const ldns_rdf *name)
{
    struct name_report report;
    char *text = presentation(name);
    name_validate(text, strlen(text), PROFILE_DNS, &report);
    free(text);
    return arena_text(arena, report.normalised, report.length);
}

struct answer_value wire_value(struct arena *arena, const ldns_rr *record)
{
    struct buffer value = {0};
    enum record_type type = wire_record_type(record);
    if (type == RECORD_CNAME) {
        buffer_add(&value, wire_name(arena, ldns_rr_rdf(record, 0)));
    } else if (type == RECORD_TXT) {
        for (size_t i = 0; i < ldns_rr_rd_count(record); i++) { /* each string starts with its length */
            const ldns_rdf *string = ldns_rr_rdf(record, i);
            if (ldns_rdf_size(string) > 1)
                buffer_append(&value, (const char *)ldns_rdf_data(string) + 1, ldns_rdf_size(string) - 1);
        }
    } else {
        char *text = presentation(ldns_rr_rdf(record, 0));
        buffer_add(&value, text);
        free(text);
    }
    size_t length = value.length;
    return (struct answer_value){buffer_finish(&value, arena), length, ldns_rr_ttl(record)};
}
