#include "topology/topology.h"

#include "base/text.h"
#include "base/variable_syntax.h"

bool filter_matches(const char *filter, const char *namespace, const char *name)
{
    size_t length = strlen(namespace);
    if (text_starts(filter, namespace) && filter[length] == '/')
        filter += length + 1;
    return text_equal(filter, name);
}

bool attachment_has_variable(const struct attachment *attachment)
{
    return (attachment->route->object.has_variable || listener_object(attachment->listener)->has_variable) &&
           variable_find(attachment->hostname.text);
}

int listener_compare(const struct listener *a, const struct listener *b)
{
    if (a == b)
        return 0;
    int order = text_compare(listener_object(a)->id, listener_object(b)->id);
    order = order ? order : strcmp(a->spec->name, b->spec->name);
    order = order ? order : text_compare(a->parent->topology->cluster, b->parent->topology->cluster);
    return order ? order : COMPARE(a->number, b->number);
}

const struct listener *port_choose(const struct port *port, struct hostname name)
{
    struct suffix_search search = suffix_index_covering(&port->index, name);
    const struct suffix_entry *entry = suffix_search_next(&search);
    return entry ? port->listeners[entry->value] : NULL;
}
