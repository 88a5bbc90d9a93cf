#include "diff/gateway_digest.h"

#include "base/text.h"
#include "manifest/other/policy.h"
#include "manifest/other/route_hint.h"

#include <stdlib.h>

struct guard {
    const char *kind, *section;
    const struct guard *next;
};

static void find_guards(struct signer *signer)
{
    const object_vector *policies = &signer->topology->companions.policies;
    struct arena *arena = signer->router->arena;
    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy = (const struct policy *)policies->items[i];
        const char *kind = arena_text(arena, policy->object.id, strcspn(policy->object.id, "/"));
        for (size_t j = 0; (strstr(kind, "Security") || strstr(kind, "Auth")) && j < policy->target_count; j++) {
            void **first = map_slot(&signer->guards, reference_id(arena, &policy->targets[j].reference));
            *first =
                arena_duplicate(arena, &(struct guard){kind, policy->targets[j].section, *first}, sizeof(struct guard));
        }
    }
    signer->guards_known = true;
}

static void add_guards(const struct signer *signer, string_vector *found, const struct object *target,
                       const char *section)
{
    for (const struct guard *guard = map_get(&signer->guards, target->id); guard; guard = guard->next)
        if (!guard->section || text_compare(guard->section, section) == 0)
            VECTOR_PUSH(found, guard->kind);
}

static const struct client_validation *validation_of(const struct listener *listener)
{
    const struct gateway *gateway = parent_gateway(listener->parent);
    const struct client_validation *found = NULL;
    if (listener->spec->protocol != PROTOCOL_HTTPS || departs(listener_conduct(listener), IGNORES_CLIENT_VALIDATION))
        return NULL;
    for (size_t i = 0; i < gateway->validation_count; i++)
        if (!gateway->validations[i].port || gateway->validations[i].port == listener->spec->port)
            found = &gateway->validations[i];
    return found;
}

const char *signer_guards(struct signer *signer, struct arena *arena, const struct listener *listener,
                          const struct route *route, const struct rule *rule)
{
    const struct client_validation *validation = validation_of(listener);
    string_vector found = {0};
    struct buffer text = {0};
    if (!signer->guards_known)
        find_guards(signer);
    for (size_t i = 0; validation && i < validation->authority_count; i++)
        VECTOR_PUSH(&found,
                    arena_format(arena, "client certificates of %s", reference_id(arena, &validation->authorities[i])));
    if (signer->guards.count) {
        add_guards(signer, &found, listener_object(listener), listener->spec->name);
        add_guards(signer, &found, parent_object(listener->parent->gateway), NULL);
        if (route)
            add_guards(signer, &found, &route->object, rule ? rule->name : NULL);
    }
    VECTOR_SORT_UNIQUE(&found, string_order);
    for (size_t i = 0; i < found.count; i++)
        buffer_join(&text, ", ", found.items[i]);
    free(found.items);
    return text.length ? buffer_finish(&text, arena) : NULL;
}

static void add_reference(struct digester *digester, const struct reference *reference)
{
    digester_text(digester, reference->group);
    digester_text(digester, reference->kind);
    digester_text(digester, reference->namespace);
    digester_text(digester, reference->name);
}

static struct digest sign_certificate(struct signer *signer, const struct certificate *certificate)
{
    void **known = map_slot(&signer->certificates, certificate->source->id);
    if (!*known) {
        struct digester digester = {0};
        for (size_t i = 0; i < certificate->index.count; i++)
            digester_text(&digester, certificate->index.entries[i].text);
        struct digest digest = digester_finish(&digester);
        *known = arena_duplicate(signer->router->arena, &digest, sizeof digest);
        digester_free(&digester);
    }
    return *(const struct digest *)*known;
}

static void add_selector(struct digester *digester, const struct selector *selector)
{
    digester_number(digester, selector ? selector->count + 1 : 0);
    for (size_t i = 0; selector && i < selector->count; i++) {
        const struct requirement *requirement = &selector->requirements[i];
        digester_text(digester, requirement->key);
        digester_number(digester, requirement->test);
        digester_number(digester, requirement->value_count);
        for (size_t j = 0; j < requirement->value_count; j++)
            digester_text(digester, requirement->sorted[j]);
    }
}

