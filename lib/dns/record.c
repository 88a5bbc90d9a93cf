#include "dns/record.h"

#include "base/text.h"

const char *record_type_name(enum record_type type)
{
    static const char *const names[] = {NULL, "A", "AAAA", "CNAME", "TXT"};
    return names[type];
}

int record_order(const void *left, const void *right)
{
    const struct record *a = *(const struct record *const *)left, *b = *(const struct record *const *)right;
    int order = text_compare(a->name, b->name);
    order = order ? order : COMPARE(a->type, b->type);
    return order ? order : text_compare(a->set_identifier, b->set_identifier);
}
