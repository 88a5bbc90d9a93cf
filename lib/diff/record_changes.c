#include "diff/record_changes.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "diff/accept_fingerprint.h"
#include "manifest/other/namespace_secret.h"
#include "manifest/other/route_hint.h"
#include "manifest/unevaluated_settings.h"
#include "repository/helm/routing_inputs.h"
#include "repository/helm/stated_routing.h"
#include "topology/allowed_namespaces.h"
#include "topology/backend_refs.h"

#include <inttypes.h>

/* One record on both sides, or on one. */
struct record_change {
    const struct record_state *records[SIDES];
    bool counts[SIDES];
    string_vector hostnames[SIDES];
    string_vector cited; /* the hostnames whose rows already name it */
    const char *subject, *key;
    struct record_change *next; /* the next unpaired one with the same identity */
};

static enum side last_side(const struct record_change *change)
{
    return change->records[SIDE_NEW] ? SIDE_NEW : SIDE_OLD;
}

static const struct unknown *unknown_of(const struct record_state *record)
{
    static const struct unknown none;
    return record && record->diagnostic.unknown ? record->diagnostic.unknown : &none;
}

static const struct routing_inputs *compared_of(const struct record_state *record)
{
    return unknown_of(record)->stated ? unknown_of(record)->stated->compared : NULL;
}

static unsigned stated_evidence(const struct record_state *record)
{
    return compared_of(record) ? stated_routing_evidence(unknown_of(record)->stated) : 0;
}

bool records_state_ingress(const struct cluster_side *version)
{
    for (size_t i = 0; i < version_record_count(version); i++)
        if (stated_evidence(version_record(version, i)) & EVIDENCE_INGRESS)
            return true;
    return false;
}

/* Which record of the other side is the same one. Each level is looser: a URL may have a version, a release be renamed.
 */
enum { IDENTITY_LEVELS = 3 };

static const char *identity(struct arena *arena, const struct record_state *record, int level)
{
    const struct unknown *unknown = unknown_of(record);
    const struct routing_inputs *compared = compared_of(record);
    if (unknown->assumed)
        return record->diagnostic.key;
    if (level == 2)
        return compared && compared->hostnames.count ? compared->hostnames.items[0] : NULL;
    char *text = arena_format(arena, "%s %s %s %s", unknown_causes[unknown->cause].name,
                              unknown->release ? unknown->release : "",
                              !level && unknown->namespace ? unknown->namespace : "",
                              !compared                      ? record->diagnostic.message
                              : record->diagnostic.object_id ? record->diagnostic.object_id
                              : unknown->release             ? ""
                                                             : unknown->stated->chart_name),
         *kept = text;
    for (const char *next = text; *next; next++)
        if (!level || compared || !ascii_digit(*next))
            *kept++ = *next;
    *kept = '\0';
    return text;
}

/*
 * Drops the records that both sides have. Copies of one make no other objects, so their number does not matter. Nor
 * does the source of what only one side deploys.
 */
static void find_differing(struct record_diff *diff)
{
    struct map digests[SIDES] = {0}, seen = {0};
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < version_record_count(&diff->versions[side]); i++) {
            const struct record_state *record = version_record(&diff->versions[side], i);
            *map_slot_bytes(&digests[side], &record->whole, sizeof record->whole) = diff;
            if (unknown_of(record)->assumed)
                *map_slot(&digests[side], record->diagnostic.key) = diff;
        }
    }
    for (size_t side = SIDES; side--;) {
        for (size_t i = 0; i < version_record_count(&diff->versions[side]); i++) {
            const struct record_state *record = version_record(&diff->versions[side], i);
            if (map_get_bytes(&digests[!side], &record->whole, sizeof record->whole) ||
                map_get_bytes(&seen, &record->whole, sizeof record->whole) ||
                (unknown_of(record)->assumed && !map_get(&digests[!side], record->diagnostic.key)))
                continue;
            struct record_change *change = ARENA_NEW(diff->causes->arena, struct record_change, 1);
            change->records[side] = record;
            *map_slot_bytes(&seen, &record->whole, sizeof record->whole) = change;
            ARENA_PUSH(diff->causes->arena, &diff->changes, change);
        }
    }
    map_free(&digests[SIDE_OLD]);
    map_free(&digests[SIDE_NEW]);
    map_free(&seen);
}

