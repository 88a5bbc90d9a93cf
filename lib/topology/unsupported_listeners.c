#include "topology/unsupported_listeners.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/variable_syntax.h"

#include <stdlib.h>

enum { PORTS_SHOWN = 8 };

static struct unsupported_listener *keep(struct arena *arena, enum reason reason, enum rule_id rule,
                                         struct diagnostic why)
{
    return arena_duplicate(arena, &(struct unsupported_listener){reason, rule, why},
                           sizeof(struct unsupported_listener));
}

/* `clause` follows the name of the controller. */
static struct unsupported_listener *unsupported(struct arena *arena, const struct listener *listener,
                                                enum reason reason, struct mark mark, const char *clause,
                                                const char *fix)
{
    return keep(arena, reason, RULE_CONTROLLER_UNSUPPORTED,
                diagnostic_format(arena, (struct diagnostic){.fix = fix, .position = listener_position(listener, mark)},
                                  "listener %s is refused, since %s %s", listener->spec->name,
                                  listener_quirks(listener)->controller->title, clause));
}

static const struct unsupported_listener *
refuse_entry_point(const struct listener *listener, const struct entry_points *entry_points, struct arena *arena)
{
    const struct listener_spec *spec = listener->spec;
    const struct entry_point_port *meant = NULL;
    struct buffer ports = {0};
    for (size_t i = 0; i < entry_points->list.count; i++) {
        const struct entry_point_port *port = &entry_points->list.items[i];
        meant = port->published == spec->port ? port : meant;
        if (i <= PORTS_SHOWN)
            buffer_join(&ports, ", ", i < PORTS_SHOWN ? arena_format(arena, "%u", (unsigned)port->entry->port) : "...");
    }
    const char *known = buffer_finish(&ports, arena);
    struct unsupported_listener *refusal = unsupported(
        arena, listener, REASON_PORT_UNAVAILABLE, spec->port_mark,
        arena_format(arena, "has no entry point on port %u, only on %s", (unsigned)spec->port, *known ? known : "none"),
        meant ? arena_format(arena, "write port: %u, that of the entry point %s, which is published as %u",
                             (unsigned)meant->entry->port, meant->entry->name, (unsigned)spec->port)
              : "write the port inside Traefik's container, not that of its Service; or add an entry point");
    meant = meant ? meant : entry_points->list.items;
    if (meant) {
        refusal->why.related = object_position(meant->holder, meant->entry->mark);
        refusal->why.related_message = arena_format(arena, "the entry point %s", meant->entry->name);
    }
    return refusal;
}

const struct unsupported_listener *listener_check_port(const struct listener *listener,
                                                       const struct entry_points *entry_points, struct arena *arena)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener_spec *spec = listener->spec;
    const struct gateway_class *gateway_class = listener->parent->gateway->gateway_class;
    bool web = spec->protocol == PROTOCOL_HTTP || spec->protocol == PROTOCOL_HTTPS;
    if (spec->protocol == PROTOCOL_UDP && has_quirk(quirks, NO_UDP))
        return unsupported(arena, listener, REASON_UNSUPPORTED_PROTOCOL, spec->protocol_mark, "serves no UDP listener",
                           "publish that port through a Service of its own, or another controller");
    if (has_quirk(quirks, ONE_LAYER) && gateway_class && text_ends(gateway_class->controller, web ? "/nlb" : "/alb"))
        return unsupported(
            arena, listener, REASON_UNSUPPORTED_PROTOCOL, spec->protocol_mark,
            arena_format(arena, "serves no %s listener on %s", spec->protocol_name, web ? "an NLB" : "an ALB"),
            arena_format(arena, "move it to a Gateway whose class has the controller gateway.k8s.aws/%s",
                         web ? "alb" : "nlb"));
    if (has_quirk(quirks, RESERVED_PORTS) &&
        quirk_lists(quirks, RESERVED_PORTS, arena_format(arena, "%u", (unsigned)spec->port)))
        return unsupported(arena, listener, REASON_PORT_UNAVAILABLE, spec->port_mark,
                           arena_format(arena, "keeps the ports %s for itself", quirks->rows[RESERVED_PORTS]->value),
                           "choose another port");
    if (has_quirk(quirks, ENTRY_POINTS) && !entry_points->incomplete && spec->port &&
        !entry_points_find(entry_points, spec->port))
        return refuse_entry_point(listener, entry_points, arena);
    const struct entry_point_port *found = has_quirk(quirks, ENTRY_POINTS) && !entry_points->incomplete
                                               ? entry_points_find(entry_points, spec->port)
                                               : NULL;
    if (found && found->entry->tls && spec->protocol == PROTOCOL_HTTP)
        return unsupported(arena, listener, REASON_PORT_UNAVAILABLE, spec->port_mark,
                           arena_format(arena, "has TLS on its entry point %s", found->entry->name),
                           "write protocol: HTTPS with tls, or the port of another entry point");
    return NULL;
}

static bool is_core(const struct reference *reference)
{
    return (!*reference->group || text_equal(reference->group, "core")) && !variable_find(reference->kind);
}

bool reference_lacks_certificate(const struct reference *reference)
{
    return is_core(reference) ? !text_equal(reference->kind, "Secret")
                              : text_equal(reference->group, kind_group(KIND_CERTIFICATE));
}

