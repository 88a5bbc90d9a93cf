#include "plan/gateway_addresses.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "name/ip_address.h"

#include <stdlib.h>

const char *addresses_add(struct addresses *set, struct arena *arena, const char *text, size_t length)
{
    char canonical[ADDRESS_TEXT_SIZE];
    bytes_trim(&text, &length);
    const char *copy = arena_text(arena, text, length);
    enum address_family family = address_parse(text, length, canonical);
    if (family && (text_equal(canonical, "0.0.0.0") || text_equal(canonical, "::")))
        return arena_format(arena, "%s is not an address that a client can reach; give the Gateway's public address",
                            copy);
    if (family) {
        VECTOR_PUSH(&set->of[family == ADDRESS_IPV4 ? ADDRESSES_IPV4 : ADDRESSES_IPV6], arena_string(arena, canonical));
        return NULL;
    }
    struct name_report report;
    name_validate(text, length, PROFILE_PRECISE, &report);
    const char *name = report.usable ? hostname_from_report(arena, &report).text : NULL;
    if (name)
        name_validate_with_risks(name, strlen(name), PROFILE_PRECISE, &report);
    if (!name || report.risks & NAME_LOOKS_NUMERIC)
        return arena_format(
            arena,
            "\"%s\" is neither an IP address nor a hostname; write one such as 192.0.2.1, 2001:db8::1 or "
            "lb.example.net, without a port or a prefix length",
            copy);
    VECTOR_PUSH(&set->of[ADDRESSES_HOSTNAME], name);
    return NULL;
}

void addresses_add_all(struct addresses *set, const struct addresses *more)
{
    for (size_t kind = 0; kind < ADDRESS_KINDS; kind++)
        for (size_t i = 0; i < more->of[kind].count; i++)
            VECTOR_PUSH(&set->of[kind], more->of[kind].items[i]);
}

const struct addresses *addresses_finish(struct addresses *set, struct arena *arena)
{
    for (size_t kind = 0; kind < ADDRESS_KINDS; kind++) {
        VECTOR_SORT_UNIQUE(&set->of[kind], string_order);
        VECTOR_FINISH(&set->of[kind], arena);
    }
    return arena_duplicate(arena, set, sizeof *set);
}

struct collector {
    struct addresses set;
    struct arena *arena;
    diagnostic_vector *diagnostics;
};

static void report_error(struct collector *collector, const struct object *object, struct mark mark,
                         const char *problem)
{
    if (problem)
        diagnostic_add(collector->diagnostics, collector->arena,
                       (struct diagnostic){.level = LEVEL_ERROR, .position = object_position(object, mark)}, "%s: %s",
                       object->id, problem);
}

/* Returns whether the text has a variable. It is then added only if it starts like a hostname. */
static bool add_if_variable(struct collector *collector, const struct object *object, const char *text, size_t length)
{
    const char *copy = object->origin->has_variable ? arena_text(collector->arena, text, length) : NULL;
    if (copy && variable_find(copy) && ascii_letter(*copy) && strchr(copy, '.'))
        VECTOR_PUSH(&collector->set.of[ADDRESSES_HOSTNAME], copy);
    return variable_find(copy) != NULL;
}

static bool from_annotation(struct collector *collector, const struct object *object)
{
    const struct pair *target = object_external_dns(object, "target");
    const char *list = target ? target->value : "", *item = NULL;
    size_t length = 0, count = 0;
    for (; target && list_next(&list, &item, &length); count++)
        if (!add_if_variable(collector, object, item, length))
            report_error(collector, object, target->mark,
                         addresses_add(&collector->set, collector->arena, item, length));
    return count > 0;
}

/* Skips a NamedAddress and implementations' own types, which DNS cannot hold. */
static bool from_list(struct collector *collector, const struct object *gateway, struct gateway_addresses list)
{
    size_t count = 0;
    for (size_t i = 0; i < list.count; i++) {
        const struct gateway_address *address = &list.items[i];
        bool ip = address->type && text_equal_folded(address->type, "IPAddress");
        if (address->type && !ip && !text_equal_folded(address->type, "Hostname"))
            continue;
        count++;
        if (add_if_variable(collector, gateway, address->value, strlen(address->value)))
            continue;
        report_error(collector, gateway, address->mark,
                     ip && !address_parse(address->value, strlen(address->value), NULL)
                         ? arena_format(collector->arena,
                                        "\"%s\" is not an IP address; correct it, or write type: Hostname",
                                        address->value)
                         : addresses_add(&collector->set, collector->arena, address->value, strlen(address->value)));
    }
    return count > 0;
}

