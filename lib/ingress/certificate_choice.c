#include "ingress/certificate_choice.h"

static struct certificate_choice check(struct certificate_store *store, const struct ingress *ingress,
                                       const struct reference *secret, struct hostname name)
{
    const struct secret_contents *contents = secret->name ? certificate_store_find(store, secret) : NULL;
    const struct certificate *seen = contents ? contents->presented : NULL;
    struct certificate_choice choice = {ingress, secret->name ? secret : NULL, seen, TRISTATE_UNKNOWN};
    if (seen)
        choice.fits = suffix_index_certifies(&seen->index, name) ? TRISTATE_YES : TRISTATE_NO;
    return choice;
}

/* ingress-nginx compares the host literally; in the API a wildcard matches one label. */
static bool lists(const struct ingress_tls *tls, struct hostname host, bool literally)
{
    for (size_t i = 0; i < tls->hosts.count; i++)
        if (literally ? hostname_equal(tls->hosts.items[i], host) : hostname_certifies(tls->hosts.items[i], host))
            return true;
    return false;
}

/*
 * The Secret of the first tls entry that lists the host, else of the first whose certificate covers it. A Secret that
 * is not in the input is assumed to have the names of its entry.
 */
static struct certificate_choice from_ingress(struct certificate_store *store, const struct ingress *ingress,
                                              struct hostname host)
{
    for (const struct ingress_tls *tls = ingress->tls; tls < ingress->tls + ingress->tls_count; tls++)
        if (lists(tls, host, true))
            return check(store, ingress, &tls->secret, host);
    for (const struct ingress_tls *tls = ingress->tls; tls < ingress->tls + ingress->tls_count; tls++) {
        struct certificate_choice presented = check(store, ingress, &tls->secret, host);
        if (presented.fits == TRISTATE_YES ||
            (presented.fits == TRISTATE_UNKNOWN && (!tls->hosts.count || lists(tls, host, false))))
            return presented;
    }
    return (struct certificate_choice){0};
}

static struct certificate_choice default_for(const struct ingress_controller *controller,
                                             struct certificate_store *store, const struct ingress *ingress,
                                             struct hostname name)
{
    if (controller->flags && controller->flags->certificate.name)
        return check(store, ingress, &controller->flags->certificate, name);
    return (struct certificate_choice){
        ingress, .fits = controller->flags && !controller->flags->incomplete ? TRISTATE_NO : TRISTATE_UNKNOWN};
}

/* The first Ingress with a tls section enables TLS for each of its hosts, even those that the section omits. */
static struct certificate_choice from_server(const struct ingress_controller *controller,
                                             struct certificate_store *store, const struct server *server,
                                             struct hostname name)
{
    if (!server || !server->number || !server->secured.count)
        return (struct certificate_choice){0};
    const struct ingress *ingress = server->secured.items[0];
    struct certificate_choice presented = from_ingress(store, ingress, server->host);
    return presented.secret && presented.fits != TRISTATE_NO ? presented
                                                             : default_for(controller, store, ingress, name);
}

/* TLS is enabled for an alias only if the certificate covers it. */
static struct certificate_choice from_alias(const struct ingress_controller *controller,
                                            struct certificate_store *store, const struct server *server,
                                            struct hostname name)
{
    struct certificate_choice presented = from_server(controller, store, server, name);
    if (!presented.ingress || !presented.secret)
        return (struct certificate_choice){.ingress = controller->flags ? NULL : presented.ingress,
                                           .fits = TRISTATE_UNKNOWN};
    presented = check(store, presented.ingress, presented.secret, name);
    bool listed = presented.secret == from_ingress(store, presented.ingress, name).secret ||
                  (controller->flags && presented.secret == &controller->flags->certificate);
    return presented.fits == TRISTATE_YES || (presented.fits == TRISTATE_UNKNOWN && listed)
               ? presented
               : (struct certificate_choice){0};
}

struct certificate_choice certificate_choose(const struct server_table *servers, struct certificate_store *store,
                                             const struct server_match *found, struct hostname name)
{
    const struct ingress_controller *controller = servers->controller;
    const struct server *server = found->server;
    struct certificate_choice presented = {0};
    for (size_t i = 0; !controller->nginx && !presented.ingress && i < server->secured.count; i++)
        presented = from_ingress(store, server->secured.items[i], name);
    if (!controller->nginx)
        return presented;
    presented = (found->alias ? from_alias : from_server)(controller, store, server, name);
    if (!presented.ingress)
        presented = from_server(controller, store, wildcard_server(servers, name), name);
    return presented.ingress ? presented : default_for(controller, store, NULL, name);
}