/* At level -1, those whose inputs differ only in what does not affect routing are paired. */
static void pair_up(struct record_diff *diff, int level)
{
    struct arena scratch = {0};
    struct map unpaired = {0};
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = diff->changes.count; i--;) {
            struct record_change *change = diff->changes.items[i];
            const struct record_state *record = change->records[!side] ? NULL : change->records[side];
            const char *key = !record     ? NULL
                              : level < 0 ? arena_format(&scratch, "%" PRIx64, record->routing.words[0])
                                          : identity(&scratch, record, level);
            struct record_change **slot = key ? (struct record_change **)map_slot(&unpaired, key) : NULL;
            if (slot && side == SIDE_OLD) {
                change->next = *slot;
                *slot = change;
            } else if (slot && *slot) {
                change->records[SIDE_OLD] = (*slot)->records[SIDE_OLD];
                (*slot)->records[SIDE_OLD] = NULL;
                *slot = (*slot)->next;
            }
        }
    }
    VECTOR_KEEP(&diff->changes, i, diff->changes.items[i]->records[last_side(diff->changes.items[i])]);
    map_free(&unpaired);
    arena_free(&scratch);
}

/* A Service that Routes use on both sides, and that neither side has. */
struct absent_service {
    const struct backend *backend;
    string_vector hostnames;
    bool used[SIDES], present;
};

static void find_absent_services(const struct cluster_side versions[SIDES], struct map *services, struct arena *arena)
{
    for (size_t side = 0; side < SIDES; side++) {
        const struct topology *topology = versions[side].summary.topology;
        for (size_t i = 0; topology && i < topology->routes.count; i++) {
            const struct route *route = topology->routes.items[i].route;
            for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
                for (const struct backend *backend = rule->backends; backend < rule->backends + rule->backend_count;
                     backend++) {
                    if (!backend_is_service(backend))
                        continue;
                    struct absent_service *service =
                        MAP_GET_OR_ADD(services, reference_id(arena, &backend->target), arena, struct absent_service);
                    service->backend = backend;
                    service->used[side] = true;
                    service->present |= backend_services(topology, backend) != NULL;
                    for (size_t j = 0; side == SIDE_NEW && !route->hostnames_unset && j < route->hostname_count; j++)
                        ARENA_PUSH(arena, &service->hostnames, route->hostnames[j].name.text);
                }
            }
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < services->capacity; i++) { /* from here on, the entries are only a list */
        const struct absent_service *service = services->entries[i].key ? services->entries[i].value : NULL;
        if (service && service->used[SIDE_OLD] && service->used[SIDE_NEW] && !service->present)
            services->entries[kept++] = services->entries[i];
    }
    services->count = kept;
}

static bool starts_with_word(const char *name, const char *word)
{
    return word && text_starts(name, word) && (!name[strlen(word)] || name[strlen(word)] == '-');
}

/* Charts name a Service for the release or the chart, unless a value or the template has the name. */
static bool may_make(const struct record_state *record, const struct reference *service, struct arena *arena)
{
    const struct unknown *unknown = unknown_of(record);
    const struct routing_inputs *compared = compared_of(record);
    const char *templates = compared && compared->sources ? compared->sources[SOURCE_SERVICES].text : "";
    if (!compared || unknown->cause != UNKNOWN_CHART || (compared->templates_known && !*templates) ||
        compared->app_template_read || (unknown->namespace && !text_equal(unknown->namespace, service->namespace)))
        return false;
    return starts_with_word(service->name, unknown->release) ||
           starts_with_word(service->name, unknown->stated->chart_name) ||
           strstr(compared->values[SOURCE_SERVICES],
                  arena_format(arena, "%zu:%s", strlen(service->name), service->name)) ||
           strstr(templates, ARENA_JOIN(arena, "name: ", service->name, "\n"));
}

