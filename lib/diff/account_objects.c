#include "diff/account_objects.h"

#include "base/text.h"
#include "diff/compare_paths.h"
#include "diff/route_edit.h"
#include "manifest/other/namespace_secret.h"
#include "manifest/secret_references.h"

#include <inttypes.h>

/* An object that differs. Where a side defines an id several times, one definition stands for all. */
struct differing {
    const struct object *objects[SIDES];
    uint64_t hashes[SIDES], secret_hashes[SIDES];
};

struct accountant {
    struct diff *diff;
    const struct cluster_side *versions; /* NULL for documents that were not parsed */
    struct arena scratch;
    struct map rows;               /* by the subject of a cause: its strongest row */
    struct map in_conflict[SIDES]; /* the ids of Routes for a listener that is refused for a conflict */
    struct map secret_rows;        /* by their hidden keys */
    struct map by_id;              /* the items of `all` */
    VECTOR(struct differing *) all;
};

struct verdict {
    enum account_result result;
    const char *reason, *noun; /* as in struct account_entry */
};

/* These route or filter traffic, but are on no path that gwhost follows. */
static const char traffic_kinds[] =
    "NetworkPolicy, CiliumNetworkPolicy, CiliumClusterwideNetworkPolicy, CiliumEnvoyConfig, AuthorizationPolicy, "
    "PeerAuthentication, RequestAuthentication, VirtualService, DestinationRule, ServiceEntry, EnvoyFilter, "
    "IngressRoute, IngressRouteTCP, IngressRouteUDP, TLSOption, TLSStore, HTTPProxy, Route, Mapping, VirtualServer, "
    "Gateway, DNSEndpoint";

static const char workload_kinds[] = "Deployment, DaemonSet, StatefulSet, ReplicaSet, Pod, Job, CronJob, Rollout";

/* What a policy attaches to that may exist though neither side has it, in words; or NULL. */
static const char *absent_target(struct accountant *accountant, const struct object *policy, enum side side)
{
    struct arena *arena = &accountant->scratch;
    for (size_t i = 0; i < policy->contents->targets.count; i++) {
        const struct attachment_target *target = &policy->contents->targets.items[i];
        enum kind kind = kind_find(target->kind);
        const char *id =
            ARENA_JOIN(arena, target->kind, "/", target->namespace, *target->namespace ? "/" : "", target->name);
        bool shared = target->name && (kind_has_listeners(kind) || kind == KIND_GATEWAY_CLASS);
        bool from_chart =
            kind_has(kind, TRAIT_GATEWAY_API) &&
            aux_objects_incomplete(&accountant->versions[side].summary.paths->topology->aux_objects, target->namespace);
        if (!target->name && from_chart && !map_get(&accountant->versions[side].summary.paths->used, policy->id))
            return ARENA_JOIN(arena, "any ", target->kind, " with certain labels, and a chart may make one that");
        if (target->name && (shared || from_chart) && !version_has_object(&accountant->versions[SIDE_OLD], arena, id) &&
            !version_has_object(&accountant->versions[SIDE_NEW], arena, id))
            return ARENA_JOIN(arena, id, ", which");
    }
    return NULL;
}

/* Whether it differs in more than its labels and harmless annotations. */
static bool fields_differ(const struct differing *differing)
{
    const struct object *old = differing->objects[SIDE_OLD], *new = differing->objects[SIDE_NEW];
    if (!old || !new || old->contents->spec_hash != new->contents->spec_hash ||
        old->contents->fields.count != new->contents->fields.count)
        return true;
    for (size_t i = 0; i < old->contents->fields.count; i++)
        if (text_starts(old->contents->fields.items[i].name, "annotation ") &&
            !node_equal(&old->contents->fields.items[i].value, &new->contents->fields.items[i].value))
            return true;
    return false;
}

