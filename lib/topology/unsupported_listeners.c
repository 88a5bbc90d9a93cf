#include "topology/unsupported_listeners.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "topology/controller_status.h"

#include <stdlib.h>

enum { PORTS_SHOWN = 8 };

static struct diagnostic *refuse(struct listener *listener, struct arena *arena, enum reason reason,
                                 struct diagnostic why)
{
    struct diagnostic *kept = arena_duplicate(arena, &why, sizeof why);
    listener->reason = reason;
    listener->unsupported = kept;
    return kept;
}

/* For a limit of this one controller. */
static struct diagnostic *controller_refuses(struct listener *listener, struct arena *arena, enum reason reason,
                                             struct mark mark, const char *cause, const char *fix)
{
    struct diagnostic why = {RULE_CONTROLLER_UNSUPPORTED, .position = listener_position(listener, mark), .fix = fix};
    return refuse(listener, arena, reason,
                  diagnostic_format(arena, why, "%s refuses listener %s\n%s",
                                    listener_quirks(listener)->controller->title, listener->spec->name, cause));
}

static void check_entry_point(struct listener *listener, const struct entry_points *entry_points, struct arena *arena)
{
    const struct listener_spec *spec = listener->spec;
    const struct entry_point_port *found = entry_points_find(entry_points, spec->port), *intended = NULL;
    if (found && found->entry->tls && spec->protocol == PROTOCOL_HTTP)
        controller_refuses(listener, arena, REASON_PORT_UNAVAILABLE, spec->port_mark,
                           arena_format(arena, "the entry point %s has TLS", found->entry->name),
                           "write protocol: HTTPS with tls, or the port of another entry point");
    if (found || !spec->port)
        return;
    struct buffer ports = {0};
    for (size_t i = 0; i < entry_points->list.count; i++) {
        const struct entry_point_port *port = &entry_points->list.items[i];
        intended = port->published == spec->port ? port : intended;
        buffer_join_first(&ports, i, PORTS_SHOWN, arena_format(arena, "%u", (unsigned)port->entry->port));
    }
    const char *known = buffer_finish(&ports, arena);
    struct diagnostic *why = controller_refuses(
        listener, arena, REASON_PORT_UNAVAILABLE, spec->port_mark,
        arena_format(arena, "it has no entry point on port %u%s%s", (unsigned)spec->port, *known ? ", only on " : "",
                     known),
        intended ? arena_format(arena, "write port: %u, that of the entry point %s, which is published as %u",
                                (unsigned)intended->entry->port, intended->entry->name, (unsigned)spec->port)
                 : "write the port inside Traefik's container, not that of its Service; or add an entry point");
    const struct entry_point_port *shown = intended ? intended : entry_points->list.items;
    if (shown) {
        why->related = object_position(shown->workload, shown->entry->mark);
        why->related_message = arena_format(arena, "the entry point %s", shown->entry->name);
    }
}

void listener_check_port(struct listener *listener, const struct entry_points *entry_points, struct arena *arena)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener_spec *spec = listener->spec;
    const struct gateway_class *class = listener->parent->gateway->gateway_class;
    bool http = spec->protocol == PROTOCOL_HTTP || spec->protocol == PROTOCOL_HTTPS;
    if (status_accepts(listener->parent->topology, spec->verdict))
        return;
    if (spec->protocol == PROTOCOL_UDP && has_quirk(quirks, NO_UDP))
        controller_refuses(listener, arena, REASON_UNSUPPORTED_PROTOCOL, spec->protocol_mark, "it serves no UDP",
                           "publish that port through a Service of its own, or another controller");
    else if (has_quirk(quirks, ALB_OR_NLB_PROTOCOLS) && class && text_ends(class->controller, http ? "/nlb" : "/alb"))
        controller_refuses(
            listener, arena, REASON_UNSUPPORTED_PROTOCOL, spec->protocol_mark,
            arena_format(arena, "an %s serves no %s listener", http ? "NLB" : "ALB", spec->protocol_name),
            arena_format(arena, "move it to a Gateway whose class has the controller gateway.k8s.aws/%s",
                         http ? "alb" : "nlb"));
    else if (has_quirk(quirks, RESERVED_PORTS) &&
             quirk_lists(quirks, RESERVED_PORTS, arena_format(arena, "%u", (unsigned)spec->port)))
        controller_refuses(listener, arena, REASON_PORT_UNAVAILABLE, spec->port_mark,
                           arena_format(arena, "the ports %s are reserved", quirks->rows[RESERVED_PORTS]->value),
                           "choose another port");
    else if (has_quirk(quirks, ENTRY_POINTS) && !entry_points->incomplete)
        check_entry_point(listener, entry_points, arena);
}

