/* Rules that would get requests according to the specification, but get none from their controller. */
#include "base/text.h"
#include "lint/check_helpers.h"
#include "request/precedence.h"

/* Only this many rules of each wildcard hostname are tried, which limits the cost. */
enum { FALLBACKS_TRIED = 8 };

#define SAMPLE_SEGMENT "any-path"

static bool is_unconditional(const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    return !candidate_is_grpc(candidate) && !match->method && !match->headers.count && !match->parameters.count;
}

static bool is_plain_prefix(const struct candidate *candidate)
{
    return is_unconditional(candidate) && candidate->match->type == PATH_PREFIX;
}

/* A wildcard hostname is used as the request's host, so that no precise name matches. With a filter, only prefixes are
 * tried. */
static struct candidate find_winner(struct linter *linter, const struct attachment *attachment, const char *path,
                                    candidate_filter filter)
{
    struct request request = {SCHEME_HTTP, .host = {attachment->hostname, attachment->hostname.text}, .method = "GET",
                              .path = path};
    const struct route_index *index = router_routes(&linter->router, attachment->listener);
    return (filter ? route_index_by_prefix : route_index_by_request)(index, &linter->router.matcher, &request, filter);
}

/* The leading segments that all paths which match the regex have in common. */
static const char *fixed_segments(struct arena *arena, const char *pattern)
{
    pattern += *pattern == '^';
    size_t length = strchr(pattern, '|') ? 0 : strcspn(pattern, ".[](){}*+?\\^$");
    length -= length && ascii_among(pattern[length], "*?{");
    while (length && pattern[length - 1] != '/')
        length--;
    return length && *pattern == '/' ? arena_text(arena, pattern, length) : "/";
}

static void check_regex(struct linter *linter, const struct candidate *candidate)
{
    struct arena *arena = linter->arena;
    const struct attachment *attachment = candidate->attachment;
    struct candidate prefix =
        find_winner(linter, attachment, fixed_segments(arena, candidate->match->path), is_plain_prefix);
    if (!prefix.attachment || candidate_compare(&prefix, candidate) > 0 || candidate_forces_https(&prefix) ||
        prefix.attachment->route->object.origin->inferred ||
        !hostname_equal(prefix.attachment->written->name, attachment->written->name))
        return;
    struct diagnostic finding = {
        RULE_ROUTE_SHADOWED, &attachment->route->object, .position.mark = candidate->match->mark,
        .fix = "match it by PathPrefix or Exact, or make the other a regex that is shorter than this one",
        .once = true};
    finding_relate_object(&finding, &prefix.attachment->route->object, prefix.match->mark);
    linter_report(linter, finding,
                  "%s gets no traffic for %s with %s\non %s, %s of %s matches all of that and wins, because %s",
                  attachment->route->object.id, attachment->hostname.text, match_describe(arena, candidate),
                  listener_describe(arena, attachment->listener, NULL), match_describe(arena, &prefix),
                  prefix.attachment->route->object.id, candidate_advantage(arena, &prefix, candidate));
}

typedef VECTOR(const struct candidate *) candidate_vector;

/* Returns true if it reported a finding. */
static bool check_fallback(struct linter *linter, const struct attachment *named, const struct candidate *fallback)
{
    struct arena *arena = linter->arena;
    const struct match *match = fallback->match;
    const char *path = match->type == PATH_EXACT
                           ? match->path
                           : arena_format(arena, "%.*s/" SAMPLE_SEGMENT, (int)prefix_length(match->path), match->path);
    if (*path != '/' || text_equal(named->route->object.id, fallback->attachment->route->object.id) ||
        find_winner(linter, named, path, NULL).attachment)
        return false;
    const struct object *other = &fallback->attachment->route->object;
    struct diagnostic finding = finding_at_attachment(
        RULE_HOSTNAME_NO_FALLBACK, named,
        arena_format(arena,
                     "if that Route should serve them, give it a second Route with the hostname %s and the same rules",
                     named->hostname.text));
    finding_relate_object(&finding, other, match->mark);
    finding.once = true;
    linter_report(linter, finding,
                  "%s: unmatched paths of %s get 404\nthe Route takes the whole hostname on %s, and %s does not fall "
                  "back to %s (%s, %s)",
                  named->route->object.id, named->hostname.text, listener_describe(arena, named->listener, NULL),
                  listener_quirks(named->listener)->controller->title, other->id, fallback->attachment->hostname.text,
                  match_describe(arena, fallback));
    return true;
}

/* `names` points at the listener's first entry for one hostname. Returns how many have that hostname. */
static size_t check_name(struct linter *linter, const struct route_index *index, const struct suffix_entry *names,
                         const struct map *fallbacks)
{
    const struct attachment *named = index->listener->attachments[names->value];
    size_t count = 0;
    bool known = !named->shadowed_by;
    for (; names + count < index->names.entries + index->names.count &&
           hostname_equal(suffix_entry_name(&names[count]), named->hostname);
         count++) {
        const struct object *route = &index->listener->attachments[names[count].value]->route->object;
        known &= route->kind == KIND_HTTP_ROUTE && !route->origin->inferred && !route->has_variable;
    }
    struct suffix_search search = suffix_index_covering(&index->names, named->hostname);
    for (const struct suffix_entry *wider; known && (wider = suffix_search_next(&search));
         suffix_search_skip_equal(&search)) {
        const candidate_vector *candidates =
            hostname_equal(suffix_entry_name(wider), named->hostname) ? NULL : map_get(fallbacks, wider->text);
        for (size_t i = 0; candidates && i < candidates->count; i++)
            if (check_fallback(linter, named, candidates->items[i]))
                return count;
    }
    return count;
}

/* Redirects and ACME challenges are left to the rules that check them. */
static bool is_fallback(const struct candidate *candidate)
{
    return hostname_is_wildcard(candidate->attachment->hostname) && candidate->rule->backend_count &&
           is_unconditional(candidate) && candidate->match->type != PATH_REGEX &&
           !text_starts(candidate->match->path, ACME_PATH);
}

static bool worth_indexing(const struct listener *listener)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    for (size_t i = 0; has_quirk(quirks, NO_FALLBACK) && i < listener->attachment_count; i++)
        if (hostname_is_wildcard(listener->attachments[i]->hostname))
            return true;
    return has_quirk(quirks, PREFIX_BEFORE_REGEX);
}

void lint_unreachable_rules(struct linter *linter, const struct listener *listener)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    if (!listener->port || listener->spec->protocol == PROTOCOL_TLS || !worth_indexing(listener))
        return;
    const struct route_index *index = router_routes(&linter->router, listener);
    struct map fallbacks = {0};
    for (size_t i = 0; i < index->entry_count; i++) {
        const struct candidate *candidate = &index->entries[i].candidate;
        if (has_quirk(quirks, PREFIX_BEFORE_REGEX) && !candidate_is_grpc(candidate) &&
            candidate->match->type == PATH_REGEX && !candidate->attachment->shadowed_by)
            check_regex(linter, candidate);
        if (!has_quirk(quirks, NO_FALLBACK) || !is_fallback(candidate))
            continue;
        candidate_vector *list =
            MAP_GET_OR_ADD(&fallbacks, candidate->attachment->hostname.text, linter->arena, candidate_vector);
        if (list->count < FALLBACKS_TRIED)
            ARENA_PUSH(linter->arena, list, candidate);
    }
    for (size_t i = 0; fallbacks.count && !linter->routes_left_out && !linter->incomplete && i < index->names.count;)
        i += check_name(linter, index, &index->names.entries[i], &fallbacks);
    map_free(&fallbacks);
}
