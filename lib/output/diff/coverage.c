/* What gwhost-diff compared and what it did not: its last line, its account, and their keys in JSON. */
#include "base/text.h"
#include "output/diff/formats.h"
#include "output/lint/formats.h"

static const struct {
    const char *name; /* in JSON, and so fixed */
    const char *heading;
} results[ACCOUNT_RESULTS] = {
    [ACCOUNT_UNDECIDED] = {"undecided", "Undecided"},
    [ACCOUNT_ON_PATH] = {"on-path", "On the path of a request, and not modelled"},
    [ACCOUNT_MODELLED] = {"compared", "Compared by requests"},
    [ACCOUNT_NOT_COMPARED] = {"not-compared", "Not compared"},
    [ACCOUNT_NO_EFFECT] = {"no-effect", "Without effect on routing"},
};

static const char *const edit_names[] = {
    [ACCOUNT_EDITED] = "changed", [ACCOUNT_ADDED] = "added", [ACCOUNT_REMOVED] = "removed"};

struct noun_count {
    const char *noun;
    size_t count;
};

typedef VECTOR(struct noun_count) noun_count_vector;

static int noun_count_order(const void *left, const void *right)
{
    return strcmp(((const struct noun_count *)left)->noun, ((const struct noun_count *)right)->noun);
}

/* A subject counts once, however many clusters have it. The result is in the arena. */
static noun_count_vector count_not_compared(const struct account *account, struct arena *arena)
{
    noun_count_vector counts = {0};
    struct map seen = {0};
    for (size_t i = 0; i < account->entries.count; i++) {
        const struct account_entry *entry = &account->entries.items[i];
        if (entry->result != ACCOUNT_NOT_COMPARED || map_get(&seen, entry->subject))
            continue;
        *map_slot(&seen, entry->subject) = &seen;
        const char *noun = entry->noun ? entry->noun : "other object";
        size_t index = 0;
        while (index < counts.count && !text_equal(counts.items[index].noun, noun))
            index++;
        if (index == counts.count)
            ARENA_PUSH(arena, &counts, (struct noun_count){noun});
        counts.items[index].count++;
    }
    map_free(&seen);
    VECTOR_SORT(&counts, noun_count_order);
    return counts;
}

bool diff_compared_nothing(const struct diff *diff)
{
    return !diff->coverage.routes && !diff->coverage.ingresses;
}

static void add_compared(struct buffer *line, const struct diff *diff)
{
    const struct diff_coverage *coverage = &diff->coverage;
    size_t unevaluated = 0;
    for (size_t i = 0; i < ROUTE_CHECKED; i++)
        unevaluated += coverage->unevaluated.routes[i];
    if (diff_compared_nothing(diff)) {
        buffer_format(line, "No request was compared: no Route or Ingress %s in either version",
                      unevaluated || diff->changes.count || diff->accepted ? "could be evaluated" : "was read");
        return;
    }
    if (!diff->changes.count)
        buffer_add(line, diff->accepted ? "No other change. " : "No request changes. ");
    buffer_add(line, "Compared ");
    if (coverage->routes)
        buffer_format(line, "%zu Route%s%s", coverage->routes, text_plural(coverage->routes),
                      coverage->ingresses ? ", " : "");
    if (coverage->ingresses)
        buffer_format(line, "%zu Ingress%s", coverage->ingresses, coverage->ingresses == 1 ? "" : "es");
    buffer_format(line, " and %zu hostname%s", coverage->hostnames, text_plural(coverage->hostnames));
}

/* A part that is not evaluated gives a row if it differs. So without any row, all of them are unchanged. */
const char *diff_coverage_describe(const struct diff *diff, struct arena *arena)
{
    struct buffer line = {0};
    bool unchanged = !diff->changes.count && !diff->accepted && !diff->migration;
    add_compared(&line, diff);
    noun_count_vector counts = count_not_compared(&diff->account, arena);
    for (size_t i = 0; i < counts.count; i++)
        buffer_format(&line, "%s%zu %s%s", i ? ", " : ". Not compared: ", counts.items[i].count, counts.items[i].noun,
                      text_plural(counts.items[i].count));
    coverage_add_unchecked(&line, &diff->coverage.unevaluated,
                           !unchanged                                   ? "Not evaluated"
                           : diff->account.counts[ACCOUNT_NOT_COMPARED] ? "Otherwise unchanged, and not evaluated"
                                                                        : "Unchanged, and not evaluated");
    buffer_add_byte(&line, '.');
    return buffer_finish(&line, arena);
}

json_t *diff_coverage_json(const struct diff *diff, struct arena *scratch)
{
    const struct diff_coverage *coverage = &diff->coverage;
    noun_count_vector counts = count_not_compared(&diff->account, scratch);
    json_t *not_compared = json_array();
    for (size_t i = 0; i < counts.count; i++)
        json_array_append_new(not_compared, json_pack("{ss sI}", "what", counts.items[i].noun, "count",
                                                      (json_int_t)counts.items[i].count));
    return json_pack("{sI sI sI so so}", "routes", (json_int_t)coverage->routes, "ingresses",
                     (json_int_t)coverage->ingresses, "hostnames", (json_int_t)coverage->hostnames, "not_compared",
                     not_compared, "unchecked", coverage_unchecked_json(&coverage->unevaluated));
}

json_t *account_entry_json(const struct account_entry *entry)
{
    return json_pack("{so ss ss so so so}", "subject", json_text(entry->subject), "edit", edit_names[entry->edit],
                     "result", results[entry->result].name, "reason", json_text(entry->reason), "source",
                     entry->position.origin ? json_source(entry->position) : json_null(), "side",
                     json_text(entry->position.origin ? side_names[entry->side] : NULL));
}

void account_write(struct writer *writer, const struct account *account, bool after_text)
{
    for (enum account_result result = 0; result < ACCOUNT_RESULTS; result++) {
        if (!account->counts[result])
            continue;
        if (after_text)
            writer_format(writer, "\n");
        writer_styled(writer, STYLE_BOLD, results[result].heading);
        writer_format(writer, ":\n");
        after_text = true;
        for (size_t i = 0; i < account->entries.count; i++) {
            const struct account_entry *entry = &account->entries.items[i];
            if (entry->result != result)
                continue;
            writer_format(writer, "  %s is %s", entry->subject, edit_names[entry->edit]);
            if (entry->cluster)
                writer_format(writer, " (in %s)", entry->cluster);
            if (entry->reason)
                writer_format(writer, ": %s", entry->reason);
            writer_end_at(writer, entry->position);
        }
    }
}