/* A release with no sign of Routes still counts for the hostnames whose backend it may make. */
static void count_services(struct record_diff *diff)
{
    struct arena *arena = diff->causes->arena, scratch = {0};
    struct map services = {0};
    bool found = false;
    for (size_t i = 0; i < diff->changes.count; i++) {
        struct record_change *change = diff->changes.items[i];
        const struct record_state *old = change->records[SIDE_OLD], *new = change->records[SIDE_NEW];
        if (change->counts[SIDE_OLD] || change->counts[SIDE_NEW] || !compared_of(new ? new : old) ||
            (old && new &&digest_equal(old->services, new->services)))
            continue;
        if (!found)
            find_absent_services(diff->versions, &services, &scratch);
        found = true;
        for (size_t side = 0; side < SIDES; side++) {
            change->hostnames[side] = (string_vector){0};
            for (size_t j = 0; j < services.count; j++) {
                const struct absent_service *service = services.entries[j].value;
                if (!may_make(change->records[side], &service->backend->target, &scratch))
                    continue;
                change->counts[side] = true;
                for (size_t k = 0; k < service->hostnames.count; k++)
                    ARENA_PUSH(arena, &change->hostnames[side], service->hostnames.items[k]);
            }
            VECTOR_SORT_UNIQUE(&change->hostnames[side], string_order);
        }
    }
    map_free(&services);
    arena_free(&scratch);
}

static const char *subject_of(struct arena *arena, const struct record_state *record)
{
    const struct unknown *unknown = unknown_of(record);
    const char *file = position_resolve(record->diagnostic.position).origin->file;
    if (unknown->assumed)
        return record->diagnostic.key;
    if (compared_of(record) && record->diagnostic.object_id)
        return record->diagnostic.object_id;
    if (compared_of(record) && unknown->release)
        return arena_format(arena, "Helm release %s%s%s", unknown->namespace ? unknown->namespace : "",
                            unknown->namespace ? "/" : "", unknown->release);
    if (unknown->cause == UNKNOWN_JSONNET && unknown->inputs)
        return ARENA_JOIN(arena, record->diagnostic.key, unknown->namespace ? " in namespace " : "",
                          unknown->namespace);
    if (record->diagnostic.file_missing)
        return ARENA_JOIN(arena, "the name of a missing file in ", file);
    return (unknown->inputs && !unknown_cause_is_git(unknown->cause)) || compared_of(record)
               ? ARENA_JOIN(arena, "the ", unknown_causes[unknown->cause].one, " in ", file)
               : file;
}

/* The cause of a row already has the subject, so its reason does not repeat that. */
static const char *reason_of(struct arena *arena, const struct record_state *record, const char *subject)
{
    const char *message = record->diagnostic.message, *detail = strstr(message, ": ");
    if (unknown_of(record)->cause == UNKNOWN_REMOTE && detail && text_compare(record->diagnostic.key, "remote") == 0 &&
        text_starts(message, "this "))
        return ARENA_JOIN(arena, detail + strlen(": "), " is not fetched");
    if (unknown_of(record)->cause == UNKNOWN_CHART && text_starts(message, subject) && message[strlen(subject)] == ' ')
        return ARENA_JOIN(arena, "the release", message + strlen(subject));
    return message;
}

const char *record_may_serve(struct arena *arena, const struct record_state *record)
{
    return ARENA_JOIN(arena, subject_of(arena, record), " may serve this hostname, and is not fully evaluated");
}

/* Whether it may hold whole Routes, and not only change those that were read. */
static bool may_hold_routes(const struct record_state *record)
{
    const struct unknown *unknown = unknown_of(record);
    const struct routing_inputs *compared = compared_of(record);
    if (!record || !record->counts || unknown_as_setting(unknown))
        return false;
    if (!record->diagnostic.unknown)
        return record->diagnostic.file_missing;
    if (compared)
        return compared->templates_route || compared->states_routing || (unknown->evidence && !stated_evidence(record));
    return unknown->evidence || (unknown->cause != UNKNOWN_FIELD && !unknown->routine);
}