static struct verdict judge_other(struct accountant *accountant, const struct differing *differing,
                                  const struct object *object)
{
    const char *kind = arena_text(&accountant->scratch, object->id, strcspn(object->id, "/."));
    bool used = false, incomplete = false;
    for (size_t side = SIDES; accountant->versions && side--;) {
        const struct path_index *paths = accountant->versions[side].summary.paths;
        const char *target = differing->objects[side] && fields_differ(differing)
                                 ? absent_target(accountant, differing->objects[side], (enum side)side)
                                 : NULL;
        if (target)
            return (struct verdict){ACCOUNT_UNDECIDED, ARENA_JOIN(accountant->diff->causes.arena, "it attaches to ",
                                                                  target, " is not in the input")};
        used |= paths && map_get(&paths->used, object->id);
        incomplete |= paths && aux_objects_incomplete(&paths->topology->aux_objects, object->namespace);
    }
    if (used)
        return (struct verdict){ACCOUNT_MODELLED, "compared on the path of each request"};
    if (list_has(workload_kinds, kind))
        return (struct verdict){ACCOUNT_NOT_COMPARED, "a workload", "workload"};
    if (list_has(traffic_kinds, kind))
        return (struct verdict){ACCOUNT_NOT_COMPARED, "an object of another networking API", "networking object"};
    if (incomplete && (text_ends(kind, "Filter") || list_has("Middleware, Backend", kind)))
        return (struct verdict){ACCOUNT_NOT_COMPARED, "no Route in the input uses it, but one of a chart may",
                                "networking object"};
    return (struct verdict){ACCOUNT_NO_EFFECT, "no request's path has it"};
}

static void find_routes_in_conflict(struct map *ids, const struct topology *topology)
{
    for (size_t i = 0; i < topology->attempts.count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[i];
        const struct listener *winner = attempt->listener ? attempt->listener->conflict : NULL;
        /* A ListenerSet that the change adds is the younger, and so certainly loses. */
        if (attempt->reason == REASON_LISTENER_NOT_ACCEPTED && winner &&
            !(listener_object(attempt->listener)->added && !listener_object(winner)->added))
            *map_slot(ids, attempt->route->object.id) = ids;
    }
}

/* Releases of one controller differ in whether they serve such a listener, and people keep editing its Routes. */
static bool stays_in_conflict(const struct accountant *accountant, const struct differing *differing)
{
    for (size_t side = 0; side < SIDES; side++)
        if (differing->objects[side] && !map_get(&accountant->in_conflict[side], differing->objects[side]->id))
            return false;
    return fields_differ(differing);
}

static bool secret_differs(const struct differing *differing)
{
    return differing->secret_hashes[SIDE_OLD] != differing->secret_hashes[SIDE_NEW];
}

static bool certificate_differs(const struct differing *differing, const struct object *secret)
{
    return secret->kind == KIND_SECRET && ((const struct secret *)secret)->certificate && fields_differ(differing);
}