static bool is_known_core_kind(const struct reference *reference)
{
    return reference_is_core(reference) && !variable_find(reference->kind);
}

bool reference_lacks_certificate(const struct reference *reference)
{
    return is_known_core_kind(reference) ? !text_equal(reference->kind, "Secret")
                                         : text_equal(reference->group, kind_group(KIND_CERTIFICATE));
}

struct diagnostic explain_certificate_kind(struct arena *arena, const struct listener *listener,
                                           const struct reference *reference)
{
    struct diagnostic why = {RULE_LISTENER_INVALID, .position = listener_position(listener, reference->mark)};
    why.fix = text_equal(reference->kind, "Certificate")
                  ? "name the Secret that the Certificate writes, its secretName, without a group or a kind"
                  : "name a Secret of type kubernetes.io/tls, with kind: Secret";
    return diagnostic_format(arena, why,
                             "listener %s takes its certificate from the %s %s\ncontrollers take it only from a Secret",
                             listener->spec->name, reference->kind, reference->name);
}

const struct pair *listener_certificate_map(const struct listener *listener)
{
    const struct quirk_row *row = listener_quirks(listener)->rows[CERTIFICATE_MAP];
    return row ? pairs_find(parent_object(listener->parent->gateway)->annotations, row->value) : NULL;
}

bool listener_protocol_is_own(const struct listener *listener)
{
    return strchr(listener->spec->protocol_name, '/') ||
           quirk_lists(listener_quirks(listener), OWN_PROTOCOLS, listener->spec->protocol_name);
}

const struct client_validation *listener_validation(const struct listener *listener)
{
    const struct gateway *gateway = parent_gateway(listener->parent);
    const struct client_validation *found = gateway->validations;
    for (size_t i = 1; i < gateway->validation_count; i++)
        found = gateway->validations[i].port == listener->spec->port ? &gateway->validations[i] : found;
    return found && found->authority_count && listener->spec->protocol == PROTOCOL_HTTPS ? found : NULL;
}

/* Gateway API defines a CA in a ConfigMap, and several controllers also take a Secret. Other groups may work too. */
static bool reference_lacks_ca(const struct reference *reference)
{
    return is_known_core_kind(reference) && !list_has("ConfigMap, Secret", reference->kind);
}

static void check_client_cas(struct listener *listener, struct arena *arena)
{
    const struct client_validation *validation = listener_validation(listener);
    const struct inventory *inventory = &listener->parent->topology->inventory;
    const struct object *gateway = parent_object(listener->parent->gateway);
    if (!validation || has_quirk(listener_quirks(listener), IGNORES_CLIENT_VALIDATION))
        return;
    const struct reference *first = validation->authorities;
    for (const struct reference *ca = first; ca < first + validation->authority_count; ca++)
        if (!reference_lacks_ca(ca) && inventory_permits(inventory, gateway, ca) != TRISTATE_NO)
            return;
    bool wrong_kind = reference_lacks_ca(first);
    struct diagnostic why = {RULE_LISTENER_INVALID, .position = object_position(gateway, first->mark),
                             .uncertain = !wrong_kind && object_namespace_unknown(gateway)};
    why.fix = wrong_kind ? "name a ConfigMap that has the CA under ca.crt"
                         : arena_format(arena, "add a ReferenceGrant in %s from Gateways in %s to that %s",
                                        first->namespace, gateway->namespace, first->kind);
    refuse(listener, arena, REASON_NO_VALID_CA_CERTIFICATE,
           diagnostic_format(arena, why, "listener %s has no usable CA for its clients\n%s %s", listener->spec->name,
                             reference_id(arena, first),
                             wrong_kind ? "is of a kind that holds no CA" : "needs a ReferenceGrant"));
}

