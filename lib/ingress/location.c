#include "ingress/location.h"

#include "base/text.h"
#include "ingress/location_index.h"

#include <limits.h>
#include <stdlib.h>

const char *rule_rewrite(const struct front *front, const struct entry_rule *rule, const char *path)
{
    const char *target = rule->plain ? NULL : nginx_text(front_annotations(front, rule->ingress), NGINX_REWRITE);
    return target && !text_equal(target, path) ? target : NULL;
}

static bool wants_expression(const struct front *front, const struct entry_rule *rule, const char *path)
{
    return rule_rewrite(front, rule, path) ||
           (!rule->plain && nginx_flag(front_annotations(front, rule->ingress), NGINX_USE_REGEX, false));
}

static bool is_wide(char byte)
{
    return (unsigned char)byte > SCHAR_MAX;
}

const char *bytes_widened(struct arena *arena, const char *bytes)
{
    size_t length = 0, wide = 0;
    for (; bytes[length]; length++)
        wide += is_wide(bytes[length]);
    if (!wide)
        return bytes;
    char *text = arena_bytes(arena, length + wide + 1), *end = text;
    for (; *bytes; bytes++)
        end += utf8_store((unsigned char)*bytes, end);
    *end = '\0';
    return text;
}

size_t narrowed_length(const char *bytes, size_t length)
{
    size_t count = 0;
    for (size_t wide = 0; wide < length; count++)
        wide += 1U + is_wide(bytes[count]);
    return count;
}

/* A rule with its place among the others, which keeps the sort stable. */
struct ranked {
    struct entry_rule *rule;
    size_t place;
};

/* The longer text first, then the greater. */
static int rank_order(const void *left, const void *right)
{
    const struct ranked *a = left, *b = right;
    int order = COMPARE(strlen(b->rule->path), strlen(a->rule->path));
    order = order ? order : strcmp(b->rule->path, a->rule->path);
    return order ? order : COMPARE(a->place, b->place);
}

/* A prefix by segments is the text with a slash, and the text itself. */
static void add_spots(struct server *server, const struct front *front, const struct entry_rule *rule,
                      const struct map *exact, struct arena *arena)
{
    const char *path = rule->path;
    if (rule->exact || text_equal(path, "/") || wants_expression(front, rule, path)) {
        ARENA_PUSH(arena, &server->spots, (struct spot){path, rule->exact, .rule = rule});
        return;
    }
    ARENA_PUSH(arena, &server->spots,
               (struct spot){text_ends(path, "/") ? path : arena_format(arena, "%s/", path), .rule = rule});
    const char *bare = front->nginx || !text_ends(path, "/") ? path : arena_text(arena, path, strlen(path) - 1);
    if (!map_get(exact, bare))
        ARENA_PUSH(arena, &server->spots, (struct spot){bare, true, .rule = rule});
}

static int place_order(const struct spot *a, const struct spot *b)
{
    return a->exact != b->exact ? COMPARE(a->exact, b->exact) : strcmp(a->path, b->path);
}

/* Of two in one place, the API lets the longer path win. */
static int spot_order(const void *left, const void *right)
{
    const struct spot *a = left, *b = right;
    return place_order(a, b) ? place_order(a, b) : COMPARE(strlen(b->rule->path), strlen(a->rule->path));
}

static const struct entry_rule *sort_spots(struct server *server)
{
    const struct entry_rule *twice = NULL;
    size_t kept = 0;
    VECTOR_SORT(&server->spots, spot_order);
    for (size_t i = 0; i < server->spots.count; i++) {
        if (kept && place_order(&server->spots.items[kept - 1], &server->spots.items[i]) == 0)
            twice = server->spots.items[i].rule;
        else
            server->spots.items[kept++] = server->spots.items[i];
    }
    server->spots.count = kept;
    return twice;
}

const struct entry_rule *spots_build(struct server *server, const struct front *front, struct arena *arena)
{
    struct ranked *ranks = memory_zeroed(server->rules.count + 1, sizeof *ranks);
    struct map exact = {0};
    for (size_t i = 0; i < server->rules.count; i++) {
        ranks[i] = (struct ranked){server->rules.items[i], i};
        if (ranks[i].rule->exact)
            *map_slot(&exact, ranks[i].rule->path) = server;
    }
    array_sort(ranks, server->rules.count, sizeof *ranks, rank_order);
    for (size_t i = 0; i < server->rules.count; i++) {
        const struct entry_rule *rule = ranks[i].rule;
        add_spots(server, front, rule, &exact, arena);
        if (!server->app_root && !rule->plain && nginx_text(front_annotations(front, rule->ingress), NGINX_APP_ROOT))
            server->app_root = rule->ingress;
    }
    free(ranks);
    map_free(&exact);
    for (size_t i = 0; i < server->spots.count; i++)
        server->expressions |= wants_expression(front, server->spots.items[i].rule, server->spots.items[i].path);
    for (struct spot *spot = server->spots.items;
         server->expressions && spot < server->spots.items + server->spots.count; spot++) {
        const char *path = bytes_widened(arena, spot->path);
        spot->pattern = arena_format(arena, "(?i)^%s", path);
        spot->rewriting = arena_format(arena, "(?i)%s", path);
        spot->cased = spot->pattern + strlen("(?i)");
    }
    server->shortlist = server->expressions ? shortlist_build(server, arena) : NULL;
    return server->expressions ? NULL : sort_spots(server);
}

const struct spot *server_spot(const struct server *server, bool exact, const char *path, size_t length)
{
    for (size_t low = 0, high = server->spots.count; low < high;) {
        const struct spot *spot = &server->spots.items[low + (high - low) / 2];
        int order = spot->exact != exact ? COMPARE(spot->exact, exact) : strncmp(spot->path, path, length);
        order = order ? order : spot->path[length] != '\0';
        if (!order)
            return spot;
        if (order < 0)
            low = (size_t)(spot - server->spots.items) + 1;
        else
            high = (size_t)(spot - server->spots.items);
    }
    return NULL;
}