/* The one place that decides. A kind that is added without a case here is undecided. */
static struct verdict judge(struct accountant *accountant, const struct differing *differing,
                            const struct object *object)
{
    const struct change *row = map_get(&accountant->rows, object->id);
    enum kind kind = object->contents->kind;
    if (!row && (kind == KIND_EXTERNAL_SECRET || kind == KIND_SEALED_SECRET)) /* its row names the Secret */
        row = map_get(&accountant->rows, ARENA_JOIN(&accountant->scratch, "Secret/", object_key(object)));
    if (object->kind == KIND_CONTENTS && kind_has(kind, TRAIT_GATEWAY_API))
        return (struct verdict){
            ACCOUNT_UNDECIDED,
            "another folder defines it too, and only one definition is compared; give each folder with --cluster"};
    if (row && row->kind == CHANGE_UNDECIDED)
        return (struct verdict){ACCOUNT_UNDECIDED};
    if (row && row->unmodelled)
        return (struct verdict){ACCOUNT_ON_PATH, row->cause->details[0]};
    if (!row && stays_in_conflict(accountant, differing))
        return (struct verdict){ACCOUNT_UNDECIDED,
                                "its listener conflicts with another, but a controller may still serve it"};
    if (row || kind_has(kind, TRAIT_GATEWAY_API | TRAIT_ISSUER))
        return (struct verdict){ACCOUNT_MODELLED};
    if (kind == KIND_SECRET && secret_differs(differing) && !certificate_differs(differing, object))
        return (struct verdict){ACCOUNT_NOT_COMPARED, "the values of a Secret", "Secret"};
    if (kind_has(kind, TRAIT_GITOPS) && !object->origin->source_map)
        return (struct verdict){ACCOUNT_NOT_COMPARED, "what it deploys is not in the input", "GitOps object"};
    if (kind_has(kind, TRAIT_GITOPS | TRAIT_VALUES))
        return (struct verdict){ACCOUNT_MODELLED, "compared through what uses it"};
    switch (kind) {
    case KIND_NAMESPACE:
    case KIND_SECRET:
    case KIND_CERTIFICATE:
    case KIND_DNS_POLICY:
    case KIND_SERVICE:
    case KIND_INGRESS:
    case KIND_INGRESS_CLASS:
    case KIND_ENVOY_PROXY:
        return (struct verdict){ACCOUNT_MODELLED};
    case KIND_EXTERNAL_SECRET:
    case KIND_SEALED_SECRET:
        return (struct verdict){ACCOUNT_NOT_COMPARED, "the source of a Secret", "Secret source"};
    case KIND_DEPLOYMENT:
    case KIND_DAEMON_SET:
    case KIND_STATEFUL_SET:
    case KIND_OTHER:
        return judge_other(accountant, differing, object);
    default:
        return (struct verdict){ACCOUNT_UNDECIDED, "gwhost does not know what a change of this kind of object does"};
    }
}

static void add_entry(struct accountant *accountant, const struct differing *differing)
{
    struct diff *diff = accountant->diff;
    enum side side = differing->objects[SIDE_NEW] ? SIDE_NEW : SIDE_OLD;
    const struct object *object = differing->objects[side];
    struct verdict verdict = judge(accountant, differing, object);
    struct account_entry entry = {object->id,
                                  object_position(object, object->mark),
                                  side,
                                  accountant->versions ? accountant->versions[SIDE_NEW].cluster : NULL,
                                  side == SIDE_OLD               ? ACCOUNT_REMOVED
                                  : differing->objects[SIDE_OLD] ? ACCOUNT_EDITED
                                                                 : ACCOUNT_ADDED,
                                  verdict.result,
                                  verdict.reason,
                                  verdict.noun};
    account_add(&diff->account, entry);
    if (verdict.result != ACCOUNT_UNDECIDED || !verdict.reason)
        return;
    static const enum cause_kind causes[] = {
        [ACCOUNT_EDITED] = CAUSE_EDITED, [ACCOUNT_ADDED] = CAUSE_ADDED, [ACCOUNT_REMOVED] = CAUSE_REMOVED};
    struct change row = change_undecided(
        &diff->causes, entry.cluster, (struct cause){causes[entry.edit], object->id, .position = entry.position, side},
        verdict.reason);
    row.likely_kind = object->contents->targets.count                                  ? CHANGE_CHANGED
                      : side == SIDE_OLD && kind_has_listeners(object->contents->kind) ? CHANGE_LOST
                                                                                       : CHANGE_UNDECIDED;
    row.hidden_key = arena_format(diff->causes.arena, "%s %" PRIx64 " %" PRIx64, object->id, /* fingerprinted */
                                  differing->hashes[SIDE_OLD], differing->hashes[SIDE_NEW]);
    const struct route *routes[SIDES] = {0};
    for (size_t each = 0; each < SIDES; each++)
        if (differing->objects[each] && kind_is_route(differing->objects[each]->kind) &&
            !differing->objects[each]->fault)
            routes[each] = (const struct route *)differing->objects[each];
    if (routes[side])
        route_edit_add_rows(routes, CHANGE_NONE, row, diff->causes.arena, &diff->changes);
    else
        VECTOR_PUSH(&diff->changes, row);
}

