/* Properties of the attachment of Routes to listeners, on random clusters. */
#include "base/text.h"
#include "support/random_cluster.h"
#include "support/tap.h"
#include "topology/attach_routes.h"
#include "topology/attachment_report.h"

#include <stdlib.h>

enum { ROUNDS = 150 };

static void load(struct loaded_input *input, const string_vector *documents)
{
    struct buffer text = {0};
    for (size_t i = 0; i < documents->count; i++)
        buffer_add(&text, documents->items[i]);
    input_load(input, &text, (struct read_options){0}, false);
    buffer_free(&text);
}

/* The JSON without its line numbers, which are all that a shuffle may change. */
static const char *results(struct loaded_input *input)
{
    char *text = input_describe(input);
    strstr(text, "\n}\n")[0] = '\0';
    char *kept = text;
    for (const char *next = text; *next;) {
        if (text_starts(next, "\"line\": "))
            next += strcspn(next, ",");
        *kept++ = *next++;
    }
    *kept = '\0';
    return text;
}

/* What trying every listener in turn would make of the links. */
static bool links_agree_with_scan(const struct topology *topology)
{
    for (size_t number = 0; number < topology->attempts.count; number++) {
        const struct attach_attempt *attempt = &topology->attempts.items[number];
        if (!attempt->parent || !attempt->parent->admitted)
            continue;
        enum reason furthest = REASON_NO_MATCHING_PARENT;
        for (size_t i = 0; i < attempt->parent->owner->listener_count; i++) {
            const struct listener *listener = &attempt->parent->listeners[i];
            enum reason reason = listener_try(attempt, listener);
            bool listed = false;
            for (size_t j = 0; j < listener->attachment_count; j++)
                listed |= listener->attachments[j]->route == attempt->route;
            if (reason == REASON_ACCEPTED && !listed)
                return false;
            furthest = reason > furthest ? reason : furthest;
        }
        if (furthest != attempt->reason)
            return false;
    }
    return true;
}

static size_t count_wrong_shadows(const struct topology *topology, size_t *shadowed)
{
    size_t wrong = 0;
    for (size_t i = 0; i < topology->attachments.count; i++) {
        const struct attachment *attachment = &topology->attachments.items[i];
        const struct port *port = attachment->listener->port;
        const struct listener *best = attachment->listener;
        for (size_t j = 0; port && j < port->index.count; j++) {
            struct hostname name = port->listeners[j]->spec->hostname;
            if (hostname_covers(name, attachment->hostname) &&
                hostname_specificity(name) > hostname_specificity(best->spec->hostname))
                best = port->listeners[j];
        }
        wrong += attachment->shadowed_by != (best == attachment->listener ? NULL : best);
        *shadowed += attachment->shadowed_by != NULL;
    }
    return wrong;
}

static bool rows_are_sorted(const struct fleet *fleet)
{
    struct report report;
    struct report_filter all = {0};
    report_build(&report, fleet, &all);
    const struct attachment **rows = report.attachments.items;
    bool sorted = report.attachments.count == fleet->clusters->attachments.count;
    for (size_t i = 1; i < report.attachments.count; i++) {
        int order = text_compare(rows[i - 1]->hostname.text, rows[i]->hostname.text);
        order = order ? order : listener_compare(rows[i - 1]->listener, rows[i]->listener);
        sorted &= (order ? order : strcmp(rows[i - 1]->route->object.id, rows[i]->route->object.id)) < 0;
    }
    report_free(&report);
    return sorted;
}

int main(void)
{
    size_t changed = 0, disagreed = 0, attachments = 0, shadowed = 0, wrong_shadows = 0, unsorted = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        struct arena arena = {0};
        string_vector documents = {0};
        struct loaded_input first, second;
        random_documents(&arena, &documents);
        load(&first, &documents);
        for (size_t i = documents.count; i > 1; i--) {
            const char **other = &documents.items[random_below(i)], *last = documents.items[i - 1];
            documents.items[i - 1] = *other;
            *other = last;
        }
        load(&second, &documents);
        changed += !text_equal(results(&first), results(&second));
        disagreed += !links_agree_with_scan(first.fleet.clusters);
        wrong_shadows += count_wrong_shadows(first.fleet.clusters, &shadowed);
        unsorted += !rows_are_sorted(&second.fleet);
        attachments += first.fleet.clusters->attachments.count;
        input_free(&first);
        input_free(&second);
        free(documents.items);
        arena_free(&arena);
    }
    tap_ok(attachments > (size_t)ROUNDS * 5, "the random clusters have attachments (%zu)", attachments);
    tap_ok(!changed, "shuffling the documents changes no result");
    tap_ok(!disagreed, "attachment through the index agrees with trying every listener");
    tap_ok(shadowed && !wrong_shadows, "so do the %zu shadows", shadowed);
    tap_ok(!unsorted, "rows are sorted by hostname, listener and Route, and none is lost");
    return tap_done();
}
