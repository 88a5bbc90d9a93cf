#include "cert/certificate_plan.h"

#include "base/text.h"

enum { NAMES_MAX = 100 }; /* the limit of Let's Encrypt and most public CAs for one certificate */

struct planner {
    struct certificate_plan *plan;
    struct arena *arena;
    struct map by_secret, by_listener;
};

static struct planned_certificate *certificate_of(struct planner *planner, const struct listener *const *listener)
{
    void **known = map_slot_bytes(&planner->by_listener, listener, sizeof *listener);
    if (*known)
        return *known;
    const struct listener_spec *spec = (*listener)->spec;
    const struct reference *secret =
        spec->certificate_count && reference_is(spec->certificates, KIND_SECRET) ? spec->certificates : NULL;
    const char *cluster = (*listener)->parent->topology->cluster;
    void **slot = map_slot(&planner->by_secret,
                           secret ? reference_id(planner->arena, secret)
                                  : arena_format(planner->arena, "%s/%s", listener_object(*listener)->id, spec->name));
    if (!*slot) {
        *slot = ARENA_MAKE(planner->arena, struct planned_certificate, .secret = secret, .cluster = cluster);
        ARENA_PUSH(planner->arena, &planner->plan->certificates, *slot);
    }
    struct planned_certificate *certificate = *known = *slot;
    if (certificate->cluster != cluster)
        certificate->cluster = NULL;
    ARENA_PUSH(planner->arena, &certificate->listeners, *listener);
    return certificate;
}

/* One listener in several clusters counts once. */
static int listener_order(const void *left, const void *right)
{
    const struct listener *a = *(const struct listener *const *)left, *b = *(const struct listener *const *)right;
    int order = strcmp(listener_object(a)->id, listener_object(b)->id);
    return order ? order : strcmp(a->spec->name, b->spec->name);
}

static int certificate_order(const void *left, const void *right)
{
    const struct planned_certificate *a = *(struct planned_certificate *const *)left,
                                     *b = *(struct planned_certificate *const *)right;
    if (!a->secret || !b->secret)
        return a->secret ? -1 : b->secret ? 1 : listener_order(a->listeners.items, b->listeners.items);
    int order = strcmp(a->secret->namespace, b->secret->namespace);
    return order ? order : strcmp(a->secret->name, b->secret->name);
}

struct position certificate_position(const struct planned_certificate *certificate)
{
    const struct listener *listener = certificate->listeners.items[0];
    return listener_position(listener, certificate->secret ? listener->spec->certificates->mark : listener->spec->mark);
}

static void finish_certificate(struct planned_certificate *certificate, struct arena *arena,
                               diagnostic_vector *diagnostics)
{
    VECTOR_SORT_UNIQUE(&certificate->listeners, listener_order);
    if (certificate->names.count > NAMES_MAX)
        diagnostic_add(diagnostics, arena,
                       (struct diagnostic){.level = LEVEL_WARNING,
                                           .position = certificate_position(certificate),
                                           .fix = "spread the hostnames over listeners with Secrets of their own"},
                       "this certificate needs %zu names, and most CAs allow %d", certificate->names.count, NAMES_MAX);
}

void certificate_plan_build(struct certificate_plan *plan, const attachment_vector *attachments, struct arena *arena,
                            diagnostic_vector *diagnostics)
{
    struct planner planner = {.plan = plan, .arena = arena};
    const char *last_skipped = NULL;
    *plan = (struct certificate_plan){0};
    for (size_t i = 0; i < attachments->count; i++) {
        const struct attachment *attachment = attachments->items[i];
        const char *name = attachment->hostname.text;
        if (!attachment->listener->spec->terminates)
            continue;
        if (!hostname_is_wildcard(attachment->hostname)) {
            string_vector *names = &certificate_of(&planner, &attachment->listener)->names;
            if (!names->count || !text_equal(names->items[names->count - 1], name))
                ARENA_PUSH(arena, names, name);
        } else if (text_compare(name, last_skipped) != 0) {
            last_skipped = name;
            ARENA_PUSH(arena, &plan->skips,
                       (struct skip){name, SKIP_WILDCARD, "Gateway API forbids generating a wildcard certificate",
                                     "list precise hostnames in the Route, or provide that certificate yourself",
                                     attachment_position(attachment), attachment_cluster(attachment)});
        } else if (plan->skips.items[plan->skips.count - 1].cluster != attachment_cluster(attachment)) {
            plan->skips.items[plan->skips.count - 1].cluster = NULL;
        }
    }
    for (size_t i = 0; i < plan->certificates.count; i++)
        finish_certificate(plan->certificates.items[i], arena, diagnostics);
    VECTOR_SORT(&plan->certificates, certificate_order);
    map_free(&planner.by_secret);
    map_free(&planner.by_listener);
}
