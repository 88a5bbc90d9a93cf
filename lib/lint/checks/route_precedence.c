/* Routes that compete on one listener. */
#include "base/text.h"
#include "lint/check_helpers.h"
#include "request/precedence.h"

#include <stdlib.h>

struct keyed_match {
    const char *key; /* equal for matches that take the same requests */
    struct candidate candidate;
};

typedef VECTOR(struct keyed_match) keyed_match_vector;

static void add_conditions(struct arena *arena, struct buffer *key, struct conditions conditions)
{
    const char **parts = ARENA_NEW(arena, const char *, conditions.count);
    for (size_t i = 0; i < conditions.count; i++) {
        const struct condition *condition = &conditions.items[i];
        parts[i] = arena_format(arena, "%s %d %zu %s", condition->name, condition->regex, strlen(condition->value),
                                condition->value);
    }
    array_sort(parts, conditions.count, sizeof *parts, string_order);
    for (size_t i = 0; i < conditions.count; i++)
        buffer_join(key, " ", parts[i]);
    buffer_add(key, "|");
}

static const char *match_key(struct arena *arena, const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    const char *path = match->path ? match->path : "";
    size_t length = match->type == PATH_PREFIX ? prefix_length(path) : strlen(path);
    struct buffer key = {0};
    buffer_format(&key, "%d %d %zu %.*s %s|", candidate_is_grpc(candidate), match->type, length, (int)length, path,
                  match->method ? match->method : "");
    add_conditions(arena, &key, match->headers);
    add_conditions(arena, &key, match->parameters);
    return buffer_finish(&key, arena);
}

static int keyed_match_order(const void *left, const void *right)
{
    const struct keyed_match *a = left, *b = right;
    int order = strcmp(a->key, b->key);
    return order ? order : candidate_compare(&a->candidate, &b->candidate);
}

static void report_shadowed(struct linter *linter, const struct candidate *winner, const struct candidate *loser)
{
    const struct attachment *attachment = loser->attachment, *winning = winner->attachment;
    /* A redirect to HTTPS is meant to win, and redirect-bypassed reports it if it does not. */
    if (text_equal(winning->route->object.id, attachment->route->object.id) || candidate_forces_https(winner) ||
        candidate_forces_https(loser))
        return;
    const char *because = candidate_advantage(linter->arena, winner, loser), *name = attachment->hostname.text;
    struct diagnostic finding = finding_at_attachment(
        RULE_ROUTE_SHADOWED, attachment,
        loser->match ? "give one of them another hostname or match, or merge them"
        : name       ? "give one of them another hostname or listener"
                     : "pin each to a listener of its own with sectionName; a listener serves one such Route");
    if (loser->match && (attachment->route->rule_count > 1 || loser->rule->match_count > 1))
        finding.position.mark = loser->match->mark;
    finding_relate_object(&finding, &winning->route->object,
                          winner->match ? winner->match->mark : attachment_position(winning).mark);
    if (attachment->route->object.origin->context) { /* the loser comes from --with, so report at the winner */
        finding = finding_at_attachment(RULE_ROUTE_SHADOWED, winning, finding.fix);
        finding_relate_object(&finding, &attachment->route->object, attachment_position(attachment).mark);
    }
    finding.once = true;
    linter_report(linter, finding, "%s gets no traffic for %s%s%s\non %s, %s matches the same and wins, because %s",
                  attachment->route->object.id, name ? name : "any connection", loser->match ? " with " : "",
                  loser->match ? match_describe(linter->arena, loser) : "",
                  listener_describe(linter->arena, attachment->listener, NULL), winning->route->object.id, because);
    if (name)
        *map_slot(&linter->shadowed_names, name) = linter;
}

static void add_matches(struct arena *arena, keyed_match_vector *matches, const struct attachment *attachment)
{
    const struct route *route = attachment->route;
    if (route->object.origin->inferred) /* its matches are not known */
        return;
    if (!kind_has(route->object.kind, TRAIT_MATCHES)) {
        VECTOR_PUSH(matches, (struct keyed_match){"", {.attachment = attachment}});
        return;
    }
    for (size_t rule = 0; rule < route->rule_count; rule++) {
        for (size_t match = 0; match < route->rules[rule].match_count; match++) {
            struct candidate candidate = {attachment, &route->rules[rule], &route->rules[rule].matches[match]};
            VECTOR_PUSH(matches, (struct keyed_match){match_key(arena, &candidate), candidate});
        }
    }
}

/* The attachments have one hostname and one listener. */
static void check_shadowing(struct linter *linter, const struct attachment *const *attachments, size_t count)
{
    struct arena scratch = {0};
    keyed_match_vector matches = {0};
    for (size_t i = 0; i < count; i++)
        add_matches(&scratch, &matches, attachments[i]);
    VECTOR_SORT(&matches, keyed_match_order);
    for (size_t i = 1, first = 0; i < matches.count; i++) {
        if (text_equal(matches.items[i].key, matches.items[first].key))
            report_shadowed(linter, &matches.items[first].candidate, &matches.items[i].candidate);
        else
            first = i;
    }
    free(matches.items);
    arena_free(&scratch);
}

