#include "request/precedence.h"

#include "base/text.h"

/* In order; a higher score goes first. */
enum criterion { BY_SUM, BY_HOSTNAME, BY_TYPE, BY_LENGTH, BY_METHOD, BY_HEADERS, BY_PARAMETERS, BY_AGE, BY_POSITION };

/* The API does not say where regexes rank. */
static size_t type_score(const struct controller_quirks *quirks, const struct candidate *candidate)
{
    if (candidate->match->type != PATH_PREFIX)
        return candidate->match->type == PATH_EXACT ? 3 : 1;
    return has_quirk(quirks, PREFIX_BEFORE_REGEX) || (candidate->whole && has_quirk(quirks, WHOLE_PREFIX_IS_EXACT)) ? 2
                                                                                                                    : 0;
}

static void score_match(const struct controller_quirks *quirks, const struct candidate *candidate,
                        size_t scores[BY_AGE])
{
    const struct match *match = candidate->match;
    scores[BY_HEADERS] = match->headers.count;
    scores[BY_PARAMETERS] = match->parameters.count;
    if (candidate_is_grpc(candidate)) {
        scores[BY_LENGTH] = match->path ? strlen(match->path) : 0;
        scores[BY_METHOD] = match->method ? strlen(match->method) : 0;
        return;
    }
    scores[BY_TYPE] = type_score(quirks, candidate);
    if (match->type == PATH_PREFIX)
        scores[BY_LENGTH] = prefix_length(match->path);
    else if (match->type == PATH_REGEX && has_quirk(quirks, LONGER_REGEX_FIRST))
        scores[BY_LENGTH] = strlen(match->path);
    scores[has_quirk(quirks, METHOD_IS_HEADER) ? BY_HEADERS : BY_METHOD] += match->method != NULL;
}

static size_t longest_hostname(const struct attachment *attachment)
{
    size_t longest = 0;
    for (size_t i = 0; i < attachment->route->hostname_count; i++) {
        struct hostname shared;
        if (hostname_intersect(attachment->listener->spec->hostname, attachment->route->hostnames[i].name, &shared) &&
            !hostname_is_any(shared) && shared.length > longest)
            longest = shared.length;
    }
    return longest;
}

/* In Traefik's rule for a gRPC call, each dot of an exact name is escaped twice. */
static size_t call_part_length(const struct match *match, const char *part)
{
    size_t length = part ? strlen(part) : strlen("[^/]+");
    for (; part && match->type == PATH_EXACT && (part = strchr(part, '.')); part++)
        length += 2;
    return length;
}

/* Follows buildMatchRule and buildGRPCMatchRule of Traefik's provider. For gRPC it is the length of the rule. */
static size_t priority_sum(const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    size_t sum = longest_hostname(candidate->attachment);
    if (candidate_is_grpc(candidate)) {
        sum += match->path || match->method ? strlen("PathRegexp(\"//\")") + call_part_length(match, match->path) +
                                                  call_part_length(match, match->method)
                                            : strlen("PathPrefix(\"/\")");
        for (const struct condition *header = match->headers.items;
             header && header < match->headers.items + match->headers.count; header++)
            sum += strlen(" && Header(\"\",\"\")") + (header->regex ? strlen("Regexp") : 0) + strlen(header->name) +
                   strlen(header->value);
        return sum;
    }
    sum += match->type == PATH_EXACT                                    ? 100000
           : match->type == PATH_PREFIX && text_equal(match->path, "/") ? 1
                                                                        : 10000 + 100 * strlen(match->path);
    sum += (match->method ? 1000 : 0) + 100 * match->headers.count + 10 * match->parameters.count;
    return sum + candidate->attachment->route->rule_count - candidate_rule_index(candidate);
}

