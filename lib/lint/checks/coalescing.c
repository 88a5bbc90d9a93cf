/* Pairs of HTTPS listeners for which a browser may reuse one connection (RFC 9113, section 9.1.1). */
#include "lint/check_helpers.h"
#include "lint/checks/coalescing_index.h"

#include <stdlib.h>

#define CONSEQUENCE "so browsers may reuse one connection for both and get 404 or 421"
#define FIX "give each its own certificate, with names that do not overlap"

struct port_check {
    struct linter *linter;
    const struct port *port;
    bool *reported; /* by listener */
    struct arena arena;
    struct map secrets;
    struct coalescing_index names;
};

static bool is_https(const struct listener *listener)
{
    return listener->spec->protocol == PROTOCOL_HTTPS;
}

static struct mark certificate_mark(const struct listener *listener)
{
    return listener->spec->certificate_count ? listener->spec->certificates->mark : listener->spec->mark;
}

static void report_pair(struct port_check *check, size_t index, size_t other_index, enum level level, const char *group,
                        const char *cause)
{
    struct arena *arena = check->linter->arena;
    const struct listener *here = check->port->listeners[index], *there = check->port->listeners[other_index];
    check->reported[index] = check->reported[other_index] = true;
    if (listener_object(here)->origin->context) {
        there = here;
        here = check->port->listeners[other_index];
    }
    struct diagnostic finding = {RULE_TLS_COALESCING,
                                 listener_object(here),
                                 .position.mark = certificate_mark(here),
                                 .fix = FIX,
                                 .severity = level,
                                 .group = arena_format(arena, "%s %u %s", parent_object(check->port->gateway)->id,
                                                       (unsigned)check->port->number, group)};
    finding_relate_listener(&finding, arena, there, certificate_mark(there));
    linter_report(check->linter, finding,
                  "%s: listener %s may get requests for another listener\nit and %s on port %u %s, " CONSEQUENCE,
                  finding.object->id, here->spec->name, listener_describe(arena, there, finding.object),
                  (unsigned)check->port->number, cause);
}

static void check_shared_secret(struct port_check *check, size_t index)
{
    const struct listener_spec *spec = check->port->listeners[index]->spec;
    for (size_t i = 0; i < listener_certificate_count(check->port->listeners[index]); i++) {
        const char *id = reference_id(&check->arena, &spec->certificates[i]);
        void **first = map_slot(&check->secrets, id);
        if (!*first) {
            *first = arena_duplicate(&check->arena, &index, sizeof index);
        } else if (*(size_t *)*first != index) {
            report_pair(check, index, *(size_t *)*first, LEVEL_WARNING, id,
                        arena_format(&check->arena, "share %s", id));
            return;
        }
    }
}

static void check_covered_names(struct port_check *check, size_t index)
{
    const struct listener *listener = check->port->listeners[index];
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct certificate *certificate = listener_certificate(linter_store(check->linter), listener, i);
        struct served_name other = certificate ? coalescing_index_find(&check->names, index, &certificate->index, NULL)
                                               : (struct served_name){0};
        if (other.name) {
            report_pair(check, index, other.listener, LEVEL_WARNING, other.name->text,
                        arena_format(&check->arena, "are both covered by the certificate of %s, through %s",
                                     certificate->source->id, other.name->text));
            return;
        }
    }
}

/* Each Certificate that an annotation makes gets all the alt-names, even those that another listener serves. */
static void check_alt_names(struct port_check *check, size_t index)
{
    const struct listener *listener = check->port->listeners[index];
    const struct secret_users *users = listener_certificate_count(listener)
                                           ? issuances_find(&check->linter->issuances, listener->spec->certificates)
                                           : NULL;
    const struct issuance *made = users && !users->written ? users->annotated : NULL;
    if (!made || made->names.items[made->names.count - 1].listener) /* alt-names come last */
        return;
    struct served_name other = coalescing_index_find(&check->names, index, &made->index, made->names.items);
    if (other.name)
        report_pair(check, index, other.listener, LEVEL_WARNING, other.name->text,
                    arena_format(&check->arena, "are both covered by one certificate, through %s in " ALT_NAMES_KEY,
                                 other.name->text));
}

static void check_overlap(struct port_check *check, size_t index)
{
    struct hostname name = check->port->listeners[index]->spec->hostname;
    struct suffix_search search = suffix_index_covering(&check->port->index, name);
    for (const struct suffix_entry *entry; !check->reported[index] && (entry = suffix_search_next(&search));) {
        if (entry->value == index || !is_https(check->port->listeners[entry->value]))
            continue;
        bool reported = check->reported[entry->value];
        report_pair(check, index, entry->value, LEVEL_NOTE, "",
                    arena_format(&check->arena, "have the overlapping hostnames %s and %s", name.text, entry->text));
        check->reported[entry->value] = reported;
    }
}

static void check_port(struct linter *linter, const struct port *port)
{
    static void (*const checks[])(struct port_check *, size_t) = {check_shared_secret, check_covered_names,
                                                                  check_alt_names, check_overlap};
    struct port_check check = {linter, port, .reported = memory_zeroed(port->index.count, sizeof(bool))};
    check.names = (struct coalescing_index){&linter->router, port, check.reported, .arena = &check.arena};
    for (size_t pass = 0; pass < COUNT_OF(checks); pass++)
        for (size_t i = 0; i < port->index.count; i++)
            if (is_https(port->listeners[i]))
                checks[pass](&check, i);
    free(check.reported);
    map_free(&check.secrets);
    coalescing_index_free(&check.names);
    arena_free(&check.arena);
}

void lint_coalescing(struct linter *linter)
{
    struct map checked = {0}; /* merged Gateways have the same ports */
    for (size_t i = 0; i < linter->topology->parents.count; i++) {
        const struct parent *parent = linter->topology->parents.items[i];
        void **seen = parent->selected && parent->port_count
                          ? map_slot_bytes(&checked, &parent->ports, sizeof(struct port *))
                          : NULL;
        if (!seen || *seen)
            continue;
        *seen = linter;
        for (size_t j = 0; j < parent->port_count; j++)
            if (parent->ports[j].secure && parent->ports[j].index.count > 1)
                check_port(linter, &parent->ports[j]);
    }
    map_free(&checked);
}
