#include "cert/plan_issuers.h"

#include "base/text.h"
#include "cert/issuance.h"
#include "manifest/other/namespace_secret.h"

#include <stdlib.h>

struct context {
    struct arena *arena;
    diagnostic_vector *diagnostics;
};

PRINTF_LIKE(5, 6)
static struct diagnostic *report(struct context *context, enum level level, struct position position, const char *fix,
                                 const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct diagnostic fields = {.level = level, .position = position, .fix = fix};
    VECTOR_PUSH(context->diagnostics, diagnostic_vformat(context->arena, fields, format, arguments));
    va_end(arguments);
    return &context->diagnostics->items[context->diagnostics->count - 1];
}

static void check_unselected_user(struct context *context, const struct map *planned, const struct parent *parent)
{
    for (size_t i = 0; !parent->selected && i < parent->owner->listener_count; i++) {
        const struct listener_spec *spec = parent->listeners[i].spec;
        const struct reference *secret = spec->certificate_count ? spec->certificates : NULL;
        if (secret && identity_find(planned, KIND_SECRET, secret->namespace, secret->name))
            report(context, LEVEL_ERROR, object_position(parent_object(parent), secret->mark),
                   "select that Gateway as well", "%s uses %s too, and the certificate would lack its names",
                   parent_object(parent)->id, reference_id(context->arena, secret));
    }
}

static void check_other_certificate(struct context *context, const struct map *planned, const struct object *object)
{
    const struct certificate_object *order = (const struct certificate_object *)object;
    if (object->kind == KIND_CERTIFICATE && !text_equal(object->name, order->secret_name) &&
        identity_find(planned, KIND_SECRET, object->namespace, order->secret_name))
        report(context, LEVEL_WARNING, object_position(object, order->secret_mark),
               "remove it before you apply the planned Certificate, or the two will overwrite each other",
               "%s already writes the Secret %s", object->id, order->secret_name);
}

/* Checks the other objects that use or write the planned Secrets. */
static void check_other_users(struct context *context, const struct certificate_plan *plan, const struct fleet *fleet)
{
    struct map planned = {0};
    for (size_t i = 0; i < plan->certificates.count; i++)
        if (plan->certificates.items[i]->secret)
            *map_slot(&planned, reference_id(context->arena, plan->certificates.items[i]->secret)) = &planned;
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->parents.count; i++)
            check_unselected_user(context, &planned, topology->parents.items[i]);
        for (size_t i = 0; i < topology->inventory.non_routes.count; i++)
            check_other_certificate(context, &planned, topology->inventory.non_routes.items[i]);
    }
    map_free(&planned);
}

static void use_annotated_issuer(struct context *context, struct planned_certificate *certificate)
{
    for (size_t i = 0; i < certificate->listeners.count; i++) {
        struct shim shim = shim_read(certificate->listeners.items[i]->parent);
        const struct object *issuer_owner = shim.issuer_owner;
        struct issuer_choice issuer = shim.issuer;
        if (shim.error == ANNOTATION_CONFLICT)
            report(context, LEVEL_WARNING, object_position(shim.bad_annotation_owner, shim.bad_annotation->mark),
                   "choose the issuer with --issuer",
                   "cert-manager refuses the annotation %s together with " CLUSTER_ISSUER_KEY
                   "; the plan uses the latter",
                   shim.bad_annotation->key);
        if (!certificate->issuer.name)
            certificate->issuer = issuer;
        else if (issuer.name && (!text_equal(issuer.name, certificate->issuer.name) ||
                                 !text_equal(issuer.kind, certificate->issuer.kind)))
            report(context, LEVEL_ERROR, object_position(issuer_owner, issuer.mark), "choose one with --issuer",
                   "%s names the issuer %s, and another user of its Secret names %s", issuer_owner->id, issuer.name,
                   certificate->issuer.name);
    }
}

/* The object that supplies the Secret, unless that is cert-manager, which annotates the Secrets that it writes. */
static const struct object *find_other_source(const struct topology *topology, const struct reference *reference)
{
    const struct object_list *source =
        aux_objects_find(&topology->aux_objects, "Secret", reference->namespace, reference->name);
    if (source)
        return source->object;
    const struct object *object =
        inventory_find(&topology->inventory, KIND_SECRET, reference->namespace, reference->name);
    if (object && (pairs_find(object->annotations, REPLICATOR_KEY) || pairs_find(object->annotations, REFLECTOR_KEY)))
        return object;
    const char *text = object ? ((const struct secret *)object)->certificate : NULL;
    return text && *text && !pairs_find(object->annotations, "cert-manager.io/certificate-name") &&
                   !pairs_find(object->annotations, "cert-manager.io/issuer-name")
               ? object
               : NULL;
}

