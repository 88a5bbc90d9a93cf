#include "topology/skipped_hostnames.h"

#include <string.h>

enum { SHOWN_PER_REASON = 10 };

static const char *const names[] = {"wildcard",   "catch-all",  "outside-zone", "conflict",
                                    "cname-loop", "no-address", "apex-cname",   "too-long"};

const char *skip_reason_name(enum skip_reason reason)
{
    return names[reason];
}

static int skip_order(const void *left, const void *right)
{
    const struct skip *a = left, *b = right;
    int order = strcmp(a->hostname, b->hostname);
    order = order ? order : COMPARE(a->reason, b->reason);
    return order ? order : strcmp(a->message, b->message);
}

void skips_sort(skip_vector *skips)
{
    size_t kept = 0;
    VECTOR_SORT(skips, skip_order);
    for (size_t i = 0; i < skips->count; i++) {
        if (!kept || skip_order(&skips->items[kept - 1], &skips->items[i]) != 0)
            skips->items[kept++] = skips->items[i];
        else if (skips->items[kept - 1].cluster != skips->items[i].cluster)
            skips->items[kept - 1].cluster = NULL;
    }
    skips->count = kept;
}

bool skips_keep_plan_complete(const skip_vector *skips)
{
    for (size_t i = 0; i < skips->count; i++)
        if (skips->items[i].reason >= SKIP_NO_ADDRESS)
            return false;
    return true;
}

static enum level skip_level(size_t reason, bool fatal)
{
    return reason < SKIP_CONFLICT ? LEVEL_NOTE : fatal && reason >= SKIP_NO_ADDRESS ? LEVEL_ERROR : LEVEL_WARNING;
}

void skips_report(const skip_vector *skips, bool fatal, struct arena *arena, diagnostic_vector *diagnostics)
{
    size_t counts[COUNT_OF(names)] = {0};
    for (size_t i = 0; i < skips->count; i++) {
        const struct skip *skip = &skips->items[i];
        if (counts[skip->reason]++ < SHOWN_PER_REASON)
            diagnostic_add(diagnostics, arena,
                           (struct diagnostic){
                               .level = skip_level(skip->reason, fatal), .position = skip->position, .fix = skip->fix},
                           "skipped %s (%s): %s", skip->hostname, names[skip->reason], skip->message);
    }
    for (size_t reason = 0; reason < COUNT_OF(names); reason++)
        if (counts[reason] > SHOWN_PER_REASON)
            diagnostic_add(diagnostics, arena, (struct diagnostic){.level = skip_level(reason, fatal)},
                           "skipped %zu more as %s; -o json lists them all", counts[reason] - SHOWN_PER_REASON,
                           names[reason]);
}
