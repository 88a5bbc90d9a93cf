#include "ingress/match_host_path.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "ingress/location.h"
#include "name/url.h"
#include "regex/prefilter.h"

static const char *check_pattern(struct locator *locator, const char *pattern, const struct object *object,
                                 struct mark mark, diagnostic_vector *diagnostics)
{
    const char *error = regex_pcre_error(&locator->regexes, locator->arena, pattern);
    if (!error)
        return NULL;
    const char *uncertainty =
        arena_format(locator->arena, "%s has a regex that does not compile: %s", object->id, error);
    diagnostic_add(
        diagnostics, locator->arena,
        (struct diagnostic){.level = LEVEL_WARNING,
                            .position = object_position(object, mark),
                            .fix = "correct it; with use-regex or rewrite-target, every path of the host is a regex"},
        "%s", uncertainty);
    return uncertainty;
}

void locator_start(struct locator *locator, diagnostic_vector *diagnostics)
{
    const struct server_table *servers = locator->servers;
    for (size_t i = 0; i < servers->all.count; i++) {
        struct server *server = servers->all.items[i];
        for (const struct nginx_location *location = server->locations.items;
             location && location < server->locations.items + server->locations.count; location++) {
            const struct ingress *canary = location->rule->canary ? location->rule->canary->ingress : NULL;
            const struct pair *header = canary ? nginx_pair(&canary->nginx, NGINX_CANARY_PATTERN) : NULL;
            if (!server->uncertainty && location->pattern && !path_is_literal(location->path))
                server->uncertainty = check_pattern(locator, location->pattern, &location->rule->ingress->object,
                                                    location->rule->mark, diagnostics);
            if (!server->uncertainty && header)
                server->uncertainty = check_pattern(locator, header->value, &canary->object, header->mark, diagnostics);
        }
    }
    for (size_t i = 0; i < servers->aliases.count; i++) {
        const struct alias *alias = servers->aliases.items[i];
        const struct ingress *ingress = alias->server->aliased;
        if (*alias->name == '~')
            locator->patterns += !check_pattern(locator, alias->name + 1, &ingress->object,
                                                nginx_pair(&ingress->nginx, NGINX_SERVER_ALIAS)->mark, diagnostics);
    }
}

bool locator_matches(struct locator *locator, const char *pattern, const char *subject, const char **uncertainty)
{
    const char *problem = NULL;
    enum regex_result result =
        regex_match(&locator->regexes, locator->arena, NGINX_FLAVOUR, pattern, subject, &problem);
    *uncertainty = result == REGEX_FAILED ? "a regex does not compile, or takes too many steps" : *uncertainty;
    return result == REGEX_MATCH;
}

/* Looks up "*." and the name's parent. */
static void *get_wildcard(const struct map *map, struct hostname name)
{
    const char *dot = strchr(name.text, '.');
    char wildcard[NAME_TEXT_SIZE];
    if (!dot || strlen(dot) + 2 > sizeof wildcard)
        return NULL;
    stpcpy(stpcpy(wildcard, "*"), dot);
    return map_get(map, wildcard);
}

const struct server *wildcard_server(const struct server_table *servers, struct hostname name)
{
    return get_wildcard(&servers->by_host, name);
}

/* Of a rule's wildcard and the regex aliases, the first in nginx's configuration wins. */
static void locate_by_pattern(struct locator *locator, struct hostname name, struct server_match *found)
{
    const struct server_table *servers = locator->servers;
    found->server = wildcard_server(servers, name);
    for (size_t i = 0; locator->patterns && i < servers->aliases.count; i++) {
        const struct alias *alias = servers->aliases.items[i];
        if (*alias->name == '~' && (!found->server || server_compare(alias->server, found->server) < 0) &&
            locator_matches(locator, alias->name + 1, name.text, &found->uncertainty)) {
            found->alias = alias;
            found->server = alias->server;
        }
    }
}

