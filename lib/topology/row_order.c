#include "topology/row_order.h"

#include "base/text.h"

#include <stdlib.h>

/* The first bytes of the hostname, kept beside the pointer, settle most comparisons without a visit to memory. */
struct sort_key {
    uint64_t head[2];
    const struct attachment *attachment;
};

static int attachment_order(const void *left, const void *right)
{
    const struct sort_key *first = left, *second = right;
    for (size_t i = 0; i < COUNT_OF(first->head); i++)
        if (first->head[i] != second->head[i])
            return COMPARE(first->head[i], second->head[i]);
    const struct attachment *a = first->attachment, *b = second->attachment;
    int order = text_compare(a->hostname.text, b->hostname.text);
    if (!order)
        order = text_compare(listener_object(a->listener)->id, listener_object(b->listener)->id);
    if (!order)
        order = text_compare(a->listener->spec->name, b->listener->spec->name);
    if (!order)
        order = text_compare(a->route->object.id, b->route->object.id);
    return order ? order : listener_compare(a->listener, b->listener);
}

void attachments_sort(attachment_vector *attachments)
{
    struct sort_key *keys = memory_zeroed(attachments->count, sizeof *keys);
    for (size_t i = 0; i < attachments->count; i++) {
        struct hostname name = attachments->items[i]->hostname;
        attachments_prefetch(attachments, i);
        keys[i].attachment = attachments->items[i];
        for (size_t j = 0; j < sizeof keys->head && j < name.length; j++)
            keys[i].head[j / 8] |= (uint64_t)(unsigned char)name.text[j] << (56 - j % 8 * 8);
    }
    array_sort(keys, attachments->count, sizeof *keys, attachment_order);
    for (size_t i = 0; i < attachments->count; i++)
        attachments->items[i] = keys[i].attachment;
    free(keys);
}
