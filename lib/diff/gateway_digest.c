#include "diff/gateway_digest.h"

#include "base/text.h"
#include "manifest/other/policy.h"

#include <stdlib.h>

struct guard {
    const char *kind, *section;
    const struct guard *next;
};

static void find_guards(struct gateway_hasher *hasher)
{
    const object_vector *policies = &hasher->topology->aux_objects.policies;
    struct arena *arena = hasher->router->arena;
    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy = (const struct policy *)policies->items[i];
        const char *kind = arena_text(arena, policy->object.id, strcspn(policy->object.id, "/"));
        for (size_t j = 0; (strstr(kind, "Security") || strstr(kind, "Auth")) && j < policy->target_count; j++) {
            void **first = map_slot(&hasher->guards, reference_id(arena, &policy->targets[j].reference));
            *first = ARENA_MAKE(arena, struct guard, kind, policy->targets[j].section, *first);
        }
    }
    hasher->guards_known = true;
}

static void add_guards(const struct gateway_hasher *hasher, string_vector *found, const struct object *target,
                       const char *section)
{
    for (const struct guard *guard = map_get(&hasher->guards, target->id); guard; guard = guard->next)
        if (!guard->section || text_compare(guard->section, section) == 0)
            VECTOR_PUSH(found, guard->kind);
}

static const struct client_validation *validation_of(const struct listener *listener)
{
    const struct gateway *gateway = parent_gateway(listener->parent);
    const struct client_validation *found = NULL;
    if (listener->spec->protocol != PROTOCOL_HTTPS || has_quirk(listener_quirks(listener), IGNORES_CLIENT_VALIDATION))
        return NULL;
    for (size_t i = 0; i < gateway->validation_count; i++)
        if (!gateway->validations[i].port || gateway->validations[i].port == listener->spec->port)
            found = &gateway->validations[i];
    return found;
}

