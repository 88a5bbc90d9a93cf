#include "plan/drift.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "dns/cloudflare_ranges.h"
#include "dns/zone_apex.h"

enum { BRANCHES_MAX = 1024 };

#define TOO_MANY_BRANCHES "its weighted or geographic records branch in more than 1,024 ways"
#define OUTSIDE "it is outside the zones that were given; give its zone's file, or leave it out with --zone"
#define IPV6_ONLY "its alias is only for AAAA, so a client without IPv6 gets no address; add one for A"
#define WRONG_ZONE "its records are in the file of another zone, where a server ignores or refuses them"

/* Where a name leads, over all of its weighted, geographic or other alternatives. */
struct destination {
    const struct addresses *set; /* its IP addresses, and the names of `stop_at` that it reaches */
    string_vector dead_ends;     /* the last aliases that have no address */
    string_vector unknown_ends;  /* the last aliases that the source cannot follow */
    const char *broken;          /* why no server would answer */
    const char *uncertainty;     /* why the source cannot tell */
    const char *problem;         /* a failure of the DNS */
    bool refused;                /* that failure is only that the server has no authority for the name */
    bool in_other_zone, has_alternatives;
};

const char *drift_status_name(enum drift_status status)
{
    static const char *const names[] = {"ok", "missing", "wrong", "unknown"};
    return names[status];
}

static const char *last_alias(const struct dns_answer *answer)
{
    return answer->aliases.count ? answer->aliases.items[answer->aliases.count - 1] : NULL;
}

static void note_dead_end(struct destination *destination, const struct dns_answer *answer)
{
    const char *alias = last_alias(answer);
    /* An authoritative server refuses to follow a CNAME out of its zones; where that points is still an answer. */
    bool elsewhere = answer->status == ANSWER_ELSEWHERE;
    if (answer->status == ANSWER_FAILED || (elsewhere && !alias)) {
        destination->problem = answer->problem;
        destination->refused = elsewhere;
    } else if (answer->status == ANSWER_BROKEN) {
        destination->broken = answer->problem;
    } else if (answer->status == ANSWER_UNKNOWN || (answer->outside && !alias)) {
        destination->uncertainty = answer->problem ? answer->problem : OUTSIDE;
    }
    string_vector *ends = elsewhere || answer->outside || answer->status == ANSWER_UNKNOWN ? &destination->unknown_ends
                                                                                           : &destination->dead_ends;
    if (alias)
        VECTOR_PUSH(ends, alias);
}

/* A name is not an end if it has addresses, or an alias, for either address family. */
static void finish_ends(string_vector *ends, const struct map *resolving, struct arena *arena)
{
    VECTOR_KEEP(ends, i, !map_get(resolving, ends->items[i]));
    VECTOR_SORT_UNIQUE(ends, string_order);
    VECTOR_FINISH(ends, arena);
}

static struct destination follow(struct dns_source *source, struct arena *arena, const char *name,
                                 const string_vector *stop_at)
{
    struct addresses set = {0};
    struct destination destination = {0};
    struct map resolving = {0};
    bool ipv4 = false;
    for (enum record_type type = RECORD_A; type <= RECORD_AAAA && !destination.problem; type++) {
        struct choices choices = {0};
        size_t branches = 0;
        do {
            struct dns_answer answer = dns_lookup(source, arena, name, type, stop_at, &choices);
            const char *alias = last_alias(&answer);
            for (size_t i = 0; i < answer.values.count; i++)
                VECTOR_PUSH(&set.of[type == RECORD_A ? ADDRESSES_IPV4 : ADDRESSES_IPV6], answer.values.items[i].text);
            if (answer.status != ANSWER_FOUND)
                note_dead_end(&destination, &answer);
            else if (!answer.values.count)
                VECTOR_PUSH(&set.of[ADDRESSES_HOSTNAME], alias);
            for (size_t i = 0; i + !answer.values.count < answer.aliases.count; i++)
                *map_slot(&resolving, answer.aliases.items[i]) = &resolving;
            ipv4 |= type == RECORD_A && answer.status == ANSWER_FOUND;
            destination.in_other_zone |= answer.in_other_zone;
            destination.has_alternatives |= choices.count > 0;
        } while (choices_advance(&choices) && ++branches < BRANCHES_MAX);
        if (branches == BRANCHES_MAX)
            destination.uncertainty = TOO_MANY_BRANCHES;
    }
    if (!ipv4 && set.of[ADDRESSES_HOSTNAME].count && !destination.uncertainty)
        destination.uncertainty = IPV6_ONLY;
    destination.set = addresses_finish(&set, arena);
    finish_ends(&destination.dead_ends, &resolving, arena);
    finish_ends(&destination.unknown_ends, &resolving, arena);
    map_free(&resolving);
    return destination;
}