static void add_definition(struct accountant *accountant, const struct object *object, enum side side)
{
    struct differing *differing =
        MAP_GET_OR_ADD(&accountant->by_id, object->id, &accountant->scratch, struct differing);
    if (!differing->objects[SIDE_OLD] && !differing->objects[SIDE_NEW])
        ARENA_PUSH(&accountant->scratch, &accountant->all, differing);
    differing->objects[side] = object;
    differing->hashes[side] += object->contents->hash;
    differing->secret_hashes[side] += object->contents->secret_hash;
}

/* Most objects are equal and in the same place in both lists, and need no look-up. */
static void add_lists(struct accountant *accountant, object_vector old, object_vector new)
{
    for (size_t i = 0; i < old.count || i < new.count; i++) {
        const struct object *a = i < old.count && old.items[i]->contents ? old.items[i] : NULL;
        const struct object *b = i < new.count &&new.items[i]->contents ? new.items[i] : NULL;
        if (a && b && a->contents->hash == b->contents->hash && a->contents->secret_hash == b->contents->secret_hash &&
            text_equal(a->id, b->id))
            continue;
        if (a)
            add_definition(accountant, a, SIDE_OLD);
        if (b)
            add_definition(accountant, b, SIDE_NEW);
    }
}

/* A record stands for its object, and that of a release for the HelmRelease or Application with its name. */
static void finish(struct accountant *accountant, size_t first_entry)
{
    const struct account *account = &accountant->diff->account;
    struct map records = {0};
    for (size_t i = first_entry; accountant->all.count && i < account->entries.count; i++) {
        const char *subject = account->entries.items[i].subject, *name = strrchr(subject, ' ');
        if (text_starts(subject, "Helm release "))
            subject = (strchr(name, '/') ? strchr(name, '/') : name) + 1;
        *map_slot(&records, subject) = accountant;
    }
    for (size_t i = 0; i < accountant->all.count; i++) {
        const struct differing *differing = accountant->all.items[i];
        const struct object *object = differing->objects[differing->objects[SIDE_NEW] ? SIDE_NEW : SIDE_OLD];
        const char *name = strrchr(object->id, '/');
        bool release =
            name && (object->contents->kind == KIND_HELM_RELEASE || object->contents->kind == KIND_APPLICATION);
        if ((differing->hashes[SIDE_OLD] != differing->hashes[SIDE_NEW] || secret_differs(differing)) &&
            !map_get(&records, object->id) && !(release && map_get(&records, name + 1)))
            add_entry(accountant, differing);
    }
    map_free(&records);
    map_free(&accountant->rows);
    map_free(&accountant->by_id);
    arena_free(&accountant->scratch);
}

static int row_rank(const struct change *row)
{
    return row->kind == CHANGE_UNDECIDED ? 2 : row->unmodelled;
}

/* The rows are copied, since more are added. */
static void index_rows(struct accountant *accountant, size_t first_row)
{
    const change_vector *rows = &accountant->diff->changes;
    for (const struct change *row = rows->items + first_row; row < rows->items + rows->count; row++) {
        const char *subject = row->cause->subject, *words = subject ? strrchr(subject, ' ') : NULL;
        void **slot = subject ? map_slot(&accountant->rows, words ? words + 1 : subject) : NULL; /* "listener of ID" */
        if (slot && (!*slot || row_rank(row) > row_rank(*slot)))
            *slot = arena_duplicate(&accountant->scratch, row, sizeof *row);
    }
}