/* nginx tries exact names, the longest wildcard (always an alias), then regexes (as a rule's wildcard is). */
struct server_match locate_host(struct locator *locator, struct hostname name)
{
    const struct server_table *servers = locator->servers;
    struct server_match found = {.server = map_get(&servers->by_host, name.text)};
    if (!found.server)
        found.alias = map_get(&servers->by_alias, name.text);
    for (struct hostname rest = name; !found.server && !found.alias && servers->aliases.count && rest.length;
         rest = hostname_parent(rest))
        found.alias = get_wildcard(&servers->by_alias, rest);
    if (!found.server && !found.alias)
        locate_by_pattern(locator, name, &found);
    found.server = found.alias ? found.alias->server : found.server ? found.server : servers->all.items[0];
    return found;
}

bool path_is_literal(const char *path)
{
    return !strpbrk(path, "\\^$|?*+()[]{}") || (variable_find(path) && !strpbrk(path, "\\^|?*+[]"));
}

static bool matches_literally(const struct path_rule *rule, const char *path)
{
    size_t length = strlen(rule->path) - text_ends(rule->path, "/");
    return rule->exact ? text_equal(rule->path, path)
                       : strncmp(rule->path, path, length) == 0 && (!path[length] || path[length] == '/');
}

static void locate_regex(struct locator *locator, struct arena *arena, const char *path, struct server_match *found)
{
    const char *subject = latin1_to_utf8(arena, path);
    const struct nginx_location *locations = found->server->locations.items;
    struct prefilter_search search = {found->server->prefilter};
    prefilter_search_add(&search, 0, subject);
    for (size_t i = 0; !found->location && prefilter_search_next(&search, &i);)
        if (!locations[i].path[1] || locator_matches(locator, locations[i].pattern, subject, &found->uncertainty))
            found->location = &locations[i];
    prefilter_search_free(&search);
    if (!found->location)
        return;
    if (found->location->path[1] &&
        !locator_matches(locator, found->location->case_sensitive, subject, &found->uncertainty))
        found->feature = FEATURE_CASE;
    else if (path_is_literal(found->location->path) && !matches_literally(found->location->rule, path))
        found->feature = FEATURE_UNANCHORED;
}

static const struct nginx_location *longest_location(const struct server *server, const char *path)
{
    size_t length = strlen(path);
    const struct nginx_location *location = server_location(server, true, path, length);
    for (; !location && length; length--)
        location = path[length - 1] == '/' ? server_location(server, false, path, length) : NULL;
    return location;
}

/* nginx redirects /a to a location /a/, even if a shorter location would match. */
static const struct nginx_location *location_with_slash(const struct server *server, struct arena *arena,
                                                        const char *path)
{
    size_t length = strlen(path);
    char *longer = arena_bytes(arena, length + 2);
    stpcpy(stpcpy(longer, path), "/");
    const struct nginx_location *exact = server_location(server, true, longer, length + 1);
    return exact ? exact : server_location(server, false, longer, length + 1);
}

/* In the API a default backend gets what no rule matches. It does not say whether a wider host is tried first. */
static void fall_through(struct locator *locator, struct arena *arena, const char *path, struct server_match *found)
{
    const struct server_table *servers = locator->servers;
    const struct server *const wider[] = {wildcard_server(servers, found->server->host), servers->all.items[0]};
    for (size_t i = 0; i < COUNT_OF(wider); i++) {
        const struct nginx_location *location =
            wider[i] && wider[i] != found->server ? longest_location(wider[i], path) : NULL;
        if (location && location->rule->written) {
            found->uncertainty =
                arena_format(arena, "the API does not say whether a path that its host lacks falls back to %s",
                             location->rule->ingress->object.id);
            return;
        }
        if (location && i && !found->location->rule->upstream.written)
            found->location = location;
    }
}

/* For what nginx answers without any Ingress, so that no annotation of the host's "/" applies. */
static const struct path_rule no_rule = {.path = "/", .plain = true, .number = -1};
static const struct nginx_location no_location = {"/", .rule = &no_rule};

/* The length of the controller's built-in location that matches the path on the default server, or 0. */
static size_t builtin_length(const char *path)
{
    static const char *const locations[] = {"/healthz", "/nginx_status"};
    for (size_t i = 0; i < COUNT_OF(locations); i++)
        if (text_starts(path, locations[i]))
            return strlen(locations[i]);
    return 0;
}