const char *address_lookup_run(void *context, const char *hostname, struct addresses *found)
{
    const struct address_lookup *lookup = context;
    struct destination destination = follow(lookup->source, lookup->arena, hostname, NULL);
    addresses_add_all(found, destination.set);
    return destination.problem;
}

/* Appends the strings of `count` lists. */
static void add_lists(struct arena *arena, string_vector *all, const string_vector *lists, size_t count)
{
    for (const string_vector *list = lists; list < lists + count; list++)
        for (size_t i = 0; i < list->count; i++)
            ARENA_PUSH(arena, all, list->items[i]);
}

/* The first IP address of `set` that is not in `among`, or NULL. Counts those that are. */
static const char *first_ip_outside(const struct addresses *set, const struct addresses *other, size_t *shared)
{
    const char *first = NULL;
    *shared = 0;
    for (enum address_kind kind = ADDRESSES_IPV4; kind <= ADDRESSES_IPV6; kind++) {
        for (size_t i = 0; i < set->of[kind].count; i++) {
            if (addresses_have(other, kind, set->of[kind].items[i]))
                ++*shared;
            else if (!first)
                first = set->of[kind].items[i];
        }
    }
    return first;
}

/* One name, with what is known of it. */
struct comparison {
    const struct dns_plan *plan;
    struct dns_source *source;
    const struct dns_target *target;
    bool any_instance;      /* a load-balanced name may lead to any one instance; any other needs all addresses */
    bool through_hostnames; /* the Gateway's hostname addresses count */
    struct destination found;

    const struct addresses *wanted; /* the Gateway's IP addresses, with those behind its hostnames */
    const char *unresolved;         /* one of those hostnames that the source cannot follow, or NULL */
};

struct drift_result {
    enum drift_status status;
    const char *reason;
};

/* Returns NULL, or a failure of the DNS. */
static const char *find_wanted(struct comparison *comparison)
{
    struct arena *arena = comparison->plan->arena;
    const string_vector *hostnames = &comparison->target->addresses->of[ADDRESSES_HOSTNAME];
    struct addresses all = {0};
    const char *problem = NULL;
    addresses_add_all(&all, comparison->target->addresses);
    for (size_t i = 0; comparison->through_hostnames && !problem && i < hostnames->count; i++) {
        struct destination destination = follow(comparison->source, arena, hostnames->items[i], NULL);
        addresses_add_all(&all, destination.set);
        for (size_t end = 0; end < destination.unknown_ends.count; end++)
            VECTOR_PUSH(&all.of[ADDRESSES_HOSTNAME], destination.unknown_ends.items[end]);
        if (!addresses_count(destination.set) || destination.unknown_ends.count || destination.uncertainty)
            comparison->unresolved = hostnames->items[i];
        problem = destination.refused ? NULL : destination.problem;
    }
    comparison->wanted = addresses_finish(&all, arena);
    return problem;
}

/* For a name of which some or all records lead to the wrong address or hostname. */
static struct drift_result leads_wrong(const struct comparison *comparison, const char *end, const char *which)
{
    const char *what = comparison->found.has_alternatives ? "one of its alternatives" : "it";
    return (struct drift_result){DRIFT_WRONG,
                                 arena_format(comparison->plan->arena, "%s leads to %s, which %s", what, end, which)};
}

