/* What gwhost-lint checked and what it did not: its last line, and the key "coverage" of its JSON. */
#include "base/text.h"
#include "output/lint/formats.h"

struct unchecked {
    const struct unknown_cause_words *words;
    size_t count;
    bool routes;   /* it counts Routes, and not parts that may have some */
    bool evidence; /* true of Routes too */
};

enum { UNCHECKED_MAX = 2 * UNKNOWN_CAUSES + ROUTE_CHECKED + 1 };

static const struct unknown_cause_words route_words[] = {
    [ROUTE_INVALID] = {"invalid", "invalid Route", "invalid Routes"},
    [ROUTE_PARENT_ABSENT] = {"parent-absent", "Route whose Gateway is not in the input",
                             "Routes whose Gateway is not in the input"},
    [ROUTE_VALUE_UNKNOWN] = {"value-unknown", "Route that depends on an unknown value",
                             "Routes that depend on an unknown value"},
    [ROUTE_MESH] = {"mesh", "mesh Route", "mesh Routes"},
};

static const struct unknown_cause_words undeployed_words = {"not-deployed", "file that is not deployed",
                                                            "files that are not deployed"};

/* Lists all that was not checked, with what has no evidence last. Returns the number of items. */
static size_t list_unchecked(const struct coverage *coverage, struct unchecked *items)
{
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < UNKNOWN_CAUSES; i++)
        items[count++] = (struct unchecked){&unknown_causes[i], coverage->with_evidence[i], .evidence = true};
    for (size_t i = 0; i < ROUTE_CHECKED; i++)
        items[count++] = (struct unchecked){&route_words[i], coverage->routes[i], true, true};
    items[count++] = (struct unchecked){&undeployed_words, coverage->undeployed_files, .evidence = true};
    for (size_t i = 0; i < UNKNOWN_CAUSES; i++)
        items[count++] = (struct unchecked){&unknown_causes[i], coverage->without_evidence[i]};
    for (size_t i = 0; i < count; i++)
        if (items[i].count)
            items[kept++] = items[i];
    return kept;
}

void coverage_add_unchecked(struct buffer *line, const struct coverage *coverage, const char *label)
{
    struct unchecked items[UNCHECKED_MAX];
    for (size_t i = 0, count = list_unchecked(coverage, items); i < count; i++) {
        const struct unchecked *item = &items[i];
        if (!i || item->evidence != item[-1].evidence)
            buffer_format(line, ". %s: ", item->evidence ? label : "Not read, with no sign of Routes");
        else
            buffer_add(line, ", ");
        buffer_format(line, "%zu %s%s", item->count, item->count == 1 ? item->words->one : item->words->several,
                      item->evidence && !item->routes && item->words != &undeployed_words ? " with Routes or Gateways"
                                                                                          : "");
    }
}

const char *coverage_describe(struct arena *arena, const struct coverage *coverage)
{
    struct buffer line = {0};
    size_t routes = coverage->routes[ROUTE_CHECKED];
    buffer_format(&line, "Checked %zu Route%s", routes, text_plural(routes));
    if (coverage->inferred)
        buffer_format(&line, " (%zu inferred from values)", coverage->inferred);
    buffer_format(&line, " %s %zu Gateway%s", routes && coverage->gateways ? "on" : "and", coverage->gateways,
                  text_plural(coverage->gateways));
    coverage_add_unchecked(&line, coverage, "Not checked");
    buffer_add_byte(&line, '.');
    return buffer_finish(&line, arena);
}

json_t *coverage_unchecked_json(const struct coverage *coverage)
{
    struct unchecked items[UNCHECKED_MAX];
    json_t *unchecked = json_array();
    for (size_t i = 0, count = list_unchecked(coverage, items); i < count; i++)
        json_array_append_new(unchecked, json_pack("{ss sI sb}", "cause", items[i].words->name, "count",
                                                   (json_int_t)items[i].count, "evidence", items[i].evidence));
    return unchecked;
}

json_t *coverage_json(const struct coverage *coverage)
{
    return json_pack("{sI sI sI so}", "routes", (json_int_t)coverage->routes[ROUTE_CHECKED], "inferred",
                     (json_int_t)coverage->inferred, "gateways", (json_int_t)coverage->gateways, "unchecked",
                     coverage_unchecked_json(coverage));
}
