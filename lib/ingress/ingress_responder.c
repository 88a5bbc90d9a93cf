#include "ingress/ingress_responder.h"

#include "base/text.h"
#include "ingress/explain.h"
#include "ingress/host_matches.h"
#include "ingress/migration_advice.h"
#include "manifest/other/route_hint.h"

struct ingresses {
    struct responder responder;
    const struct topology *topology;
    struct arena *arena;
    struct certificate_store store;
    struct proxy *proxies;
    struct digest **digests; /* by proxy and server, once they are surveyed */
    size_t count;
    struct map by_id; /* likewise: where an Ingress or a sketch is kept */
    struct digester digester;
};

static struct digest sign_object(struct ingresses *self, const struct object *object)
{
    if (object->companion == COMPANION_INGRESS)
        return sign_ingress(&self->digester, (const struct ingress *)object);
    digester_text(&self->digester, object->id);
    digester_text(&self->digester, ((const struct sketch *)object)->canonical);
    return digester_finish(&self->digester);
}

static void survey(struct responder *responder, offer_vector *offers, doubt_vector *doubts)
{
    struct ingresses *self = (struct ingresses *)responder;
    const struct companions *companions = &self->topology->companions;
    for (size_t i = 0; i < self->count; i++) {
        self->digests[i] = ARENA_NEW(self->arena, struct digest, self->proxies[i].servers.all.count);
        proxy_survey(&self->proxies[i], self->digests[i], offers, doubts);
    }
    for (size_t i = 0; i < companions->ingresses.count; i++)
        *map_slot(&self->by_id, companions->ingresses.items[i]->id) = &companions->ingresses.items[i];
    for (size_t i = 0; i < companions->sketches.count; i++) {
        const struct sketch *sketch = (const struct sketch *)companions->sketches.items[i];
        if (!sketch->ingress)
            continue;
        *map_slot(&self->by_id, sketch->object.id) = &companions->sketches.items[i];
        VECTOR_PUSH(doubts,
                    (struct doubt){sign_object(self, &sketch->object), &sketch->object,
                                   sketch->hostnames.count ? sketch->hostnames.items[0] : NULL,
                                   .why = "the chart is not evaluated; pipe in what it renders", sketch->hostnames});
    }
}

/* A controller listens on ports 80 and 443. */
static bool reaches(const struct request *request, bool secure)
{
    return !request_is_stream(request) &&
           (!request->port || request->port == scheme_port(secure ? SCHEME_HTTPS : SCHEME_HTTP)) &&
           (request->scheme == SCHEME_BARE || (request->scheme != SCHEME_HTTP) == secure);
}

static void prospect(struct responder *responder, struct arena *arena, const struct request *request,
                     struct prospect *prospect)
{
    struct ingresses *self = (struct ingresses *)responder;
    for (size_t i = 0; (reaches(request, false) || reaches(request, true)) && i < self->count; i++)
        proxy_prospect(&self->proxies[i], self->digests[i], arena, request, prospect);
}

static void ask(struct responder *responder, struct arena *arena, const struct request *request, bool words,
                reply_vector *replies)
{
    struct ingresses *self = (struct ingresses *)responder;
    for (size_t i = 0; i < 2 * self->count; i++) {
        struct service_record record;
        if (!reaches(request, i % 2) || !proxy_serve(&self->proxies[i / 2], arena, request, i % 2, &record))
            continue;
        record.reply.answer.detail = words ? record_detail(arena, request, &record) : NULL;
        VECTOR_PUSH(replies, record.reply);
    }
}

/* NULL if the place is none of its own, or does not listen. */
static struct proxy *serve_at(struct ingresses *self, struct arena *arena, const struct request *request,
                              const char *place, struct service_record *record)
{
    for (size_t i = 0; i < self->count; i++)
        if (text_compare(self->proxies[i].front->id, place) == 0 && (reaches(request, false) || reaches(request, true)))
            return proxy_serve(&self->proxies[i], arena, request, !reaches(request, false), record) ? &self->proxies[i]
                                                                                                    : NULL;
    return NULL;
}

static void trace(struct responder *responder, struct arena *arena, const struct request *request, const char *place,
                  step_vector *steps)
{
    struct service_record record;
    const struct proxy *proxy = serve_at((struct ingresses *)responder, arena, request, place, &record);
    if (proxy)
        record_trace(proxy, arena, request, &record, steps);
}

static struct remedy advise(struct responder *responder, struct arena *arena, const struct request *request,
                            const char *place, const struct reply *successor, unsigned aspects)
{
    struct service_record record;
    struct proxy *proxy = serve_at((struct ingresses *)responder, arena, request, place, &record);
    return proxy ? remedy_find(&(struct comparand){proxy, arena, request, &record, successor, aspects})
                 : (struct remedy){0};
}

static struct standing standing(struct responder *responder, struct arena *arena, const char *subject)
{
    struct ingresses *self = (struct ingresses *)responder;
    const struct object *const *kept = map_get(&self->by_id, subject);
    for (size_t i = 0; !kept && i < self->count; i++) {
        const struct front *front = self->proxies[i].front;
        if (text_equal(front->id, subject) && (front->seen || front->config.count))
            return (struct standing){true,
                                     {sign_front(&self->digester, front)},
                                     .position = front->flags
                                                     ? object_position(&front->flags->object, front->flags->object.mark)
                                                     : (struct position){0}};
    }
    if (!kept)
        return (struct standing){0};
    const struct object *object = *kept;
    return (struct standing){true,
                             {sign_object(self, object)},
                             object->fault ? object->fault->position : object_position(object, object->mark),
                             .doubt = object->fault ? object_left_out(arena, object) : NULL};
}

static void close_ingresses(struct responder *responder)
{
    struct ingresses *self = (struct ingresses *)responder;
    for (size_t i = 0; i < self->count; i++)
        proxy_free(&self->proxies[i]);
    certificate_store_free(&self->store);
    map_free(&self->by_id);
    digester_free(&self->digester);
}

struct responder *ingresses_respond(const struct topology *topology, const struct ingress_options *options,
                                    struct arena *arena, diagnostic_vector *diagnostics)
{
    struct ingresses *self = ARENA_NEW(arena, struct ingresses, 1);
    front_vector fronts = fronts_find(topology, options, arena, diagnostics);
    *self = (struct ingresses){{survey, prospect, ask, trace, standing, close_ingresses, advise},
                               topology,
                               arena,
                               .proxies = ARENA_NEW(arena, struct proxy, fronts.count),
                               ARENA_NEW(arena, struct digest *, fronts.count),
                               fronts.count};
    if (fronts.count)
        certificate_store_start(&self->store, topology, arena);
    for (size_t i = 0; i < fronts.count; i++)
        proxy_start(&self->proxies[i], &fronts.items[i], &self->store, arena, diagnostics);
    return &self->responder;
}