static void index_scope(struct record_diff *diff, struct record_change *change, enum side side)
{
    const struct record_state *record = change->records[side];
    const struct routing_inputs *compared = compared_of(record);
    const char *namespace = unknown_of(record)->namespace;
    if (!may_hold_routes(record))
        return;
    for (size_t i = 0; i < change->hostnames[side].count; i++)
        *map_slot(&diff->by_hostname[side], change->hostnames[side].items[i]) = change;
    bool any_hostname = !change->hostnames[side].count ||
                        (compared && (compared->templates_route || unknown_of(record)->stated->hostnames_incomplete));
    for (size_t i = 0; i < change->hostnames[side].count; i++)
        any_hostname |=
            variable_find(change->hostnames[side].items[i]) && strstr(change->hostnames[side].items[i], "{{");
    if (side == SIDE_NEW && any_hostname && !diff->versions[SIDE_OLD].is_migration_source)
        *map_slot(&diff->by_namespace, namespace && !variable_find(namespace) ? namespace : "") = change;
}

/* Inferred Routes have rows of their own, so a release that has no other sign of routing comes and goes with them. */
static bool only_infers(const struct record_state *record)
{
    const struct routing_inputs *compared = compared_of(record);
    return compared && compared->infers && unknown_of(record)->stated->route && !compared->states_routing &&
           !compared->templates_route;
}

static void classify(struct record_diff *diff, struct record_change *change)
{
    const struct record_state *old = change->records[SIDE_OLD], *new = change->records[SIDE_NEW];
    bool migration = diff->versions[SIDE_OLD].is_migration_source,
         same = !migration && old && new &&digest_equal(old->routing, new->routing);
    for (size_t side = 0; side < SIDES; side++) {
        const struct record_state *record = change->records[side], *other = change->records[!side];
        bool withdrawn = record && other && record->diagnostic.position.origin->undeployed &&
                         !other->diagnostic.position.origin->undeployed;
        change->counts[side] = record && record->counts && !same && !withdrawn &&
                               !(only_infers(record) && (migration || !other || !other->counts));
        if (change->counts[side])
            change->hostnames[side] =
                compared_of(record) ? compared_of(record)->hostnames : unknown_of(record)->hostnames;
        change->key = arena_format(diff->causes->arena, "%s %" PRIx64, change->key ? change->key : "inputs",
                                   record ? record->routing.words[0] : 0);
    }
    change->subject = subject_of(diff->causes->arena, change->records[last_side(change)]);
}

/* Both sides are one input. Values with a Route belong to the new side, and those with an Ingress to the old. */
static void split_for_migration(struct record_diff *diff)
{
    for (size_t i = 0; i < diff->changes.count; i++) {
        const struct record_state **records = diff->changes.items[i]->records, *record = records[SIDE_OLD];
        records[SIDE_NEW] = stated_evidence(record) & EVIDENCE_GATEWAY_API ? record : NULL;
        records[SIDE_OLD] = stated_evidence(record) == EVIDENCE_GATEWAY_API ? NULL : record;
    }
}

void records_compare(struct record_diff *diff, const struct cluster_side versions[SIDES])
{
    bool migration = versions[SIDE_OLD].is_migration_source;
    diff->versions = versions;
    diff->changes.count = 0;
    find_differing(diff);
    for (int level = -1; !migration && level < IDENTITY_LEVELS; level++)
        pair_up(diff, level);
    if (migration)
        split_for_migration(diff);
    for (size_t i = 0; i < diff->changes.count; i++) {
        struct record_change *change = diff->changes.items[i];
        classify(diff, change);
        for (enum side side = SIDE_OLD; side < SIDES; side++)
            if (change->counts[side])
                index_scope(diff, change, side);
    }
    if (!migration)
        count_services(diff);
}

/* A record that states no hostnames may have taken over a Route, or its Gateway, that is gone from its namespace. */
static struct record_change *find_successor(const struct record_diff *diff, const struct reply *old)
{
    const struct object *const objects[] = {old->answer.route, old->answer.gateway};
    struct record_change *found = NULL;
    struct arena scratch = {0};
    for (size_t i = 0; !found && diff->by_namespace.count && i < COUNT_OF(objects); i++) {
        if (!objects[i] || version_object_state(&diff->versions[SIDE_NEW], &scratch, objects[i]->id).present)
            continue;
        found = map_get(&diff->by_namespace, objects[i]->namespace);
        found = found ? found : map_get(&diff->by_namespace, "");
        for (size_t j = 0; !found && objects[i]->namespace_assumed && j < diff->by_namespace.capacity; j++)
            found = diff->by_namespace.entries[j].key && objects[i]->origin->source_map
                        ? diff->by_namespace.entries[j].value
                        : NULL;
        const struct diagnostic *record = found ? &found->records[SIDE_NEW]->diagnostic : NULL;
        if (record && record->file_missing && text_ends(object_file(objects[i]), record->key))
            found = NULL; /* its own file is deleted */
    }
    arena_free(&scratch);
    return found;
}