static struct drift_result check_ips(const struct comparison *comparison)
{
    struct arena *arena = comparison->plan->arena;
    const struct destination *found = &comparison->found;
    size_t shared = 0;
    const char *missing = first_ip_outside(comparison->wanted, found->set, &shared),
               *extra = first_ip_outside(found->set, comparison->wanted, &shared);
    if (!addresses_ip_count(found->set) ||
        (!extra && (!missing || comparison->any_instance || found->set->of[ADDRESSES_HOSTNAME].count)))
        return (struct drift_result){DRIFT_OK};
    if (extra && comparison->unresolved)
        return (struct drift_result){
            DRIFT_UNKNOWN,
            arena_format(arena, "it has the address %s, and the addresses of the Gateway's %s are not known here",
                         extra, comparison->unresolved)};
    if (extra && comparison->source->live && address_is_cloudflare(extra))
        return (struct drift_result){
            DRIFT_UNKNOWN, "Cloudflare's proxy hides where it leads; check the zone's export with --check-zone"};
    if (shared && comparison->source->live && !addresses_ip_count(comparison->target->addresses))
        return (struct drift_result){
            DRIFT_UNKNOWN,
            "it shares only some addresses with the Gateway's hostname, as an alias to a changing load balancer may"};
    return extra
               ? leads_wrong(comparison, extra, "is not an address of the Gateway")
               : (struct drift_result){DRIFT_WRONG, arena_format(arena, "it lacks the Gateway's address %s", missing)};
}

/* Whether the plan itself sends names there, as it does to the gateway host. */
static bool is_planned(const struct dns_plan *plan, const char *name)
{
    const struct record *const *first = NULL;
    return dns_plan_find(plan, name, &first) || text_compare(plan->options->gateway_host.text, name) == 0;
}

/* A name that cannot be followed may still have the Gateway's IP addresses, but it is not the Gateway's hostname. */
static struct drift_result check_unknown_end(const struct comparison *comparison, const char *end)
{
    struct arena *arena = comparison->plan->arena;
    if (comparison->through_hostnames && addresses_have(comparison->wanted, ADDRESSES_HOSTNAME, end))
        return (struct drift_result){DRIFT_OK};
    if (comparison->found.uncertainty)
        return (struct drift_result){DRIFT_UNKNOWN, comparison->found.uncertainty};
    if (addresses_ip_count(comparison->wanted) || is_planned(comparison->plan, end))
        return (struct drift_result){DRIFT_UNKNOWN, arena_format(arena,
                                                                 "it leads to %s, whose addresses are not known here; "
                                                                 "give that zone's file, or ask a recursive resolver",
                                                                 end)};
    return leads_wrong(comparison, end, "is not the Gateway's hostname");
}

/* One branch that is certainly wrong outweighs any that are unknown. */
static struct drift_result worse(struct drift_result a, struct drift_result b)
{
    return a.status == DRIFT_OK || (a.status != DRIFT_WRONG && b.status == DRIFT_WRONG) ? b : a;
}

static struct drift_result check_name(const struct comparison *comparison)
{
    const struct destination *found = &comparison->found;
    if (found->dead_ends.count)
        return leads_wrong(comparison, found->dead_ends.items[0], "has no address");
    struct drift_result result = check_ips(comparison);
    size_t shared = 0;
    /* An address that seems to be missing may be on a branch that could not be followed. */
    if ((found->uncertainty || found->unknown_ends.count) && !first_ip_outside(found->set, comparison->wanted, &shared))
        result = (struct drift_result){DRIFT_OK};
    for (size_t i = 0; i < found->unknown_ends.count; i++)
        result = worse(result, check_unknown_end(comparison, found->unknown_ends.items[i]));
    return found->uncertainty ? worse(result, (struct drift_result){DRIFT_UNKNOWN, found->uncertainty}) : result;
}