void locate_path(struct locator *locator, struct arena *arena, const char *path, struct server_match *found)
{
    const struct server *server = found->server;
    bool nginx = locator->servers->controller->nginx;
    if (!*path) {
        found->location = &no_location;
        found->uncertainty =
            "nginx answers 400 first, since the path has a broken escape or %00, or climbs above the root";
        return;
    }
    if (server->regexes) {
        locate_regex(locator, arena, path, found);
        return;
    }
    found->location = longest_location(server, path);
    size_t own = nginx && !server->number && !found->location->path[1] ? builtin_length(path) : 0;
    const struct nginx_location *slashed = nginx && !found->location->exact && !text_ends(path, "/") && path[own]
                                               ? location_with_slash(server, arena, path)
                                               : NULL;
    if (slashed) {
        found->location = slashed;
        found->feature = FEATURE_SLASH;
    } else if (own) {
        found->location = &no_location;
        found->own = true;
    }
    if (!nginx && !found->location->rule->written)
        fall_through(locator, arena, path, found);
}

static bool has_bad_escape(const char *path)
{
    for (const char *percent = strchr(path, '%'); percent; percent = strchr(percent + 1, '%'))
        if (ascii_hex(percent[1]) < 0 || ascii_hex(percent[2]) < 0 || text_starts(percent, "%00"))
            return true;
    return false;
}

const char *path_as_matched(const struct ingress_controller *controller, struct arena *arena, const char *path)
{
    if (!controller->nginx || (!strchr(path, '%') && !strstr(path, "//")))
        return path;
    if (has_bad_escape(path))
        return "";
    char *result = url_decode(arena, path, strlen(path)), *end = result;
    for (const char *next = result; *next;) {
        size_t length = strcspn(next + 1, "/"),
               dots = length <= 2 && strspn(next + 1, ".") == length ? length : SIZE_MAX;
        if (dots == 2 && end == result)
            return "";
        while (dots == 2 && end > result && *--end != '/')
            continue;
        size_t kept = dots == SIZE_MAX ? length + 1 : !next[length + 1];
        memmove(end, next, kept);
        end += kept;
        next += length + 1;
    }
    *end = '\0';
    return result;
}

/* What nginx escapes besides spaces, controls and non-ASCII bytes: in a forwarded path, and in an argument. */
static const char in_path[] = "\"#%<>?\\^`{|}", in_argument[] = "\"#%&+;<>?\\^`{|}";

static void add_escaped(struct buffer *text, char byte, const char *escaped)
{
    if (byte > ' ' && byte <= '~' && !ascii_among(byte, escaped))
        buffer_add_byte(text, byte);
    else
        buffer_format(text, "%%%02X", (unsigned char)byte);
}

/*
 * For a redirect nginx escapes captures as arguments, and then undoes most of that as far as the first "?". So a %3F
 * in the request starts the query of the new URL. Returns what to escape in the bytes that follow.
 */
static const char *add_captured(struct buffer *text, const char *bytes, size_t length, const char *escaped)
{
    for (size_t i = 0; i < length; i++) {
        add_escaped(text, bytes[i], escaped);
        if (bytes[i] == '?' && escaped != in_path)
            escaped = in_argument;
    }
    return escaped;
}

const char *path_rewritten(struct locator *locator, struct arena *arena, const struct nginx_location *location,
                           const char *path)
{
    const char *target = rule_rewrite(locator->servers->controller, location->rule, location->path);
    struct capture captures[CAPTURES] = {0};
    struct buffer text = {0};
    if (!target || !strchr(target, '$'))
        return target;
    const char *escaped = text_starts(target, "http://") || text_starts(target, "https://") ? "\"#%" : in_path;
    regex_capture(&locator->regexes, locator->arena, location->rewrite_pattern, latin1_to_utf8(arena, path), captures);
    for (; *target; target++) {
        if (*target != '$' || !ascii_digit(target[1])) {
            buffer_add_byte(&text, *target);
            continue;
        }
        struct capture capture = captures[*++target - '0'];
        const char *start = path + latin1_length(path, capture.start);
        escaped = add_captured(&text, start, latin1_length(start, capture.length), escaped);
    }
    return buffer_finish(&text, arena);
}