/* Returns true, and reports why, if cert-manager must not write the Secret in this cluster. */
static bool secret_is_protected(struct context *context, const struct issuances *issuances,
                                const struct reference *secret)
{
    const struct secret_users *users = issuances_find(issuances, secret);
    if (users && users->annotated)
        return false;
    if (users && users->ignored) {
        report(context, LEVEL_NOTE, listener_position(users->ignored, users->ignored->spec->mark), NULL,
               "no Certificate is written for %s, since " IGNORE_LISTENERS_KEY " names listener %s",
               reference_id(context->arena, secret), users->ignored->spec->name);
        return true;
    }
    const struct object *own = users && users->written ? NULL : find_other_source(issuances->topology, secret);
    if (own)
        report(context, LEVEL_WARNING, object_position(own, own->mark),
               "to have it replaced, leave the Secret out of the input",
               "no Certificate is written for %s, which holds a certificate that is not from cert-manager", own->id);
    return own != NULL;
}

static const char *name_lost(const struct certificate_object *order, const struct planned_certificate *certificate,
                             struct arena *arena)
{
    for (size_t i = 0; i < order->dns_name_count; i++) {
        char *name = text_lower(arena_string(arena, order->dns_names[i]));
        if (!strings_find(&certificate->names, name, true))
            return order->dns_names[i];
    }
    return NULL;
}

/* Applying the plan replaces a Certificate of the same name. Returns true, and reports why, if that would do harm. */
static bool would_replace_certificate(struct context *context, const struct topology *topology,
                                      const struct planned_certificate *certificate)
{
    const struct reference *secret = certificate->secret;
    const struct object *object =
        inventory_find(&topology->inventory, KIND_CERTIFICATE, secret->namespace, secret->name);
    const struct certificate_object *order = (const struct certificate_object *)object;
    const struct pair *manager = order ? pairs_find(order->labels, "app.kubernetes.io/managed-by") : NULL;
    if (!order || order->generated || (manager && text_equal(manager->value, "gwhost")))
        return false;
    struct position position = object_position(object, object->mark);
    const char *lost = name_lost(order, certificate, context->arena);
    if (!text_equal(order->secret_name, secret->name)) {
        report(context, LEVEL_WARNING, position,
               "refer to the Secret that the Certificate writes, or rename one of the two",
               "no Certificate is written for %s, since it would replace %s, which writes another Secret",
               reference_id(context->arena, secret), object->id);
        return true;
    }
    if (lost)
        report(context, LEVEL_WARNING, position, "to have it replaced, leave the Certificate out of the input",
               "no Certificate is written for %s, since it would replace %s and lose %s",
               reference_id(context->arena, secret), object->id, lost);
    else
        report(context, LEVEL_WARNING, position, "to keep those, do not apply it, and copy only its names",
               "the planned Certificate would replace %s, with its issuer and settings", object->id)
            ->caution = true;
    return lost != NULL;
}

/* The planned Certificate is meant to replace the annotation's, so it also gets the precise alt-names. */
static void check_annotations(struct context *context, const struct planned_certificate *certificate,
                              const struct issuances *issuances, string_vector *extra)
{
    const struct secret_users *users = issuances_find(issuances, certificate->secret);
    for (const struct issuance *made = users ? users->annotated : NULL; made; made = made->next) {
        const char *wildcard = NULL;
        for (const struct wanted_name *name = made->names.items; name < made->names.items + made->names.count; name++)
            if (hostname_is_wildcard(name->name))
                wildcard = name->name.text;
            else if (!name->listener && !name->has_variable)
                ARENA_PUSH(context->arena, extra, name->name.text);
        report(context, LEVEL_WARNING, object_position(made->issuer_owner, made->issuer.mark),
               "keep the annotation and do not apply this Certificate, or remove the annotation first",
               "the issuer annotation already creates a Certificate for %s of %s, and the planned one would conflict "
               "with it%s",
               reference_id(context->arena, certificate->secret), made->object->id,
               wildcard ? arena_format(context->arena, " and lack %s", wildcard) : "")
            ->caution = true;
    }
}

static void add_extra_names(struct planned_certificate *certificate, string_vector extra, struct arena *arena)
{
    if (!extra.count)
        return;
    for (size_t i = 0; i < certificate->names.count; i++)
        ARENA_PUSH(arena, &extra, certificate->names.items[i]);
    VECTOR_SORT_UNIQUE(&extra, string_order);
    certificate->names = extra;
}