static void report_if_removed(void *context, const struct object *user, const char *namespace, const char *name)
{
    struct accountant *accountant = context;
    const struct cluster_side *new = &accountant->versions[SIDE_NEW];
    struct causes *causes = &accountant->diff->causes;
    const struct absence *absence =
        inventory_absence(&new->summary.paths->topology->inventory, KIND_SECRET, namespace, name, user);
    if (!absence)
        return;
    const struct object *secret = absence->counterpart;
    struct change row = change_undecided(
        causes, new->cluster,
        (struct cause){CAUSE_REMOVED, secret->id, .position = object_position(secret, secret->mark), SIDE_OLD},
        ARENA_JOIN(causes->arena, user->id, " still names the Secret, and may fail without it"));
    row.likely_kind = CHANGE_LOST;
    row.hidden_key = ARENA_JOIN(causes->arena, secret->id, " for ", user->id); /* fingerprinted */
    void **reported = map_slot(&accountant->secret_rows, row.hidden_key);
    if (!*reported)
        VECTOR_PUSH(&accountant->diff->changes, row);
    *reported = accountant;
}

/* Adds a row for each Secret that the change removes and that an unmodelled field on some path still names. */
static void report_removed_secrets(struct accountant *accountant, object_vector users)
{
    const struct path_index *paths = accountant->versions[SIDE_NEW].summary.paths;
    for (size_t i = 0; i < users.count; i++) {
        const struct object *user = users.items[i];
        if (!user->contents || (user->kind == KIND_CONTENTS && !map_get(&paths->used, user->id) &&
                                !absent_target(accountant, user, SIDE_NEW)))
            continue;
        secret_references_visit(user, report_if_removed, accountant);
    }
}

void account_add_objects(struct diff *diff, const struct cluster_side versions[SIDES], size_t first_row,
                         size_t first_entry)
{
    static const struct topology empty;
    struct accountant accountant = {diff, versions};
    const struct topology *old = versions[SIDE_OLD].summary.paths ? versions[SIDE_OLD].summary.paths->topology : &empty,
                          *new = versions[SIDE_NEW].summary.paths ? versions[SIDE_NEW].summary.paths->topology : &empty;
    if (new->inventory.view &&new->inventory.view->absences.count && versions[SIDE_OLD].summary.paths) {
        report_removed_secrets(&accountant, new->inventory.non_routes);
        report_removed_secrets(&accountant, new->aux_objects.contents);
        map_free(&accountant.secret_rows);
    }
    if (diff->changes.count)
        index_rows(&accountant, first_row);
    add_lists(&accountant, old->inventory.objects, new->inventory.objects);
    add_lists(&accountant, old->inventory.invalid, new->inventory.invalid);
    add_lists(&accountant, old->aux_objects.contents, new->aux_objects.contents);
    if (accountant.all.count) {
        find_routes_in_conflict(&accountant.in_conflict[SIDE_OLD], old);
        find_routes_in_conflict(&accountant.in_conflict[SIDE_NEW], new);
    }
    finish(&accountant, first_entry);
    map_free(&accountant.in_conflict[SIDE_OLD]);
    map_free(&accountant.in_conflict[SIDE_NEW]);
}

void account_add_outlines(struct diff *diff, const outline_vector outlines[SIDES])
{
    struct accountant accountant = {diff};
    struct arena *arena = &accountant.scratch;
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; i < outlines[side].count; i++) {
            const struct document_outline *outline = outlines[side].items[i];
            const struct object_contents *contents =
                ARENA_MAKE(arena, struct object_contents, kind_identify(outline->kind, outline->api_version),
                           .hash = outline->hash);
            add_definition(&accountant,
                           ARENA_MAKE(arena, struct object, KIND_CONTENTS, .id = outline->id,
                                      .origin = outline->position.origin, .mark = outline->position.mark,
                                      .contents = contents),
                           (enum side)side);
        }
    finish(&accountant, 0);
}