static void add_listener(struct digester *digester, const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    const uint64_t numbers[] = {spec->port, spec->terminates, spec->allowed, spec->namespaces.from};
    const char *const texts[] = {listener_object(listener)->id, parent_object(listener->parent->gateway)->id,
                                 spec->name, spec->protocol_name, spec->hostname.text};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        digester_number(digester, numbers[i]);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        digester_text(digester, texts[i]);
    add_selector(digester, spec->namespaces.selector);
    for (size_t i = 0; i < spec->certificate_count; i++)
        add_reference(digester, &spec->certificates[i]);
}

static void add_certificates(struct signer *signer, const struct listener *listener)
{
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct certificate *certificate =
            listener_certificate(router_store(signer->router, signer->topology), listener, i);
        digester_number(&signer->digester, inventory_permits(&signer->topology->inventory, listener_object(listener),
                                                             &listener->spec->certificates[i]) == DECISION_NO);
        digester_digest(&signer->digester, certificate ? sign_certificate(signer, certificate) : (struct digest){0});
    }
}

void sign_listener_facets(struct signer *signer, const struct listener *listener, struct digest facets[FACETS])
{
    struct digester *digester = &signer->digester;
    struct arena *arena = signer->router->arena;
    add_listener(digester, listener);
    facets[FACET_OWN] = digester_finish(digester);
    add_certificates(signer, listener);
    facets[FACET_CERTIFICATES] = digester_finish(digester);
    digester_text(digester, signer_guards(signer, arena, listener, NULL, NULL));
    facets[FACET_GUARDS] = digester_finish(digester);
    digester_text(digester, listener_conduct(listener)->controller->name);
    digester_number(digester, (uint64_t)listener->public_port << 1 | listener_merges_slashes(listener));
    facets[FACET_CONTROLLER] = digester_finish(digester);
}

struct digest sign_listener(struct signer *signer, const struct listener *listener)
{
    if (!signer->listeners)
        signer->listeners = ARENA_NEW(signer->router->arena, struct digest, signer->topology->listener_count);
    struct digest *digest = &signer->listeners[listener->number], facets[FACETS];
    if (!digest_equal(*digest, (struct digest){0}))
        return *digest;
    sign_listener_facets(signer, listener, facets);
    for (size_t i = 0; i < FACETS; i++)
        digester_digest(&signer->digester, facets[i]);
    digester_number(&signer->digester, listener->reason);
    digester_text(&signer->digester, listener->port ? parent_object(listener->port->gateway)->id : NULL);
    return *digest = digester_finish(&signer->digester);
}

struct digest sign_parent(struct signer *signer, const struct parent *parent)
{
    struct digest all = {0};
    for (size_t i = 0; parent->gateway && i < parent->owner->listener_count; i++) {
        struct digest own = sign_listener(signer, &parent->listeners[i]);
        digester_digest(&signer->digester, all);
        digester_digest(&signer->digester, own);
        all = digester_finish(&signer->digester);
    }
    for (size_t i = 0; !parent->gateway && i < parent->owner->listener_count; i++) {
        digester_text(&signer->digester, parent->owner->listeners[i].hostname.text);
        digester_text(&signer->digester, parent->owner->listeners[i].name);
        digester_text(&signer->digester, parent->owner->listeners[i].protocol_name);
        digester_number(&signer->digester, parent->owner->listeners[i].port);
    }
    digester_digest(&signer->digester, all);
    digester_text(&signer->digester, parent_object(parent)->origin->canonical);
    return digester_finish(&signer->digester);
}

static void add_conditions(struct digester *digester, struct conditions conditions)
{
    buffer_add_byte(&digester->fields, conditions.count ? '[' : '0');
    if (conditions.count)
        digester_number(digester, conditions.count);
    for (size_t i = 0; i < conditions.count; i++) {
        digester_text(digester, conditions.items[i].name);
        digester_text(digester, conditions.items[i].value);
        buffer_add_byte(&digester->fields, conditions.items[i].expression ? '~' : '=');
    }
}

static void add_filters(struct digester *digester, const struct rewrite *rewrite, const struct filter_set *others)
{
    digester_text(digester, others ? others->text : NULL);
    digester_text(digester, rewrite ? "" : NULL);
    if (!rewrite)
        return;
    digester_text(digester, rewrite->hostname);
    digester_text(digester, rewrite->path.full_path);
    digester_text(digester, rewrite->path.prefix);
}