const char *guards_describe(struct gateway_hasher *hasher, struct arena *arena, const struct listener *listener,
                            const struct route *route, const struct rule *rule)
{
    const struct client_validation *validation = validation_of(listener);
    string_vector found = {0};
    struct buffer text = {0};
    if (!hasher->guards_known)
        find_guards(hasher);
    for (size_t i = 0; validation && i < validation->authority_count; i++)
        VECTOR_PUSH(&found,
                    arena_format(arena, "client certificates of %s", reference_id(arena, &validation->authorities[i])));
    if (hasher->guards.count) {
        add_guards(hasher, &found, listener_object(listener), listener->spec->name);
        add_guards(hasher, &found, parent_object(listener->parent->gateway), NULL);
        if (route)
            add_guards(hasher, &found, &route->object, rule ? rule->name : NULL);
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

static struct digest hash_certificate(struct gateway_hasher *hasher, const struct certificate *certificate)
{
    void **known = map_slot(&hasher->certificates, certificate->source->id);
    if (!*known) {
        struct digester digester = {0};
        for (size_t i = 0; i < certificate->index.count; i++)
            digester_text(&digester, certificate->index.entries[i].text);
        struct digest digest = digester_finish(&digester);
        *known = arena_duplicate(hasher->router->arena, &digest, sizeof digest);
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

static void add_certificates(struct gateway_hasher *hasher, const struct listener *listener)
{
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct certificate *certificate =
            listener_certificate(router_store(hasher->router, hasher->topology), listener, i);
        digester_number(&hasher->digester, inventory_permits(&hasher->topology->inventory, listener_object(listener),
                                                             &listener->spec->certificates[i]) == TRISTATE_NO);
        digester_digest(&hasher->digester, certificate ? hash_certificate(hasher, certificate) : (struct digest){0});
    }
}

void hash_listener_parts(struct gateway_hasher *hasher, const struct listener *listener,
                         struct digest parts[DIGEST_PARTS])
{
    struct digester *digester = &hasher->digester;
    struct arena *arena = hasher->router->arena;
    add_listener(digester, listener);
    parts[DIGEST_PART_OWN] = digester_finish(digester);
    add_certificates(hasher, listener);
    parts[DIGEST_PART_CERTIFICATES] = digester_finish(digester);
    digester_text(digester, guards_describe(hasher, arena, listener, NULL, NULL));
    parts[DIGEST_PART_GUARDS] = digester_finish(digester);
    digester_text(digester, listener_quirks(listener)->controller->name);
    digester_number(digester, (uint64_t)listener->public_port << 1 | listener_merges_slashes(listener));
    parts[DIGEST_PART_CONTROLLER] = digester_finish(digester);
}

struct digest hash_listener(struct gateway_hasher *hasher, const struct listener *listener)
{
    if (!hasher->listeners)
        hasher->listeners = ARENA_NEW(hasher->router->arena, struct digest, hasher->topology->listener_count);
    struct digest *digest = &hasher->listeners[listener->number], parts[DIGEST_PARTS];
    if (!digest_equal(*digest, (struct digest){0}))
        return *digest;
    hash_listener_parts(hasher, listener, parts);
    for (size_t i = 0; i < DIGEST_PARTS; i++)
        digester_digest(&hasher->digester, parts[i]);
    digester_number(&hasher->digester, listener->reason);
    digester_text(&hasher->digester, listener->port ? parent_object(listener->port->gateway)->id : NULL);
    return *digest = digester_finish(&hasher->digester);
}

struct digest hash_parent(struct gateway_hasher *hasher, const struct parent *parent)
{
    struct digest all = {0};
    for (size_t i = 0; parent->gateway && i < parent->owner->listener_count; i++) {
        struct digest own = hash_listener(hasher, &parent->listeners[i]);
        digester_digest(&hasher->digester, all);
        digester_digest(&hasher->digester, own);
        all = digester_finish(&hasher->digester);
    }
    for (size_t i = 0; !parent->gateway && i < parent->owner->listener_count; i++) {
        digester_text(&hasher->digester, parent->owner->listeners[i].hostname.text);
        digester_text(&hasher->digester, parent->owner->listeners[i].name);
        digester_text(&hasher->digester, parent->owner->listeners[i].protocol_name);
        digester_number(&hasher->digester, parent->owner->listeners[i].port);
    }
    digester_digest(&hasher->digester, all);
    digester_text(&hasher->digester, parent_object(parent)->origin->canonical);
    return digester_finish(&hasher->digester);
}

static void add_conditions(struct digester *digester, struct conditions conditions)
{
    buffer_add_byte(&digester->fields, conditions.count ? '[' : '0');
    if (conditions.count)
        digester_number(digester, conditions.count);
    for (size_t i = 0; i < conditions.count; i++) {
        digester_text(digester, conditions.items[i].name);
        digester_text(digester, conditions.items[i].value);
        buffer_add_byte(&digester->fields, conditions.items[i].regex ? '~' : '=');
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
static void add_backend_states_and_guards(struct gateway_hasher *hasher, const struct attachment *attachment,
                                          const struct rule *rule)
{
    struct routing_result result = {.listener = attachment->listener, .chosen = {attachment, rule}};
    for (size_t i = 0; i < rule->backend_count; i++)
        buffer_add_byte(&hasher->digester.fields,
                        (char)(2 * backend_unusable(routing_backend_state(&result, &rule->backends[i])) +
                               (backend_services(hasher->topology, &rule->backends[i]) != NULL)));
    string_vector guards = {0};
    add_guards(hasher, &guards, &attachment->route->object, rule->name);
    VECTOR_SORT_UNIQUE(&guards, string_order);
    for (size_t i = 0; i < guards.count; i++)
        digester_text(&hasher->digester, guards.items[i]);
    digester_text(&hasher->digester, NULL);
    free(guards.items);
}

request_path attachment_path(struct gateway_hasher *hasher, struct arena *arena, const struct attachment *attachment,
                             const struct rule *rule)
{
    request_path path = {0};
    if (!hasher->paths)
        return path;
    path_add_listener(hasher->paths, arena, &path, attachment->listener);
    path_add_rule(hasher->paths, arena, &path, attachment->route, rule);
    path_finish(hasher->paths, arena, &path);
    return path;
}

struct digest hash_attachment(struct gateway_hasher *hasher, const struct attachment *attachment,
                              const struct rule *rule)
{
    const struct route *route = attachment->route;
    struct digester *digester = &hasher->digester;
    digester_digest(digester, hash_listener(hasher, attachment->listener));
    add_identity(digester, route);
    digester_text(digester, attachment->hostname.text);
    digester_text(digester, attachment->written ? attachment->written->name.text : NULL);
    if (has_quirk(listener_quirks(attachment->listener), PRIORITY_IS_SUM))
        add_hostnames(digester, route);
    for (size_t i = rule ? (size_t)(rule - route->rules) : 0; i < route->rule_count; i++) {
        digester_number(digester, i);
        add_rule(digester, &route->rules[i]);
        add_backend_states_and_guards(hasher, attachment, &route->rules[i]);
        request_path path = attachment_path(hasher, &hasher->scratch, attachment, &route->rules[i]);
        path_hash(&path, digester);
        arena_reset(&hasher->scratch);
        if (rule)
            break;
    }
    return digester_finish(digester);
}

struct digest hash_route(struct gateway_hasher *hasher, const struct route *route)
{
    struct digester *digester = &hasher->digester;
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

void gateway_hasher_free(struct gateway_hasher *hasher)
{
    digester_free(&hasher->digester);
    map_free(&hasher->certificates);
    map_free(&hasher->guards);
    arena_free(&hasher->scratch);
}