/* Sets `decisive` to the first criterion in which they differ. */
static int compare(const struct controller_quirks *quirks, const struct candidate *a, const struct candidate *b,
                   enum criterion *decisive)
{
    const struct object *first = &a->attachment->route->object, *second = &b->attachment->route->object;
    size_t left[BY_AGE] = {[BY_HOSTNAME] = hostname_specificity(a->attachment->written->name)};
    size_t right[BY_AGE] = {[BY_HOSTNAME] = hostname_specificity(b->attachment->written->name)};
    if (a->match && b->match && has_quirk(quirks, PRIORITY_IS_SUM)) {
        left[BY_SUM] = priority_sum(a);
        right[BY_SUM] = priority_sum(b);
    }
    if (a->match && b->match && first->kind == second->kind) { /* the API never merges the rules of different kinds */
        score_match(quirks, a, left);
        score_match(quirks, b, right);
    }
    for (*decisive = BY_SUM; *decisive < BY_AGE; (*decisive)++)
        if (left[*decisive] != right[*decisive])
            return COMPARE(right[*decisive], left[*decisive]);
    if (first != second)
        return object_compare_age(first, second);
    *decisive = BY_POSITION;
    int order = COMPARE(a->rule, b->rule);
    order = order ? order : COMPARE(a->match, b->match);
    return order ? order : COMPARE(b->attachment->hostname.length, a->attachment->hostname.length);
}

int candidate_compare(const struct candidate *a, const struct candidate *b)
{
    enum criterion unused;
    return compare(listener_quirks(a->attachment->listener), a, b, &unused);
}

bool candidate_may_win(const struct candidate *loser, const struct candidate *winner)
{
    enum criterion decisive = BY_AGE;
    if (!object_may_be_older(&loser->attachment->route->object, &winner->attachment->route->object))
        return false;
    if (protocol_has_hostnames(winner->attachment->listener->spec->protocol))
        compare(listener_quirks(winner->attachment->listener), winner, loser, &decisive);
    return decisive == BY_AGE;
}

uint64_t candidate_tier(const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    if (has_quirk(listener_quirks(candidate->attachment->listener), PRIORITY_IS_SUM))
        return priority_sum(candidate);
    return (uint64_t)hostname_specificity(candidate->attachment->written->name) << 33 |
           (uint64_t)(match->type == PATH_EXACT) << 32 | (prefix_length(match->path) + 1);
}

static const char *describe(struct arena *arena, const struct controller_quirks *quirks, enum criterion decisive,
                            const struct candidate *winner, const struct candidate *loser)
{
    bool grpc = candidate_is_grpc(winner);
    switch (decisive) {
    case BY_SUM:
        return arena_format(arena, "its priority is %zu, against %zu", priority_sum(winner), priority_sum(loser));
    case BY_HOSTNAME:
        return "its Route's hostname is more specific";
    case BY_TYPE:
        return has_quirk(quirks, PREFIX_BEFORE_REGEX)
                   ? "its path type ranks higher (Exact, PathPrefix, RegularExpression)"
               : winner->match->type == PATH_PREFIX
                   ? "its prefix is the whole path, which counts as Exact"
                   : "its path type ranks higher (Exact, RegularExpression, PathPrefix)";
    case BY_LENGTH:
        return grpc                                 ? "its service is longer"
               : winner->match->type == PATH_PREFIX ? "its prefix is longer"
                                                    : "its regex is longer";
    case BY_METHOD:
        return grpc ? "its method is longer" : "it matches the method";
    case BY_HEADERS:
        return !grpc && has_quirk(quirks, METHOD_IS_HEADER) && (winner->match->method || loser->match->method)
                   ? "it matches more headers, a method counting as one"
                   : "it matches more headers";
    case BY_PARAMETERS:
        return "it matches more query parameters";
    case BY_AGE:
        if (winner->attachment->route->object.origin->undeployed != loser->attachment->route->object.origin->undeployed)
            return "the other Route is in " NOT_DEPLOYED_FILE;
        return winner->attachment->route->object.created != loser->attachment->route->object.created
                   ? "its Route is older"
                   : "its Route comes first by namespace and name, and their age is equal or unknown";
    default:
        return "it comes first in the Route";
    }
}

const char *candidate_advantage(struct arena *arena, const struct candidate *a, const struct candidate *b)
{
    const struct controller_quirks *quirks = listener_quirks(a->attachment->listener);
    const struct controller_quirks *spec =
        &a->attachment->listener->parent->topology->controller_quirks[CONTROLLER_SPEC];
    enum criterion own, usual;
    bool first = compare(quirks, a, b, &own) < 0, agree = first == (compare(spec, a, b, &usual) < 0);
    if (agree)
        return describe(arena, spec, usual, first ? a : b, first ? b : a);
    return arena_format(arena, "on %s %s", quirks->controller->title,
                        describe(arena, quirks, own, first ? a : b, first ? b : a));
}