typedef VECTOR(const struct issuances *) cluster_vector;

static void add_mention(struct map *mentions, const char *id, const struct issuances *cluster, struct arena *arena)
{
    cluster_vector *clusters = map_get(mentions, id);
    if (clusters && (!clusters->count || clusters->items[clusters->count - 1] != cluster))
        ARENA_PUSH(arena, clusters, cluster);
}

/* Adds the cluster to each planned Secret that it uses, has or writes, or that has the name of one of its Certificates.
 */
static void find_mentions(struct map *mentions, const struct issuances *cluster, struct arena *arena)
{
    const struct map *maps[] = {&cluster->users, &cluster->topology->aux_objects.by_id};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        for (size_t j = 0; j < maps[i]->capacity; j++)
            if (maps[i]->entries[j].key)
                add_mention(mentions, maps[i]->entries[j].key, cluster, arena);
    const object_vector *objects = &cluster->topology->inventory.non_routes;
    for (size_t i = 0; i < objects->count; i++)
        if (objects->items[i]->kind == KIND_SECRET || objects->items[i]->kind == KIND_CERTIFICATE)
            add_mention(mentions, arena_format(arena, "Secret/%s", object_key(objects->items[i])), cluster, arena);
}

/* Drops the certificates that would overwrite something in some cluster, and compares the rest with the annotations. */
static void drop_protected(struct context *context, struct certificate_plan *plan, const struct fleet *fleet)
{
    struct arena *arena = context->arena;
    struct issuances *clusters = ARENA_NEW(arena, struct issuances, fleet->count);
    cluster_vector *concerned = ARENA_NEW(arena, cluster_vector, plan->certificates.count);
    struct map mentions = {0};
    for (size_t i = 0; i < plan->certificates.count; i++)
        if (plan->certificates.items[i]->secret)
            *map_slot(&mentions, reference_id(arena, plan->certificates.items[i]->secret)) = &concerned[i];
    for (size_t i = 0; i < fleet->count; i++) {
        issuances_build(&clusters[i], &fleet->clusters[i], arena);
        find_mentions(&mentions, &clusters[i], arena);
    }
    map_free(&mentions);
    size_t count = 0;
    for (size_t i = 0; i < plan->certificates.count; i++) {
        struct planned_certificate *certificate = plan->certificates.items[i];
        string_vector extra = {0};
        bool kept = false;
        for (size_t j = 0; certificate->secret && !kept && j < concerned[i].count; j++)
            kept = secret_is_protected(context, concerned[i].items[j], certificate->secret) ||
                   would_replace_certificate(context, concerned[i].items[j]->topology, certificate);
        for (size_t j = 0; certificate->secret && !kept && j < concerned[i].count; j++)
            check_annotations(context, certificate, concerned[i].items[j], &extra);
        add_extra_names(certificate, extra, arena);
        if (!kept)
            plan->certificates.items[count++] = certificate;
    }
    plan->certificates.count = count;
    for (size_t i = 0; i < fleet->count; i++)
        issuances_free(&clusters[i]);
}

bool certificate_orders_prepare(struct certificate_plan *plan, const struct fleet *fleet, struct issuer_choice chosen,
                                struct arena *arena, diagnostic_vector *diagnostics)
{
    struct context context = {arena, diagnostics};
    drop_protected(&context, plan, fleet);
    check_other_users(&context, plan, fleet);
    for (size_t i = 0; i < plan->certificates.count; i++) {
        struct planned_certificate *certificate = plan->certificates.items[i];
        const struct listener *first = certificate->listeners.items[0];
        certificate->issuer = chosen;
        if (!chosen.name)
            use_annotated_issuer(&context, certificate);
        if (!certificate->secret) {
            report(&context, LEVEL_ERROR, certificate_position(certificate),
                   "add tls.certificateRefs with the name of a Secret",
                   "%s: listener %s names no Secret for the certificate of %s", listener_object(first)->id,
                   first->spec->name, certificate->names.items[0]);
        } else if (!certificate->issuer.name) {
            report(&context, LEVEL_ERROR, object_position(listener_object(first), listener_object(first)->mark),
                   "give --issuer ClusterIssuer/NAME, or annotate it with cert-manager.io/cluster-issuer",
                   "%s names no issuer", listener_object(first)->id);
        } else if (!certificate->issuer.kind) {
            const struct object *found = issuer_find(first->parent->topology, &chosen, certificate->secret->namespace);
            certificate->issuer.kind = kind_name(found ? found->kind : KIND_ISSUER);
        }
    }
    return !diagnostics_count(diagnostics, LEVEL_ERROR);
}