static void add_rule(struct digester *digester, const struct rule *rule)
{
    const struct redirect *redirect = rule->redirect;
    digester_number(digester, (uint64_t)rule->match_count << 32 | rule->backend_count);
    for (const struct match *match = rule->matches; match < rule->matches + rule->match_count; match++) {
        buffer_add_byte(&digester->fields, (char)match->type);
        digester_text(digester, match->path);
        digester_text(digester, match->method);
        add_conditions(digester, match->headers);
        add_conditions(digester, match->parameters);
    }
    for (size_t i = 0; i < rule->backend_count; i++) {
        add_reference(digester, &rule->backends[i].target);
        digester_number(digester, (uint64_t)rule->backends[i].weight << 32 | rule->backends[i].port);
        add_filters(digester, rule->backends[i].rewrite, rule->backends[i].filters);
    }
    add_filters(digester, rule->rewrite, rule->filters);
    add_filters(digester, redirect ? &(struct rewrite){redirect->hostname, redirect->path} : NULL, NULL);
    if (redirect) {
        digester_text(digester, redirect->scheme);
        digester_number(digester, (uint64_t)redirect->status << 32 | redirect->port);
    }
}

static void add_identity(struct digester *digester, const struct route *route)
{
    digester_text(digester, route->object.id);
    digester_number(digester, (uint64_t)route->object.created);
    digester_number(digester, (uint64_t)route->rule_count << 1 | route->object.origin->inferred);
}

static void add_hostnames(struct digester *digester, const struct route *route)
{
    digester_number(digester, route->hostname_count);
    for (size_t i = 0; i < route->hostname_count; i++)
        digester_text(digester, route->hostnames[i].name.text);
}

/* What the rest of the cluster makes of a rule. */
static void add_surroundings(struct signer *signer, const struct attachment *attachment, const struct rule *rule)
{
    struct landing landing = {.listener = attachment->listener, .chosen = {attachment, rule}};
    for (size_t i = 0; i < rule->backend_count; i++)
        buffer_add_byte(&signer->digester.fields,
                        (char)(2 * backend_unusable(landing_backend_state(&landing, &rule->backends[i])) +
                               (backend_services(signer->topology, &rule->backends[i]) != NULL)));
    string_vector guards = {0};
    add_guards(signer, &guards, &attachment->route->object, rule->name);
    VECTOR_SORT_UNIQUE(&guards, string_order);
    for (size_t i = 0; i < guards.count; i++)
        digester_text(&signer->digester, guards.items[i]);
    digester_text(&signer->digester, NULL);
    free(guards.items);
}

struct digest sign_attachment(struct signer *signer, const struct attachment *attachment, const struct rule *rule)
{
    const struct route *route = attachment->route;
    struct digester *digester = &signer->digester;
    digester_digest(digester, sign_listener(signer, attachment->listener));
    add_identity(digester, route);
    digester_text(digester, attachment->hostname.text);
    digester_text(digester, attachment->written ? attachment->written->name.text : NULL);
    if (departs(listener_conduct(attachment->listener), PRIORITY_IS_SUM))
        add_hostnames(digester, route);
    for (size_t i = rule ? (size_t)(rule - route->rules) : 0; i < route->rule_count; i++) {
        digester_number(digester, i);
        add_rule(digester, &route->rules[i]);
        add_surroundings(signer, attachment, &route->rules[i]);
        if (rule)
            break;
    }
    return digester_finish(digester);
}

struct digest sign_route(struct signer *signer, const struct route *route)
{
    struct digester *digester = &signer->digester;
    add_identity(digester, route);
    add_hostnames(digester, route);
    digester_text(digester, route->object.origin->canonical);
    digester_number(digester, (uint64_t)route->parent_count << 1 | route->default_gateways);
    for (size_t i = 0; i < route->parent_count; i++) {
        add_reference(digester, &route->parents[i].target);
        digester_text(digester, route->parents[i].section);
        digester_number(digester, route->parents[i].port);
    }
    for (size_t i = 0; i < route->rule_count; i++) {
        digester_text(digester, route->rules[i].name);
        add_rule(digester, &route->rules[i]);
    }
    return digester_finish(digester);
}

struct digest sign_sketch(struct signer *signer, const struct object *sketch)
{
    digester_text(&signer->digester, sketch->id);
    digester_text(&signer->digester, ((const struct sketch *)sketch)->canonical);
    return digester_finish(&signer->digester);
}

void signer_free(struct signer *signer)
{
    digester_free(&signer->digester);
    map_free(&signer->certificates);
    map_free(&signer->guards);
}
