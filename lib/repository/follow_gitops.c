#include "repository/follow_gitops.h"

#include "repository/argo/argo.h"
#include "repository/flux/flux.h"

/* A Flux or Argo CD object that deploys others. It is built when found, and finished once its variables are known. */
struct task {
    struct resource owner;
    struct build build;
    struct file_entry *folder;
    struct trace *trace;
    bool has_deployers, has_config_maps; /* among the objects that it deploys */
};

typedef VECTOR(struct task *) task_vector;

struct follower {
    struct evaluation *evaluation;
    struct deployment *deployment;
    struct object_lookup lookup;
    struct map seen;   /* the ids of tasks */
    struct map owners; /* from a document to a task that deploys it */
    task_vector waiting;
    resource_vector releases;
};

static struct task *build_task(struct follower *follower, const struct resource *owner)
{
    struct evaluation *evaluation = follower->evaluation;
    struct task *task = ARENA_NEW(evaluation->arena, struct task, 1);
    struct trace *outer = trace_start(evaluation);
    *task = (struct task){*owner, .trace = evaluation->trace};
    if (owner->kind == KIND_FLUX_KUSTOMIZATION)
        task->folder = flux_build(evaluation, &follower->lookup, owner, &task->build);
    else if (owner->kind == KIND_APPLICATION)
        task->folder = argo_build(evaluation, owner, &task->build);
    else
        application_set_expand(evaluation, owner, &task->build.resources);
    evaluation->trace = outer;
    for (size_t i = 0; i < task->build.resources.count; i++) {
        struct resource *resource = &task->build.resources.items[i];
        task->has_deployers |= kind_has(resource->kind, TRAIT_DEPLOYS);
        task->has_config_maps |= resource->kind == KIND_CONFIG_MAP;
        resource->uncertain |= owner->uncertain;
        resource->destination = resource->destination ? resource->destination : owner->destination;
    }
    return task;
}

static void record_owner(struct follower *follower, struct task *task)
{
    for (size_t i = 0; task->owner.kind != KIND_APPLICATION_SET && i < task->build.resources.count; i++) {
        const struct parsed_document *const *document = &task->build.resources.items[i].document;
        if (*document && *document != task->owner.document)
            *map_slot_bytes(&follower->owners, document, sizeof *document) = task;
    }
}

static bool has_owner(const struct follower *follower, const struct resource *resource)
{
    return map_get_bytes(&follower->owners, &resource->document, sizeof resource->document) != NULL;
}

/* Applications of one set may share a name with an unfilled template, so their paths are compared too. */
static bool is_new(struct follower *follower, const struct resource *owner)
{
    const char *path = node_nonempty_at(&owner->root, "spec.source.path"),
               *own = node_nonempty_at(&owner->root, "spec.path");
    const char *id = resource_id(follower->evaluation->arena, owner);
    void **slot = map_slot(&follower->seen, arena_format(follower->evaluation->arena, "%s %s %s", id,
                                                         path  ? path
                                                         : own ? own
                                                               : "",
                                                         owner->destination ? owner->destination : ""));
    if (*slot)
        return false;
    *slot = follower;
    if (*owner->namespace)
        ARENA_PUSH(follower->evaluation->arena, &follower->deployment->deployers, id);
    return true;
}

static void enqueue(struct follower *follower, struct task *task)
{
    struct evaluation *evaluation = follower->evaluation;
    trace_add(evaluation, (struct trace_event){TRACE_NESTED, .trace = task->trace});
    for (size_t i = 0; i < task->build.resources.count; i++)
        object_lookup_add(evaluation, &follower->lookup, &task->build.resources.items[i], false);
    record_owner(follower, task);
    if (task->folder)
        ARENA_PUSH(evaluation->arena, &follower->deployment->deployed_folders, task->folder);
    ARENA_PUSH(evaluation->arena, &follower->waiting, task);
}

/* An object with a status was dumped from a cluster, and what it deploys is in that dump if it is wanted. */
static bool is_declared(const struct resource *resource)
{
    return !node_pairs(node_get(&resource->root, "status"));
}

static void take_object(struct follower *follower, const struct resource *resource)
{
    struct evaluation *evaluation = follower->evaluation;
    if (kind_is_primary(resource->kind) || resource_is_auxiliary(resource)) {
        ARENA_PUSH(evaluation->arena, &follower->deployment->objects, *resource);
    } else if (resource->kind == KIND_CONFIG_MAP && evaluation->cache.interests & INTEREST_CONTENTS) {
        ARENA_PUSH(evaluation->arena, &follower->deployment->objects, *resource);
        follower->deployment->objects.items[follower->deployment->objects.count - 1].only_compared = true;
    } else if (resource->secret && !text_equal(resource->kind_name, "Secret")) {
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_FIELD, .inputs = &resource->root},
                          (struct diagnostic){.position.mark = node_key_mark(&resource->root, "kind"),
                                              .key = ARENA_JOIN(evaluation->arena, "former Secret ", resource->name),
                                              .fix = "write it as an object of its own"},
                          "%s is not read\nit was a Secret, whose values stay hidden",
                          resource_id(evaluation->arena, resource));
    } else if (resource->kind == KIND_HELM_RELEASE && is_declared(resource)) {
        ARENA_PUSH(evaluation->arena, &follower->releases, *resource);
    }
    if (resource->kind == KIND_RESOURCE_SET)
        flux_report_resource_set(evaluation, resource);
}

