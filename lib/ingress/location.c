#include "ingress/location.h"

#include "base/text.h"
#include "regex/prefilter.h"

#include <limits.h>
#include <stdlib.h>

const char *rule_rewrite(const struct ingress_controller *controller, const struct path_rule *rule, const char *path)
{
    const char *target = rule->plain ? NULL : nginx_text(ingress_annotations(controller, rule->ingress), NGINX_REWRITE);
    return target && !text_equal(target, path) ? target : NULL;
}

static bool wants_regex(const struct ingress_controller *controller, const struct path_rule *rule, const char *path)
{
    return rule_rewrite(controller, rule, path) ||
           (!rule->plain && nginx_flag(ingress_annotations(controller, rule->ingress), NGINX_USE_REGEX, false));
}

static bool is_wide(char byte)
{
    return (unsigned char)byte > SCHAR_MAX;
}

const char *latin1_to_utf8(struct arena *arena, const char *bytes)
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

size_t latin1_length(const char *bytes, size_t length)
{
    size_t count = 0;
    for (size_t wide = 0; wide < length; count++)
        wide += 1U + is_wide(bytes[count]);
    return count;
}

/* For pointers into a server's rules: the longer path first, then the greater, then the earlier rule. */
static int rank_order(const void *left, const void *right)
{
    struct path_rule *const *a = *(struct path_rule * *const *)left, *const *b = *(struct path_rule * *const *)right;
    int order = COMPARE(strlen((*b)->path), strlen((*a)->path));
    order = order ? order : strcmp((*b)->path, (*a)->path);
    return order ? order : COMPARE(a, b);
}

/* A prefix gives two locations: the path with a final slash, and the exact path. */
static void add_locations(struct server *server, const struct ingress_controller *controller,
                          const struct path_rule *rule, const struct map *exact, struct arena *arena)
{
    const char *path = rule->path;
    if (rule->exact || text_equal(path, "/") || wants_regex(controller, rule, path)) {
        ARENA_PUSH(arena, &server->locations, (struct nginx_location){path, rule->exact, .rule = rule});
        return;
    }
    ARENA_PUSH(arena, &server->locations,
               (struct nginx_location){text_ends(path, "/") ? path : arena_format(arena, "%s/", path), .rule = rule});
    const char *bare = controller->nginx || !text_ends(path, "/") ? path : arena_text(arena, path, strlen(path) - 1);
    if (!map_get(exact, bare))
        ARENA_PUSH(arena, &server->locations, (struct nginx_location){bare, true, .rule = rule});
}

static int location_compare(const struct nginx_location *a, const struct nginx_location *b)
{
    return a->exact != b->exact ? COMPARE(a->exact, b->exact) : strcmp(a->path, b->path);
}

/* Of two rules with the same location, the API prefers the longer path. */
static int location_order(const void *left, const void *right)
{
    const struct nginx_location *a = left, *b = right;
    return location_compare(a, b) ? location_compare(a, b) : COMPARE(strlen(b->rule->path), strlen(a->rule->path));
}

static const struct path_rule *sort_locations(struct server *server)
{
    const struct path_rule *duplicate = NULL;
    size_t kept = 0;
    VECTOR_SORT(&server->locations, location_order);
    for (size_t i = 0; i < server->locations.count; i++) {
        if (kept && location_compare(&server->locations.items[kept - 1], &server->locations.items[i]) == 0)
            duplicate = server->locations.items[i].rule;
        else
            server->locations.items[kept++] = server->locations.items[i];
    }
    server->locations.count = kept;
    return duplicate;
}

const struct path_rule *locations_build(struct server *server, const struct ingress_controller *controller,
                                        struct arena *arena)
{
    struct path_rule ***order = memory_zeroed(server->rules.count + 1, sizeof *order);
    struct map exact = {0};
    for (size_t i = 0; i < server->rules.count; i++) {
        order[i] = &server->rules.items[i];
        if (server->rules.items[i]->exact)
            *map_slot(&exact, server->rules.items[i]->path) = server;
    }
    array_sort(order, server->rules.count, sizeof *order, rank_order);
    for (size_t i = 0; i < server->rules.count; i++) {
        const struct path_rule *rule = *order[i];
        add_locations(server, controller, rule, &exact, arena);
        if (!server->app_root && !rule->plain &&
            nginx_text(ingress_annotations(controller, rule->ingress), NGINX_APP_ROOT))
            server->app_root = rule->ingress;
    }
    free(order);
    map_free(&exact);
    for (size_t i = 0; i < server->locations.count; i++)
        server->regexes |= wants_regex(controller, server->locations.items[i].rule, server->locations.items[i].path);
    if (!server->regexes)
        return sort_locations(server);
    struct prefilter *prefilter = prefilter_start(arena, server->locations.count);
    for (size_t i = 0; i < server->locations.count; i++) {
        struct nginx_location *location = &server->locations.items[i];
        const char *path = latin1_to_utf8(arena, location->path);
        location->pattern = ARENA_JOIN(arena, "(?i)^", path);
        location->rewrite_pattern = ARENA_JOIN(arena, "(?i)", path);
        location->case_sensitive = location->pattern + strlen("(?i)");
        if (location->path[1])
            prefilter_require(prefilter, i, 0, PREFILTER_REGEX_START, path);
    }
    prefilter_finish(prefilter);
    server->prefilter = prefilter;
    return NULL;
}

const struct nginx_location *server_location(const struct server *server, bool exact, const char *path, size_t length)
{
    for (size_t low = 0, high = server->locations.count; low < high;) {
        const struct nginx_location *location = &server->locations.items[low + (high - low) / 2];
        int order = location->exact != exact ? COMPARE(location->exact, exact) : strncmp(location->path, path, length);
        order = order ? order : location->path[length] != '\0';
        if (!order)
            return location;
        if (order < 0)
            low = (size_t)(location - server->locations.items) + 1;
        else
            high = (size_t)(location - server->locations.items);
    }
    return NULL;
}
