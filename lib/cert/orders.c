#include "cert/orders.h"

#include "base/text.h"
#include "manifest/cert_manager.h"

static void refuse_shared(const struct map *planned, const struct parent *parent, struct arena *arena,
                          diagnostic_vector *diagnostics)
{
    for (size_t i = 0; !parent->selected && i < parent->owner->listener_count; i++) {
        const struct listener_spec *spec = parent->listeners[i].spec;
        const struct reference *secret = spec->certificate_count ? spec->certificates : NULL;
        if (secret && identity_find(planned, KIND_SECRET, secret->namespace, secret->name))
            diagnostic_add(diagnostics, arena, LEVEL_ERROR, object_position(parent_object(parent), secret->mark),
                           "%s uses %s too, and the certificate would lack its names", parent_object(parent)->id,
                           reference_id(arena, secret))
                ->fix = "select that Gateway as well";
    }
}

static void warn_of_rival(const struct map *planned, const struct object *object, struct arena *arena,
                          diagnostic_vector *diagnostics)
{
    const struct certificate_order *order = (const struct certificate_order *)object;
    if (object->kind == KIND_CERTIFICATE && !text_equal(object->name, order->secret_name) &&
        identity_find(planned, KIND_SECRET, object->namespace, order->secret_name))
        diagnostic_add(diagnostics, arena, LEVEL_WARNING, object_position(object, order->secret_mark),
                       "%s already writes the Secret %s", object->id, order->secret_name)
            ->fix = "remove it before you apply the planned Certificate, or the two will overwrite each other";
}

/* Looks at what else uses or writes the planned Secrets. */
static void check_neighbours(const struct certificate_plan *plan, const struct fleet *fleet, struct arena *arena,
                             diagnostic_vector *diagnostics)
{
    struct map planned = {0};
    for (size_t i = 0; i < plan->certificates.count; i++)
        if (plan->certificates.items[i]->secret)
            *map_slot(&planned, reference_id(arena, plan->certificates.items[i]->secret)) = &planned;
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->parents.count; i++)
            refuse_shared(&planned, topology->parents.items[i], arena, diagnostics);
        for (size_t i = 0; i < topology->inventory.objects.count; i++)
            warn_of_rival(&planned, topology->inventory.objects.items[i], arena, diagnostics);
    }
    map_free(&planned);
}

static void take_annotated_issuer(struct planned_certificate *certificate, struct arena *arena,
                                  diagnostic_vector *diagnostics)
{
    for (size_t i = 0; i < certificate->listeners.count; i++) {
        const struct object *holder = NULL;
        struct issuer_choice issuer = issuer_of_parent(certificate->listeners.items[i]->parent, &holder);
        if (!certificate->issuer.name)
            certificate->issuer = issuer;
        else if (issuer.name && (!text_equal(issuer.name, certificate->issuer.name) ||
                                 !text_equal(issuer.kind, certificate->issuer.kind)))
            diagnostic_add(diagnostics, arena, LEVEL_ERROR, object_position(holder, issuer.mark),
                           "%s names the issuer %s, and another user of its Secret names %s", holder->id, issuer.name,
                           certificate->issuer.name)
                ->fix = "choose one with --issuer";
    }
}

bool certificate_orders_prepare(struct certificate_plan *plan, const struct fleet *fleet, struct issuer_choice chosen,
                                struct arena *arena, diagnostic_vector *diagnostics)
{
    check_neighbours(plan, fleet, arena, diagnostics);
    for (size_t i = 0; i < plan->certificates.count; i++) {
        struct planned_certificate *certificate = plan->certificates.items[i];
        const struct listener *first = certificate->listeners.items[0];
        certificate->issuer = chosen;
        if (!chosen.name)
            take_annotated_issuer(certificate, arena, diagnostics);
        if (!certificate->secret) {
            diagnostic_add(diagnostics, arena, LEVEL_ERROR, certificate_position(certificate),
                           "%s: listener %s names no Secret for the certificate of %s", listener_object(first)->id,
                           first->spec->name, certificate->names.items[0])
                ->fix = "add tls.certificateRefs with the name of a Secret";
        } else if (!certificate->issuer.name) {
            diagnostic_add(diagnostics, arena, LEVEL_ERROR,
                           object_position(listener_object(first), listener_object(first)->mark), "%s names no issuer",
                           listener_object(first)->id)
                ->fix = "give --issuer ClusterIssuer/NAME, or annotate it with cert-manager.io/cluster-issuer";
        } else if (!certificate->issuer.kind) {
            const struct object *found = issuer_find(first->parent->topology, &chosen, certificate->secret->namespace);
            certificate->issuer.kind = kind_name(found ? found->kind : KIND_ISSUER);
        }
    }
    return !diagnostics_count(diagnostics, LEVEL_ERROR);
}