static struct record_change *find_by_hostname(const struct map *by_hostname, const char *hostname)
{
    struct arena scratch = {0};
    struct record_change *found = map_get(by_hostname, hostname);
    for (const char *dot = hostname; !found && by_hostname->count && (dot = strchr(dot, '.')); dot++)
        found = map_get(by_hostname, ARENA_JOIN(&scratch, "*", dot));
    arena_free(&scratch);
    return found;
}

const char *records_uncertainty(struct record_diff *diff, struct change *row, enum change_kind kind,
                                const struct reply *old)
{
    struct record_change *change = NULL;
    for (size_t side = 0; !change && row->hostname && side < SIDES; side++)
        if (kind == CHANGE_MOVED || kind == (side == SIDE_NEW ? CHANGE_LOST : CHANGE_GAINED))
            change = find_by_hostname(&diff->by_hostname[side], row->hostname);
    if (change)
        ARENA_PUSH(diff->causes->arena, &change->cited, row->hostname);
    if (!change && kind == CHANGE_LOST)
        change = find_successor(diff, old);
    if (!change)
        return NULL;
    row->added_key = change->key;
    return record_may_serve(diff->causes->arena, change->records[last_side(change)]);
}

/* What earlier releases compared on one side: a file and a line, or the hints of a release or an object. */
struct former_index {
    struct map digests, hints;
};

static const char *hint_key(struct arena *arena, const char *name, struct mark mark)
{
    return arena_format(arena, "%s %" PRIu32, name, mark.line);
}

static const char *first_hostname(const struct object *hint)
{
    return ((const struct route_hint *)hint)->first_hostname;
}

static struct digest hash_hint(const struct object *hint)
{
    struct digester digester = {0};
    digester_text(&digester, hint->id);
    digester_text(&digester, ((const struct route_hint *)hint)->canonical);
    struct digest digest = digester_finish(&digester);
    digester_free(&digester);
    return digest;
}

static void index_former(const struct cluster_side *version, struct former_index *index, struct arena *arena)
{
    for (size_t i = 0; i < version_record_count(version); i++)
        *map_slot_bytes(&index->digests, &version_record(version, i)->file_and_line, sizeof(struct digest)) = index;
    for (size_t i = 0; version->summary.topology && i < version->summary.topology->aux_objects.route_hints.count; i++) {
        const struct object *hint = version->summary.topology->aux_objects.route_hints.items[i];
        struct digest digest = hash_hint(hint);
        *map_slot_bytes(&index->digests, arena_duplicate(arena, &digest, sizeof digest), sizeof digest) = index;
        object_list_add(&index->hints, hint_key(arena, hint->name, ((const struct route_hint *)hint)->owner_mark), hint,
                        arena);
        object_list_add(&index->hints, hint->name, hint, arena); /* for a generator, whose key is its name */
    }
}

static void add_former(string_vector *fingerprints, const struct map *unchanged, struct unknown unknown,
                       const char *cluster, struct arena *arena)
{
    if (digest_equal(unknown.digest, (struct digest){0}) ||
        (unchanged && map_get_bytes(unchanged, &unknown.digest, sizeof unknown.digest)))
        return;
    struct change row = {CHANGE_UNDECIDED, .cluster = cluster, .hostname = unknown.first_hostname,
                         .hidden_key = unknown_fingerprint_field(&unknown, arena)};
    ARENA_PUSH(arena, fingerprints, change_fingerprint(&row, arena));
}