/* Records that differ from an uncertain plan may be right. */
static struct drift_result allow_for_uncertainty(struct arena *arena, struct drift_result result,
                                                 const char *uncertainty)
{
    if (result.status != DRIFT_WRONG || !uncertainty)
        return result;
    return (struct drift_result){DRIFT_UNKNOWN,
                                 ARENA_JOIN(arena, result.reason, "; but the plan is uncertain: ", uncertainty)};
}

static const char *check_target(const struct dns_plan *plan, struct dns_source *source, const struct dns_target *target,
                                struct drift_check *check)
{
    struct comparison comparison = {plan, source, target,
                                    target->balanced && !name_is_apex(plan->options->zones, target->name)};
    comparison.through_hostnames = comparison.any_instance || !addresses_ip_count(target->addresses);
    comparison.found = follow(source, plan->arena, target->name.text,
                              comparison.through_hostnames ? &target->addresses->of[ADDRESSES_HOSTNAME] : NULL);
    const struct destination *found = &comparison.found;
    add_lists(plan->arena, &check->expected, target->addresses->of,
              comparison.through_hostnames ? ADDRESS_KINDS : ADDRESSES_HOSTNAME);
    add_lists(plan->arena, &check->found, found->set->of, ADDRESS_KINDS);
    add_lists(plan->arena, &check->found, &found->dead_ends, 1);
    add_lists(plan->arena, &check->found, &found->unknown_ends, 1);

    const char *problem = found->problem;
    struct drift_result result = {DRIFT_OK};
    if (found->broken) {
        result = (struct drift_result){DRIFT_WRONG, found->broken};
    } else if (found->in_other_zone || (found->uncertainty && !check->found.count)) {
        result = (struct drift_result){DRIFT_UNKNOWN, found->in_other_zone ? WRONG_ZONE : found->uncertainty};
    } else if (problem || !check->found.count) {
        result = (struct drift_result){DRIFT_MISSING};
    } else if (!check->expected.count) {
        result = (struct drift_result){DRIFT_UNKNOWN, "the Gateway has no address to compare it with; give --address"};
    } else if (found->uncertainty || check->found.count > found->set->of[ADDRESSES_HOSTNAME].count) {
        problem = find_wanted(&comparison);
        result = allow_for_uncertainty(plan->arena, check_name(&comparison),
                                       found->dead_ends.count ? NULL : target->uncertainty);
    }
    check->status = result.status;
    check->reason = result.reason;
    return problem;
}

static bool strings_have(const char *const *strings, size_t count, const char *text)
{
    for (size_t i = 0; i < count; i++)
        if (text_equal(strings[i], text))
            return true;
    return false;
}

/* Adds the values with the record's key to `all`. The name may have unrelated TXT records too. */
static struct drift_result check_txt_values(struct arena *arena, const struct dns_answer *answer,
                                            const struct record *record, string_vector *all)
{
    size_t prefix = strcspn(record->targets[0], "=") + 1, start = all->count;
    for (size_t i = 0; i < answer->values.count; i++)
        if (strncmp(answer->values.items[i].text, record->targets[0], prefix) == 0)
            VECTOR_PUSH(all, answer->values.items[i].text);
    if (answer->problem)
        return (struct drift_result){answer->status == ANSWER_BROKEN ? DRIFT_WRONG : DRIFT_UNKNOWN, answer->problem};
    if (answer->outside && last_alias(answer))
        return (struct drift_result){
            DRIFT_UNKNOWN,
            arena_format(arena, "it leads to %s, whose records are not known here; give that zone's file",
                         last_alias(answer))};
    if (answer->outside || answer->in_other_zone)
        return (struct drift_result){DRIFT_UNKNOWN, answer->in_other_zone ? WRONG_ZONE : OUTSIDE};
    if (all->count == start)
        return (struct drift_result){DRIFT_MISSING};
    for (size_t i = start; i < all->count; i++)
        if (!strings_have(record->targets, record->target_count, all->items[i]))
            return (struct drift_result){DRIFT_WRONG,
                                         arena_format(arena, "it has \"%s\", which is not planned", all->items[i])};
    for (size_t i = 0; i < record->target_count; i++)
        if (!strings_have(all->items + start, all->count - start, record->targets[i]))
            return (struct drift_result){DRIFT_WRONG, arena_format(arena, "it lacks \"%s\"", record->targets[i])};
    return (struct drift_result){DRIFT_OK};
}