static void check_certificates(struct listener *listener, struct arena *arena)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener_spec *spec = listener->spec;
    const struct inventory *inventory = &listener->parent->topology->inventory;
    const struct reference *bad = NULL, *forbidden = NULL, *absent = NULL;
    bool needs_all = has_quirk(quirks, NEEDS_ALL_CERTIFICATES);
    size_t count = listener_certificate_count(listener), usable = count;
    for (size_t i = count; i-- > 0;) {
        const struct reference *reference = &spec->certificates[i];
        bool gone =
            reference_is(reference, KIND_SECRET) &&
            inventory_absence(inventory, KIND_SECRET, reference->namespace, reference->name, listener_object(listener));
        usable -= gone || reference_lacks_certificate(reference);
        absent = gone ? reference : absent;
        bad = reference_lacks_certificate(reference) ? reference : bad;
        if (needs_all && count > 1 && inventory_permits(inventory, listener_object(listener), reference) == TRISTATE_NO)
            forbidden = reference;
    }
    size_t max = has_quirk(quirks, CERTIFICATES_MAX) ? strtoul(quirks->rows[CERTIFICATES_MAX]->value, NULL, 10) : count;
    if (bad && (!usable || needs_all)) {
        refuse(listener, arena, REASON_INVALID_CERTIFICATE_REF, explain_certificate_kind(arena, listener, bad));
    } else if (absent && (!usable || needs_all)) {
        refuse(listener, arena, REASON_INVALID_CERTIFICATE_REF,
               diagnostic_format(arena, (struct diagnostic){.position = listener_position(listener, absent->mark)},
                                 "only the other version has %s", reference_id(arena, absent)));
    } else if (forbidden) {
        const char *cause = arena_format(arena, "it needs every certificateRef, and no ReferenceGrant allows %s",
                                         reference_id(arena, forbidden));
        struct diagnostic *why = controller_refuses(listener, arena, REASON_REF_NOT_PERMITTED, forbidden->mark, cause,
                                                    "add one, or remove the reference");
        why->rule = RULE_NONE; /* gwhost-lint reports the reference itself */
    } else if (count > max && !spec->has_options) {
        controller_refuses(listener, arena, REASON_INVALID_CERTIFICATE_REF, spec->certificates[max].mark,
                           arena_format(arena, "it takes at most %zu certificateRef%s", max, text_plural(max)),
                           "give each certificate a listener of its own, with its hostname");
    } else {
        check_client_cas(listener, arena);
    }
}

void listener_check_tls(struct listener *listener, struct arena *arena)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener_spec *spec = listener->spec;
    const struct pair *map = listener_certificate_map(listener);
    if (status_accepts(listener->parent->topology, spec->verdict))
        return;
    if (map && spec->has_tls) {
        controller_refuses(listener, arena, REASON_INVALID, spec->tls_mark,
                           arena_format(arena, "it allows no tls together with the annotation %s", map->key),
                           "put the certificate in the map and remove tls, or remove the annotation");
    } else if (!spec->has_tls && spec->protocol == PROTOCOL_HTTPS && has_quirk(quirks, NEEDS_TLS)) {
        struct diagnostic *why =
            controller_refuses(listener, arena, REASON_INVALID, spec->mark, "it serves no HTTPS listener without tls",
                               "add tls with certificateRefs");
        why->rule = RULE_LISTENER_INVALID; /* Gateway API requires it too */
    } else if (spec->has_options && !spec->has_references && has_quirk(quirks, NEEDS_CERTIFICATE)) {
        controller_refuses(listener, arena, REASON_INVALID_CERTIFICATE_REF, spec->tls_mark,
                           "it needs certificateRefs, even with tls.options",
                           "add certificateRefs with the name of a Secret");
    } else {
        check_certificates(listener, arena);
    }
}