struct diagnostic explain_certificate_kind(struct arena *arena, const struct listener *listener,
                                           const struct reference *reference)
{
    return diagnostic_format(
        arena,
        (struct diagnostic){
            .fix = text_equal(reference->kind, "Certificate")
                       ? "name the Secret that the Certificate writes, its secretName, without a group or a kind"
                       : "name a Secret of type kubernetes.io/tls, with kind: Secret",
            .position = listener_position(listener, reference->mark)},
        "listener %s takes its certificate from the %s %s, and controllers take it only from a Secret",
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

/* ConfigMap is the kind that Gateway API defines, and several controllers take a Secret. Other groups are unknown. */
static const struct unsupported_listener *refuse_authorities(const struct listener *listener, struct arena *arena)
{
    const struct client_validation *validation = listener_validation(listener);
    const struct object *gateway = parent_object(listener->parent->gateway);
    if (!validation || has_quirk(listener_quirks(listener), IGNORES_CLIENT_VALIDATION))
        return NULL;
    const struct reference *reference = NULL;
    bool wrong_kind = false;
    for (size_t i = validation->authority_count; i-- > 0;) {
        reference = &validation->authorities[i];
        wrong_kind = is_core(reference) && !list_has("ConfigMap, Secret", reference->kind);
        if (!wrong_kind && inventory_permits(&listener->parent->topology->inventory, gateway, reference) != TRISTATE_NO)
            return NULL;
    }
    return !reference
               ? NULL
               : keep(arena, REASON_NO_VALID_CA_CERTIFICATE, RULE_LISTENER_INVALID,
                      diagnostic_format(
                          arena,
                          (struct diagnostic){
                              .fix =
                                  wrong_kind
                                      ? "name a ConfigMap that has the CA under ca.crt"
                                      : arena_format(arena, "add a ReferenceGrant in %s from Gateways in %s to that %s",
                                                     reference->namespace, gateway->namespace, reference->kind),
                              .position = object_position(gateway, reference->mark),
                              .uncertain = !wrong_kind && object_namespace_unknown(gateway)},
                          "listener %s has no usable CA for its clients, since %s %s", listener->spec->name,
                          reference_id(arena, reference),
                          wrong_kind ? "is of a kind that holds none" : "is admitted by no ReferenceGrant"));
}

static const struct unsupported_listener *refuse_certificates(const struct listener *listener, struct arena *arena)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener_spec *spec = listener->spec;
    const struct reference *bad = NULL, *forbidden = NULL;
    size_t count = listener_certificate_count(listener), usable = count;
    for (size_t i = count; i-- > 0;) {
        const struct reference *reference = &spec->certificates[i];
        usable -= reference_lacks_certificate(reference);
        bad = reference_lacks_certificate(reference) ? reference : bad;
        if (has_quirk(quirks, EVERY_CERTIFICATE_COUNTS) && count > 1 &&
            inventory_permits(&listener->parent->topology->inventory, listener_object(listener), reference) ==
                TRISTATE_NO)
            forbidden = reference;
    }
    if (bad && (!usable || has_quirk(quirks, EVERY_CERTIFICATE_COUNTS)))
        return keep(arena, REASON_INVALID_CERTIFICATE_REF, RULE_LISTENER_INVALID,
                    explain_certificate_kind(arena, listener, bad));
    if (forbidden) /* lint tells of the reference itself */
        return keep(arena, REASON_REF_NOT_PERMITTED, RULE_NONE,
                    unsupported(arena, listener, REASON_REF_NOT_PERMITTED, forbidden->mark,
                                arena_format(arena, "needs every certificateRef, and no ReferenceGrant admits %s",
                                             reference_id(arena, forbidden)),
                                "add one, or remove the reference")
                        ->why);
    size_t max = has_quirk(quirks, CERTIFICATES_MAX) ? strtoul(quirks->rows[CERTIFICATES_MAX]->value, NULL, 10) : count;
    if (count > max && !spec->has_options)
        return unsupported(arena, listener, REASON_INVALID_CERTIFICATE_REF, spec->certificates[max].mark,
                           arena_format(arena, "takes at most %zu certificateRef%s", max, text_plural(max)),
                           "give each certificate a listener of its own, with its hostname");
    return NULL;
}

const struct unsupported_listener *listener_check_tls(const struct listener *listener, struct arena *arena)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener_spec *spec = listener->spec;
    const struct pair *map = listener_certificate_map(listener);
    if (map && spec->has_tls)
        return unsupported(arena, listener, REASON_INVALID, spec->tls_mark,
                           arena_format(arena, "allows no tls beside the annotation %s", map->key),
                           "put the certificate in the map and remove tls, or remove the annotation");
    if (!spec->has_tls && spec->protocol == PROTOCOL_HTTPS && has_quirk(quirks, NEEDS_TLS))
        return keep(arena, REASON_INVALID, RULE_LISTENER_INVALID,
                    unsupported(arena, listener, REASON_INVALID, spec->mark, "serves no HTTPS listener without tls",
                                "add tls with certificateRefs")
                        ->why);
    if (spec->has_options && !spec->has_references && has_quirk(quirks, NEEDS_CERTIFICATE))
        return unsupported(arena, listener, REASON_INVALID_CERTIFICATE_REF, spec->tls_mark,
                           "needs certificateRefs, whatever its options",
                           "add certificateRefs with the name of a Secret");
    const struct unsupported_listener *refusal = refuse_certificates(listener, arena);
    return refusal ? refusal : refuse_authorities(listener, arena);
}