/* Those of the rows that earlier releases gave for this change. Where they gave none, no stored line may accept it. */
static string_vector former_fingerprints(const struct record_diff *diff, const struct record_change *change,
                                         const struct former_index indexes[SIDES])
{
    struct arena *arena = diff->causes->arena;
    string_vector found = {0};
    for (size_t side = SIDES; !found.count && side--;) {
        const struct record_state *record = change->records[side];
        if (!record)
            continue;
        const struct map *unchanged = diff->versions[SIDE_OLD].is_migration_source ? NULL : &indexes[!side].digests;
        const struct unknown *unknown = unknown_of(record);
        const char *name = unknown->cause == UNKNOWN_GENERATOR ? record->diagnostic.key : NULL;
        if (compared_of(record))
            name = hint_key(arena,
                            unknown->stated->owner ? unknown->stated->owner
                            : unknown->release     ? unknown->release
                                                   : "",
                            compared_of(record)->mark);
        add_former(&found, unchanged, (struct unknown){.digest = record->file_and_line}, NULL, arena);
        add_former(&found, unchanged, (struct unknown){.digest = record->first_in_file}, NULL, arena);
        for (const struct object_list *hints = name ? map_get(&indexes[unchanged ? side : SIDE_NEW].hints, name) : NULL;
             hints; hints = hints->next)
            add_former(&found, unchanged,
                       (struct unknown){hints->object, .first_hostname = first_hostname(hints->object),
                                        .digest = hash_hint(hints->object)},
                       diff->versions[SIDE_NEW].cluster, arena);
    }
    return found;
}

static void add_row(struct change row, const char *hostname, enum change_kind kind, change_vector *rows)
{
    row.hostname = hostname;
    row.likely_kind = kind;
    VECTOR_PUSH(rows, row);
}

/* A row for each hostname that it stops or starts to state; else for each that it states; else one. */
static void add_rows(struct record_change *change, struct change row, bool migration, change_vector *rows)
{
    const string_vector *names = change->hostnames;
    bool edited = change->counts[SIDE_OLD] && change->counts[SIDE_NEW];
    enum change_kind kinds[SIDES] = {migration ? CHANGE_UNDECIDED : CHANGE_LOST,
                                     migration ? CHANGE_UNDECIDED : CHANGE_GAINED};
    size_t first = rows->count;
    VECTOR_SORT_UNIQUE(&change->cited, string_order);
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; i < names[side].count; i++)
            if (!strings_find(&names[!side], names[side].items[i], true) &&
                !strings_find(&change->cited, names[side].items[i], true))
                add_row(row, names[side].items[i], kinds[side], rows);
    if (rows->count > first || change->cited.count)
        return;
    const string_vector *kept =
        names[SIDE_NEW].count ? &names[SIDE_NEW] : &unknown_of(change->records[SIDE_NEW])->hostnames;
    for (size_t i = 0; edited && i < kept->count; i++)
        add_row(row, kept->items[i], migration ? CHANGE_UNDECIDED : CHANGE_CHANGED, rows);
    if (unknown_of(change->records[SIDE_OLD])->cause == UNKNOWN_BLOB) /* it may have held any Route */
        add_row(row, NULL, CHANGE_LOST, rows);
    if (rows->count == first)
        add_row(row, NULL,
                edited || !may_hold_routes(change->records[change->counts[SIDE_NEW]]) ? CHANGE_UNDECIDED
                                                                                      : kinds[change->counts[SIDE_NEW]],
                rows);
}

/* A record that is in every cluster is reported once, for none of them. */
static bool is_shared(const struct record_change *change)
{
    for (size_t side = 0; side < SIDES; side++)
        if (change->records[side] && change->records[side]->diagnostic.position.origin->cluster)
            return false;
    return true;
}