const struct addresses *addresses_of_parent(const struct parent *parent, struct arena *arena,
                                            diagnostic_vector *diagnostics)
{
    struct collector collector = {.arena = arena, .diagnostics = diagnostics};
    const struct gateway *gateway = parent_gateway(parent);
    const struct object *object = &gateway->owner.object;
    if (!from_annotation(&collector, parent_object(parent)) && !from_annotation(&collector, object) &&
        !from_list(&collector, object, gateway->status_addresses))
        from_list(&collector, object, gateway->spec_addresses);
    return addresses_finish(&collector.set, arena);
}

const struct addresses *addresses_of_target(const struct object *object, struct arena *arena)
{
    diagnostic_vector ignored = {0};
    struct collector collector = {.arena = arena, .diagnostics = &ignored};
    from_annotation(&collector, object);
    free(ignored.items);
    return addresses_finish(&collector.set, arena);
}

static bool is_excluded(const struct addresses *named, const struct dns_policy *policy, enum address_kind kind,
                        const char *address)
{
    for (size_t i = 0; kind != ADDRESSES_HOSTNAME && i < policy->excluded_count; i++)
        if (address_in_range(address, policy->excluded[i].text))
            return true;
    return addresses_have(named, kind, address);
}

const struct addresses *addresses_exclude(const struct addresses *set, const struct dns_policy *policy,
                                          struct arena *arena, diagnostic_vector *diagnostics)
{
    struct collector collector = {.arena = arena, .diagnostics = diagnostics};
    for (size_t i = 0; i < policy->excluded_count; i++) {
        const char *text = policy->excluded[i].text;
        if (!address_range_valid(text))
            report_error(
                &collector, &policy->object, policy->excluded[i].mark,
                strchr(text, '/')
                    ? arena_format(arena, "\"%s\" is not a range of addresses; write one such as 192.0.2.0/24", text)
                    : addresses_add(&collector.set, arena, text, strlen(text)));
    }
    const struct addresses *named = addresses_finish(&collector.set, arena);
    struct addresses kept = {0};
    for (enum address_kind kind = ADDRESSES_IPV4; kind <= ADDRESSES_HOSTNAME; kind++)
        for (size_t i = 0; i < set->of[kind].count; i++)
            if (!is_excluded(named, policy, kind, set->of[kind].items[i]))
                VECTOR_PUSH(&kept.of[kind], set->of[kind].items[i]);
    return addresses_finish(&kept, arena);
}

bool addresses_equal(const struct addresses *a, const struct addresses *b)
{
    for (size_t kind = 0; a != b && kind < ADDRESS_KINDS; kind++) {
        if (a->of[kind].count != b->of[kind].count)
            return false;
        for (size_t i = 0; i < a->of[kind].count; i++)
            if (!text_equal(a->of[kind].items[i], b->of[kind].items[i]))
                return false;
    }
    return true;
}

bool addresses_have(const struct addresses *set, enum address_kind kind, const char *address)
{
    const string_vector *list = &set->of[kind];
    return strings_find(list, address, true) != 0;
}

const char *addresses_describe(struct arena *arena, const struct addresses *set)
{
    struct buffer text = {0};
    for (size_t kind = 0; kind < ADDRESS_KINDS; kind++)
        for (size_t i = 0; i < set->of[kind].count; i++)
            buffer_join(&text, ", ", set->of[kind].items[i]);
    return buffer_finish(&text, arena);
}

bool addresses_have_variable(const struct addresses *set)
{
    for (size_t i = 0; i < set->of[ADDRESSES_HOSTNAME].count; i++)
        if (variable_find(set->of[ADDRESSES_HOSTNAME].items[i]))
            return true;
    return false;
}
