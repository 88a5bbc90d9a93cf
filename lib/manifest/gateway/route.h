/* The five kinds of Route. */
#ifndef GWHOST_MANIFEST_GATEWAY_ROUTE_H
#define GWHOST_MANIFEST_GATEWAY_ROUTE_H

#include "manifest/gateway/route_rule.h"

enum { PARENTS_MAX = 32, TLS_HOSTNAMES_MAX = 1024 };

struct route_hostname {
    struct hostname name;
    struct mark mark;
};

struct parent_ref {
    struct reference target;
    const char *section;                       /* NULL if not given */
    const struct status_condition *verdict;    /* from status.parents */
    const struct status_condition *references; /* the condition ResolvedRefs beside it */
    struct mark section_mark, port_mark;
    uint16_t port; /* 0 if not given */
};

struct route {
    struct object object;
    const struct parent_ref *parents;
    const struct route_hostname *hostnames; /* one "*" if unset; none if all were invalid */
    const struct rule *rules;
    const struct parent_ref *statuses; /* status.parents, kept only with `default_gateways` */
    uint32_t parent_count, hostname_count, rule_count, status_count;
    struct mark hostnames_mark; /* of spec.hostnames, or of spec if it is unset */
    bool hostnames_unset;
    bool hostname_dropped;
    bool default_gateways;
};

struct object *route_decode(struct decoder *decoder);

/* The parents of a Route that is left out, or NULL if its mistakes make them uncertain. */
const struct references *route_recover_parents(struct decoder *decoder);

/* Whether both name one object, whatever their sectionName and port. */
bool parent_ref_same_target(const struct parent_ref *first, const struct parent_ref *second);

/* Copies the conditions for a reference from `statuses`. Acceptance by any controller counts. */
void parent_ref_apply_status(struct parent_ref *ref, const struct parent_ref *statuses, size_t count);

#endif