/* Rows that differ only in their reasons become one, whose key does not depend on their order. */
static void join_rows(change_vector *rows, size_t first, struct arena *arena)
{
    struct joined {
        size_t index;
        uint64_t sum;
    };
    struct map by_columns = {0};
    struct digester digester = {0};
    size_t kept = first;
    for (size_t i = first; i < rows->count; i++) {
        struct change row = rows->items[i];
        void **slot = map_slot(&by_columns, arena_format(arena, "%zu %d %d %s", row.cause->number, row.likely_kind,
                                                         !row.cluster, row.hostname ? row.hostname : ""));
        if (!*slot) {
            *slot = ARENA_MAKE(arena, struct joined, .index = kept);
            rows->items[kept++] = row;
            rows->items[kept - 1].former_fingerprints = (string_vector){0};
        }
        struct joined *joined = *slot;
        struct change *whole = &rows->items[joined->index];
        digester_text(&digester, row.hidden_key);
        joined->sum += digester_finish(&digester).words[0];
        whole->hidden_key = arena_format(arena, "inputs %" PRIx64, joined->sum);
        for (size_t j = 0; j < row.former_fingerprints.count; j++)
            ARENA_PUSH(arena, &whole->former_fingerprints, row.former_fingerprints.items[j]);
    }
    rows->count = kept;
    digester_free(&digester);
    map_free(&by_columns);
}

static const struct object *namespace_in(const struct cluster_side *version, const char *name)
{
    return inventory_find(&version->summary.topology->inventory, KIND_NAMESPACE, NULL, name);
}

static bool has_same_labels(const struct object *old, const struct object *new)
{
    if (!old || !new)
        return old == new;
    struct pairs before = ((const struct namespace_object *)old)->labels,
                 after = ((const struct namespace_object *)new)->labels;
    for (size_t i = 0; i < before.count; i++) {
        const struct pair *label = pairs_find(after, before.items[i].key);
        if (!label || text_compare(label->value, before.items[i].value) != 0)
            return false;
    }
    return before.count == after.count;
}

/* Adds a row if a listener's selector chooses the record's Namespace in only one version. */
static void compare_selection(struct record_diff *diff, const struct record_state *record, change_vector *rows)
{
    struct arena *arena = diff->causes->arena;
    const char *name = unknown_of(record)->namespace, *key = "selected";
    const struct object *old = namespace_in(&diff->versions[SIDE_OLD], name),
                        *new = namespace_in(&diff->versions[SIDE_NEW], name), *object = new ? new : old;
    const struct topology *before = diff->versions[SIDE_OLD].summary.topology,
                          *after = diff->versions[SIDE_NEW].summary.topology;
    enum change_kind kind = CHANGE_NONE;
    for (size_t i = 0, count = has_same_labels(old, new) ? 0 : after->parents.count; i < count; i++) {
        const struct listener_owner *owner = after->parents.items[i]->owner;
        for (size_t j = 0; after->parents.items[i]->selected && j < owner->listener_count; j++) {
            const struct namespace_rule *rule = &owner->listeners[j].namespaces;
            enum tristate was = namespace_admitted(before, rule, &owner->object, name),
                          is = namespace_admitted(after, rule, &owner->object, name);
            if (was == is)
                continue;
            kind = is < was || kind == CHANGE_LOST ? CHANGE_LOST : CHANGE_GAINED;
            key = arena_format(arena, "%s %s/%s %d", key, owner->object.id, owner->listeners[j].name, is);
        }
    }
    if (kind == CHANGE_NONE)
        return;
    struct cause cause = {!old   ? CAUSE_ADDED
                          : !new ? CAUSE_REMOVED
                                 : CAUSE_EDITED,
                          object->id, .position = object_position(object, object->mark), new ? SIDE_NEW : SIDE_OLD};
    struct change row = change_undecided(diff->causes, diff->versions[SIDE_NEW].cluster, cause,
                                         ARENA_JOIN(arena, "a listener selects it in one version only, and ",
                                                    subject_of(arena, record), " may have Routes in it"));
    row.hidden_key = ARENA_JOIN(arena, object->id, " ", key);
    add_row(row, NULL, kind, rows);
}

/* The Routes of an unchanged record attach by the labels of their Namespace. */
static void compare_namespaces(struct record_diff *diff, change_vector *rows)
{
    const struct cluster_side *new = &diff->versions[SIDE_NEW];
    struct map done = {0};
    if (!diff->versions[SIDE_OLD].summary.topology || !new->summary.topology)
        return;
    for (size_t i = 0; i < diff->changes.count; i++) { /* a new record has a row of its own */
        const struct record_change *change = diff->changes.items[i];
        const char *namespace = unknown_of(change->records[SIDE_NEW])->namespace;
        if (namespace && change->counts[SIDE_NEW] && !change->records[SIDE_OLD])
            *map_slot(&done, namespace) = diff;
    }
    for (size_t i = 0; i < version_record_count(new); i++) {
        const struct record_state *record = version_record(new, i);
        const char *namespace = unknown_of(record)->namespace;
        if (!namespace || !may_hold_routes(record) || only_infers(record) || map_get(&done, namespace))
            continue;
        *map_slot(&done, namespace) = diff;
        compare_selection(diff, record, rows);
    }
    map_free(&done);
}

