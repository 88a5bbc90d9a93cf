/* The Ingresses of one cluster as a responder. */
#include "ingress/ingress.h"

#include "base/text.h"
#include "ingress/digests_for_diff.h"
#include "ingress/explain.h"
#include "ingress/migration_advice.h"

struct ingresses {
    struct responder responder;
    const struct topology *topology;
    struct certificate_store store;
    struct ingress_router *routers;
    size_t count;
    struct map by_id; /* the Ingresses; set by summarize */
    struct digester digester;
};

static void summarize(struct responder *responder, struct routing_summary *summary)
{
    struct ingresses *self = (struct ingresses *)responder;
    const struct aux_objects *aux_objects = &self->topology->aux_objects;
    for (size_t i = 0; i < self->count; i++) {
        self->routers[i].paths = summary->paths;
        ingress_router_summarize(&self->routers[i], summary);
    }
    for (size_t i = 0; i < aux_objects->ingresses.count; i++)
        *map_slot(&self->by_id, aux_objects->ingresses.items[i]->id) = &aux_objects->ingresses.items[i];
}

/* A controller listens on ports 80 and 443. */
static bool reaches(const struct request *request, bool secure)
{
    return !request_is_stream(request) &&
           (!request->port || request->port == scheme_default_port(secure ? SCHEME_HTTPS : SCHEME_HTTP)) &&
           (request->scheme == SCHEME_BARE || (request->scheme != SCHEME_HTTP) == secure);
}

static void host_matches(struct responder *responder, struct arena *arena, const struct request *request,
                         struct host_matches *host_matches)
{
    struct ingresses *self = (struct ingresses *)responder;
    for (size_t i = 0; (reaches(request, false) || reaches(request, true)) && i < self->count; i++)
        ingress_router_add_matches(&self->routers[i], arena, request, host_matches);
}

static void add_path(struct path_index *paths, struct arena *arena, struct reply *reply)
{
    path_add_ingress(paths, arena, &reply->path, reply->answer.route, reply->frontend);
    for (size_t i = 0; i < reply->answer.backend_count; i++)
        path_add_backend(paths, arena, &reply->path, &reply->answer.backends[i].target, reply->answer.backends[i].port);
    path_finish(paths, arena, &reply->path);
}

static void ask(struct responder *responder, struct arena *arena, const struct request *request, bool with_detail,
                reply_vector *replies)
{
    struct ingresses *self = (struct ingresses *)responder;
    for (size_t i = 0; i < 2 * self->count; i++) {
        struct ingress_result result;
        if (!reaches(request, i % 2) || !ingress_router_route(&self->routers[i / 2], arena, request, i % 2, &result))
            continue;
        result.reply.answer.detail = with_detail ? ingress_result_detail(arena, request, &result) : NULL;
        if (self->routers[i / 2].paths && reply_served(&result.reply))
            add_path(self->routers[i / 2].paths, arena, &result.reply);
        VECTOR_PUSH(replies, result.reply);
    }
}

/* NULL if the frontend is not one of these controllers, or does not listen. */
static struct ingress_router *route_at(struct ingresses *self, struct arena *arena, const struct request *request,
                                       const char *frontend, struct ingress_result *result)
{
    bool secure = !reaches(request, false);
    for (struct ingress_router *router = self->routers; router < self->routers + self->count; router++)
        if (text_compare(router->controller->id, frontend) == 0 && reaches(request, secure))
            return ingress_router_route(router, arena, request, secure, result) ? router : NULL;
    return NULL;
}

static void trace(struct responder *responder, struct arena *arena, const struct request *request, const char *frontend,
                  step_vector *steps)
{
    struct ingress_result result;
    const struct ingress_router *router = route_at((struct ingresses *)responder, arena, request, frontend, &result);
    if (router)
        ingress_result_explain(router, arena, request, &result, steps);
}

static struct migration_advice advise(struct responder *responder, struct arena *arena, const struct request *request,
                                      const char *frontend, const struct reply *successor, unsigned aspects)
{
    struct ingress_result result;
    struct ingress_router *router = route_at((struct ingresses *)responder, arena, request, frontend, &result);
    return router ? migration_advice_find(&(struct migration_case){router, arena, request, &result, successor, aspects})
                  : (struct migration_advice){0};
}

static struct object_state object_state(struct responder *responder, struct arena *arena, const char *id)
{
    struct ingresses *self = (struct ingresses *)responder;
    const struct object *const *kept = map_get(&self->by_id, id);
    for (size_t i = 0; !kept && i < self->count; i++) {
        const struct ingress_controller *controller = self->routers[i].controller;
        const struct object *workload = controller->flags ? &controller->flags->object : NULL;
        if (text_equal(controller->id, id) && (controller->seen || controller->config.count))
            return (struct object_state){true,
                                         {hash_ingress_controller(&self->digester, controller)},
                                         .position = workload ? object_position(workload, workload->mark)
                                                              : (struct position){0}};
    }
    if (!kept)
        return (struct object_state){0};
    const struct object *object = *kept;
    return (struct object_state){true,
                                 {hash_ingress(&self->digester, (const struct ingress *)object)},
                                 object->fault ? object->fault->position : object_position(object, object->mark),
                                 .uncertainty = object->fault ? object_left_out(arena, object) : NULL};
}

static void close_ingresses(struct responder *responder)
{
    struct ingresses *self = (struct ingresses *)responder;
    for (size_t i = 0; i < self->count; i++)
        ingress_router_free(&self->routers[i]);
    certificate_store_free(&self->store);
    map_free(&self->by_id);
    digester_free(&self->digester);
}

struct responder *ingresses_respond(const struct topology *topology, const struct ingress_options *options,
                                    struct arena *arena, diagnostic_vector *diagnostics)
{
    struct ingresses *self = ARENA_NEW(arena, struct ingresses, 1);
    ingress_controller_vector controllers = ingress_controllers_find(topology, options, arena, diagnostics);
    *self = (struct ingresses){{summarize, host_matches, ask, trace, object_state, close_ingresses, advise},
                               topology,
                               .count = controllers.count};
    self->routers = ARENA_NEW(arena, struct ingress_router, controllers.count);
    if (controllers.count)
        certificate_store_start(&self->store, topology, arena);
    for (size_t i = 0; i < controllers.count; i++)
        ingress_router_start(&self->routers[i], &controllers.items[i], &self->store, arena, diagnostics);
    return &self->responder;
}