static void finish_task(struct follower *follower, struct task *task)
{
    struct evaluation *evaluation = follower->evaluation;
    const resource_vector *resources = &task->build.resources;
    if (task->owner.kind == KIND_FLUX_KUSTOMIZATION)
        flux_finish(evaluation, &follower->lookup, &task->owner, &task->build);
    for (size_t i = 0; i < resources->count; i++)
        object_lookup_add(evaluation, &follower->lookup, &resources->items[i], true);
    for (size_t i = 0; i < resources->count && evaluation_spend(evaluation, OBJECT_COST, task->owner.root.mark); i++) {
        const struct resource *resource = &resources->items[i];
        if (!kind_has(resource->kind, TRAIT_DEPLOYS))
            take_object(follower, resource);
        else if (is_declared(resource) && is_new(follower, resource))
            enqueue(follower, build_task(follower, resource));
    }
}

/*
 * When no task has all its ConfigMaps, prefer those that may deploy some. `stalled_rounds` counts the rounds without
 * progress.
 */
static bool may_finish(struct follower *follower, const struct task *task, int stalled_rounds)
{
    evaluation_spend(follower->evaluation, OBJECT_COST / 8, task->owner.root.mark);
    return stalled_rounds == 0   ? flux_ready(follower->evaluation, &follower->lookup, &task->owner)
           : stalled_rounds == 1 ? task->has_deployers
                                 : stalled_rounds > 2 || task->has_config_maps;
}

static void finish_all(struct follower *follower)
{
    for (int stalled_rounds = 0; follower->waiting.count && !follower->evaluation->stopped;) {
        task_vector round = follower->waiting;
        bool progress = false;
        follower->waiting = (task_vector){0};
        for (size_t i = 0; i < round.count; i++) {
            bool now = may_finish(follower, round.items[i], stalled_rounds);
            if (now)
                finish_task(follower, round.items[i]);
            else
                ARENA_PUSH(follower->evaluation->arena, &follower->waiting, round.items[i]);
            progress |= now;
        }
        stalled_rounds = progress ? 0 : stalled_rounds + 1;
    }
}

/* A root often deploys itself, as after flux bootstrap. It is then read with the settings of that object. */
static void start(struct follower *follower, const resource_vector *initial)
{
    struct evaluation *evaluation = follower->evaluation;
    task_vector tasks = {0};
    for (size_t i = 0; i < initial->count; i++)
        object_lookup_add(evaluation, &follower->lookup, &initial->items[i], true);
    for (size_t i = 0; i < initial->count && !evaluation->stopped; i++) {
        if (!kind_has(initial->items[i].kind, TRAIT_DEPLOYS) || !is_declared(&initial->items[i]) ||
            has_owner(follower, &initial->items[i]))
            continue;
        ARENA_PUSH(evaluation->arena, &tasks, build_task(follower, &initial->items[i]));
        record_owner(follower, tasks.items[tasks.count - 1]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < tasks.count; i++)
        if (!has_owner(follower, &tasks.items[i]->owner))
            tasks.items[kept++] = tasks.items[i];
    map_free(&follower->owners);
    for (size_t i = 0; i < kept; i++)
        if (is_new(follower, &tasks.items[i]->owner))
            enqueue(follower, tasks.items[i]);
}

static void drop_implied_namespaces(struct arena *arena, resource_vector *objects)
{
    struct map made = {0};
    size_t kept = 0;
    for (int implied = 0; implied < 2; implied++)
        for (struct resource *object = objects->items; object && object < objects->items + objects->count; object++) {
            if (object->implied != implied || object->kind != KIND_NAMESPACE)
                continue;
            void **slot = map_slot(
                &made, arena_format(arena, "%s %s", object->name, object->destination ? object->destination : ""));
            object->kind = implied && *slot ? KIND_OTHER : object->kind;
            *slot = objects;
        }
    for (size_t i = 0; objects->items && i < objects->count; i++)
        if (!objects->items[i].implied || objects->items[i].kind != KIND_OTHER)
            objects->items[kept++] = objects->items[i];
    objects->count = kept;
    map_free(&made);
}

void deployment_follow(struct evaluation *evaluation, struct deployment *deployment, const resource_vector *initial)
{
    struct follower follower = {evaluation, .deployment = deployment};
    start(&follower, initial);
    finish_all(&follower);
    for (size_t i = 0; i < initial->count; i++)
        if (!has_owner(&follower, &initial->items[i]))
            take_object(&follower, &initial->items[i]);
    for (size_t i = 0; i < follower.releases.count && !evaluation->stopped; i++)
        helm_release_routes(evaluation, &follower.lookup, &follower.releases.items[i], &deployment->objects);
    drop_implied_namespaces(evaluation->arena, &deployment->objects);
    deployment->gitops = deployment->deployed_folders.count || deployment->deployers.count;
    for (size_t i = 0; i < deployment->objects.count; i++)
        deployment->has_gateway_api |= resource_is_gateway_api(&deployment->objects.items[i]);
    map_free(&follower.lookup.by_name);
    map_free(&follower.seen);
    map_free(&follower.owners);
}