/* Each unevaluated field of an EnvoyProxy is also compared on the paths that have it. */
static bool has_path_row(const struct record_diff *diff, const struct record_state *record, const change_vector *rows)
{
    const struct object *object = unknown_as_setting(unknown_of(record)) ? unknown_of(record)->object : NULL;
    for (size_t i = 0; object && object->kind == KIND_ENVOY_PROXY && i < rows->count; i++)
        if (rows->items[i].unmodelled && text_equal(rows->items[i].cause->subject, object->id) &&
            text_compare(rows->items[i].cluster, diff->versions[SIDE_NEW].cluster) == 0)
            return true;
    return false;
}

void records_finish(struct record_diff *diff, change_vector *rows)
{
    struct arena *arena = diff->causes->arena;
    struct former_index indexes[SIDES] = {0};
    bool migration = diff->versions[SIDE_OLD].is_migration_source, indexed = false;
    size_t first = rows->count;
    for (size_t i = 0; i < diff->changes.count; i++) {
        struct record_change *change = diff->changes.items[i];
        enum side side = last_side(change);
        const struct record_state *record = change->records[side];
        bool counts = change->counts[SIDE_OLD] || change->counts[SIDE_NEW], both = change->records[!side];
        if (has_path_row(diff, record, rows))
            continue;
        void **reported =
            is_shared(change)
                ? map_slot(&diff->shared, ARENA_JOIN(arena, change->subject, change->key, counts ? "!" : ""))
                : NULL;
        if ((reported && *reported) || (migration && !counts))
            continue;
        if (reported)
            *reported = diff;
        const char *cluster = reported ? NULL : diff->versions[SIDE_NEW].cluster;
        bool inferred = !counts && !both && only_infers(record);
        account_add(diff->account, (struct account_entry){change->subject, record->diagnostic.position, side, cluster,
                                                          both               ? ACCOUNT_EDITED
                                                          : side == SIDE_NEW ? ACCOUNT_ADDED
                                                                             : ACCOUNT_REMOVED,
                                                          counts || inferred ? ACCOUNT_UNDECIDED : ACCOUNT_NOT_COMPARED,
                                                          counts || inferred ? "it is not evaluated"
                                                                             : "nothing in the change suggests routing",
                                                          unknown_causes[unknown_of(record)->cause].one});
        if (!counts)
            continue;
        for (size_t each = 0; !indexed && each < SIDES; each++)
            index_former(&diff->versions[each], &indexes[each], arena);
        indexed = true;
        bool is_file = !unknown_of(record)->inputs && !compared_of(record) && !record->diagnostic.file_missing;
        enum cause_kind kind = migration          ? is_file ? CAUSE_FILE_NOT_EVALUATED : CAUSE_NOT_COMPARABLE
                               : is_file          ? CAUSE_FILE_DIFFERS
                               : both             ? CAUSE_EDITED
                               : side == SIDE_NEW ? CAUSE_ADDED
                                                  : CAUSE_REMOVED;
        struct change row = change_undecided(
            diff->causes, cluster, (struct cause){kind, change->subject, .position = record->diagnostic.position, side},
            reason_of(arena, record, change->subject));
        row.hidden_key = change->key;
        row.former_fingerprints = former_fingerprints(diff, change, indexes);
        add_rows(change, row, migration, rows);
    }
    join_rows(rows, first, arena);
    if (!migration)
        compare_namespaces(diff, rows);
    for (size_t side = 0; side < SIDES; side++) {
        map_free(&indexes[side].digests);
        map_free(&indexes[side].hints);
        map_free(&diff->by_hostname[side]);
    }
    map_free(&diff->by_namespace);
}

void record_diff_free(struct record_diff *diff)
{
    map_free(&diff->shared);
}
