#include "topology/attachment_order.h"

#include "base/text.h"

#include <stdlib.h>

/* The first bytes of the hostname are kept beside the pointer, so most comparisons need no further memory access. */
struct sort_key {
    uint64_t prefix[2];
    const struct attachment *attachment;
};

static int attachment_order(const struct attachment *a, const struct attachment *b)
{
    int order = text_compare(a->hostname.text, b->hostname.text);
    order = order ? order : text_compare(listener_object(a->listener)->id, listener_object(b->listener)->id);
    order = order ? order : text_compare(a->listener->spec->name, b->listener->spec->name);
    order = order ? order : text_compare(a->route->object.id, b->route->object.id);
    return order ? order : listener_compare(a->listener, b->listener);
}

static inline bool precedes(const struct sort_key *a, const struct sort_key *b)
{
    if (a->prefix[0] != b->prefix[0])
        return a->prefix[0] < b->prefix[0];
    return a->prefix[1] != b->prefix[1] ? a->prefix[1] < b->prefix[1]
                                        : attachment_order(a->attachment, b->attachment) < 0;
}

/* A merge sort. qsort would call a function for each comparison and each copy. `spare` has room for half the keys. */
static void sort_keys(struct sort_key *keys, size_t count, struct sort_key *spare)
{
    if (count < 2)
        return;
    size_t half = count / 2;
    sort_keys(keys, half, spare);
    sort_keys(keys + half, count - half, spare);
    if (!precedes(&keys[half], &keys[half - 1]))
        return;
    const struct sort_key *left = memcpy(spare, keys, half * sizeof *keys), *right = keys + half;
    for (struct sort_key *out = keys; left < spare + half; out++)
        *out = right < keys + count && precedes(right, left) ? *right++ : *left++;
}

static struct sort_key key_of(const struct attachment *attachment)
{
    struct sort_key key = {.attachment = attachment};
    struct hostname name = attachment->hostname;
    for (size_t i = 0; i < COUNT_OF(key.prefix); i++) {
        uint64_t word = 0;
        for (size_t at = 8 * i; at < 8 * i + 8; at++)
            word = word << 8 | (at < name.length ? (unsigned char)name.text[at] : 0);
        key.prefix[i] = word;
    }
    return key;
}

void attachments_sort(attachment_vector *attachments)
{
    size_t count = attachments->count;
    struct sort_key *keys = memory_resize(NULL, count + count / 2, sizeof *keys);
    for (size_t i = 0; i < count; i++)
        keys[i] = key_of(attachments->items[i]);
    sort_keys(keys, count, keys + count);
    for (size_t i = 0; i < count; i++)
        attachments->items[i] = keys[i].attachment;
    free(keys);
}