/* The attachments have one precise hostname. */
static void check_sharing(struct linter *linter, const struct attachment *const *attachments, size_t count)
{
    const struct attachment *oldest = NULL, *other = NULL;
    for (size_t i = 0; i < count; i++)
        if (route_has_backends(attachments[i]->route) &&
            (!oldest || object_compare_age(&attachments[i]->route->object, &oldest->route->object) < 0))
            oldest = attachments[i];
    for (size_t i = 0; oldest && !other && i < count; i++)
        if (route_has_backends(attachments[i]->route) &&
            !text_equal(attachments[i]->route->object.namespace, oldest->route->object.namespace))
            other = attachments[i];
    if (!other || map_get(&linter->shadowed_names, other->hostname.text))
        return;
    bool swap = other->route->object.origin->context;
    const struct attachment *here = swap ? oldest : other, *there = swap ? other : oldest;
    struct diagnostic finding =
        finding_at_attachment(RULE_HOSTNAME_SHARED, here, "check that both namespaces are meant to have it");
    finding_relate_object(&finding, &there->route->object, attachment_position(there).mark);
    finding.group = arena_format(linter->arena, "%s %s", here->route->object.namespace, there->route->object.namespace);
    linter_report(linter, finding, "%s shares %s with another namespace\n%s serves it too", here->route->object.id,
                  here->hostname.text, there->route->object.id);
}

static void report_overlap(struct linter *linter, const struct attachment *a, const struct attachment *b)
{
    bool a_older = object_compare_age(&a->route->object, &b->route->object) < 0;
    const struct attachment *older = a_older ? a : b, *younger = a_older ? b : a;
    bool swap = younger->route->object.origin->context;
    const struct attachment *here = swap ? older : younger, *there = swap ? younger : older;
    struct diagnostic finding = finding_at_attachment(
        RULE_GRPC_HTTP_OVERLAP, here, "give them distinct hostnames or listeners, or use one kind for both");
    finding_relate_object(&finding, &there->route->object, attachment_position(there).mark);
    finding.once = true;
    linter_report(linter, finding,
                  "%s and %s share %s\nboth are on %s, and the API lets a controller keep only the older, %s",
                  here->route->object.id, there->route->object.id, a->hostname.text,
                  listener_describe(linter->arena, a->listener, NULL), older->route->object.id);
}

/* Compares the Routes of one kind with the oldest Route of the other kind for each hostname that covers theirs. */
static void check_overlap_with(struct linter *linter, const struct listener *listener, enum kind other_kind)
{
    const struct attachment *const *attachments = listener->attachments;
    struct suffix_index others = {.entries = memory_zeroed(listener->attachment_count, sizeof *others.entries)};
    for (size_t i = 0; i < listener->attachment_count; i++)
        if (attachments[i]->route->object.kind == other_kind)
            others.entries[others.count++] = suffix_entry_of(attachments[i]->hostname, i);
    suffix_index_sort(&others);
    size_t kept = 0;
    for (size_t i = 0; i < others.count; i++) {
        struct suffix_entry entry = others.entries[i];
        if (!kept || !hostname_equal(suffix_entry_name(&entry), suffix_entry_name(&others.entries[kept - 1])))
            others.entries[kept++] = entry;
        else if (object_compare_age(&attachments[entry.value]->route->object,
                                    &attachments[others.entries[kept - 1].value]->route->object) < 0)
            others.entries[kept - 1] = entry;
    }
    others.count = kept;
    for (size_t i = 0; i < listener->attachment_count; i++) {
        struct suffix_search search = suffix_index_covering(&others, attachments[i]->hostname);
        const struct suffix_entry *entry =
            attachments[i]->route->object.kind == other_kind ? NULL : suffix_search_next(&search);
        if (entry)
            report_overlap(linter, attachments[i], attachments[entry->value]);
    }
    free(others.entries);
}

static void check_overlap(struct linter *linter, const struct listener *listener)
{
    unsigned kinds = 0;
    for (size_t i = 0; listener->attachment_count > 1 && i < listener->attachment_count; i++)
        kinds |= 1U << listener->attachments[i]->route->object.kind;
    if (kinds == (1U << KIND_HTTP_ROUTE | 1U << KIND_GRPC_ROUTE)) {
        check_overlap_with(linter, listener, KIND_HTTP_ROUTE);
        check_overlap_with(linter, listener, KIND_GRPC_ROUTE);
    }
}

void lint_route_precedence(struct linter *linter)
{
    const struct attachment *const *attachments = linter->attachments.items;
    for (size_t start = 0, end = 0; start < linter->attachments.count; start = end) {
        end = attachments_name_end(&linter->attachments, start);
        for (size_t first = start, last = start; first < end; first = last) {
            while (last < end && attachments[last]->listener == attachments[first]->listener)
                last++;
            if (last - first > 1 && !attachments[first]->shadowed_by)
                check_shadowing(linter, attachments + first, last - first);
        }
        if (end - start > 1 && attachments[start]->hostname.text && !hostname_is_wildcard(attachments[start]->hostname))
            check_sharing(linter, attachments + start, end - start);
    }
    linter_each_listener(linter, check_overlap);
}