static const char *check_txt(struct arena *arena, struct dns_source *source, const struct record *record,
                             struct drift_check *check)
{
    struct choices choices = {0};
    struct drift_result result = {DRIFT_OK};
    const char *problem = NULL;
    size_t branches = 0;
    do {
        struct dns_answer answer = dns_lookup(source, arena, record->name, RECORD_TXT, NULL, &choices);
        result = worse(result, check_txt_values(arena, &answer, record, &check->found));
        problem = answer.status >= ANSWER_ELSEWHERE ? answer.problem : NULL;
    } while (!problem && choices_advance(&choices) && ++branches < BRANCHES_MAX);
    if (branches == BRANCHES_MAX)
        result = worse(result, (struct drift_result){DRIFT_UNKNOWN, TOO_MANY_BRANCHES});
    if (result.status == DRIFT_MISSING && check->found.count)
        result = (struct drift_result){DRIFT_WRONG, "one of its alternatives lacks the record"};
    if (check->found.count)
        result = allow_for_uncertainty(arena, result, record->uncertainty);
    VECTOR_SORT_UNIQUE(&check->found, string_order);
    VECTOR_FINISH(&check->found, arena);
    check->expected =
        (string_vector){arena_duplicate(arena, record->targets, record->target_count * sizeof *record->targets),
                        record->target_count, 0};
    check->status = result.status;
    check->reason = result.reason;
    return problem;
}

static int check_order(const void *a, const void *b)
{
    return strcmp(((const struct drift_check *)a)->name, ((const struct drift_check *)b)->name);
}

static const char *check_plan(struct drift *drift, const struct dns_plan *plan, struct dns_source *source)
{
    const char *problem = NULL;
    for (size_t i = 0; !problem && i < plan->targets.sorted; i++) {
        const struct dns_target *target = &plan->targets.list.items[i];
        struct drift_check check = {
            .name = target->name.text, .cluster = dns_target_cluster(target), .uncertainty = target->uncertainty};
        if (variable_find(check.name) || addresses_have_variable(target->addresses)) {
            check.status = DRIFT_UNKNOWN;
            check.reason = "its name or the Gateway's address has a variable without a value; give it with --var";
        } else {
            problem = check_target(plan, source, target, &check);
        }
        VECTOR_PUSH(&drift->checks, check);
    }
    for (size_t i = 0; !problem && i < plan->records.count; i++) {
        const struct record *record = plan->records.items[i];
        struct drift_check check = {
            .name = record->name, .cluster = record->cluster, .uncertainty = record->uncertainty};
        if (record->type != RECORD_TXT || variable_find(record->name))
            continue;
        problem = check_txt(plan->arena, source, record, &check);
        VECTOR_PUSH(&drift->checks, check);
    }
    return problem;
}

const char *drift_find(struct drift *drift, const struct dns_plan *plans, size_t count, struct dns_source *source)
{
    const char *problem = NULL;
    *drift = (struct drift){0};
    for (size_t i = 0; !problem && i < count; i++)
        problem = check_plan(drift, &plans[i], source);
    for (size_t i = 0; i < drift->checks.count; i++)
        drift->drifted += drift->checks.items[i].status != DRIFT_OK;
    VECTOR_SORT(&drift->checks, check_order);
    arena_adopt(plans->arena, drift->checks.items);
    return problem;
}

void drift_explain(const struct drift *drift, struct arena *arena, diagnostic_vector *diagnostics)
{
    for (size_t i = 0; i < drift->checks.count; i++) {
        const struct drift_check *check = &drift->checks.items[i];
        if (check->reason)
            diagnostic_add(diagnostics, arena, (struct diagnostic){.level = LEVEL_NOTE}, "%s is %s: %s", check->name,
                           drift_status_name(check->status), check->reason);
    }
}
