/* A DNS target is an intersected hostname with the Gateway that serves it, in each cluster where it has a Route. */
#ifndef GWHOST_PLAN_DNS_TARGET_H
#define GWHOST_PLAN_DNS_TARGET_H

#include "plan/gateway_addresses.h"
#include "topology/attachment_report.h"

/* A Gateway in one cluster. */
struct gateway_instance {
    const struct parent *gateway;
    const struct dns_policy *policy; /* or NULL */
    const struct addresses *addresses;
};

struct dns_target {
    struct hostname name;
    const struct attachment *first;              /* the one that names the Gateway, listener and position */
    const struct attachment *const *attachments; /* all with the name, also on conflicting Gateways */
    size_t attachment_count;
    const struct gateway_instance *instances; /* by cluster */
    size_t instance_count;
    const struct addresses *addresses; /* of all instances */

    /* Set by the plan. */
    size_t first_record, record_count;
    uint32_t ttl;            /* of the records at its name; 0 for those of the options */
    const char *uncertainty; /* why its real records may differ, or NULL */
    bool balanced, legacy_layout;
};

/* A newer Gateway that has the name too, and so loses it. */
struct name_conflict {
    const struct attachment *loser, *winner;
    const struct addresses *loser_addresses, *winner_addresses;
    const char *cluster; /* in which the loser has the name, if only in one */
    bool under_policy;   /* a DNSPolicy applies to either */
};

struct dns_targets {
    VECTOR(struct dns_target) list; /* by name; then the wildcards or gateway host that a strategy adds */
    size_t sorted;                  /* how many come before those */
    VECTOR(struct name_conflict) conflicts;
    const struct attachment *catch_all; /* one whose intersected hostname is "*", or NULL */
    const char *catch_all_cluster;      /* if all such are in one */
};

/* external-dns reads no DNSPolicy. */
enum dns_policy_use { IGNORE_DNS_POLICIES, APPLY_DNS_POLICIES };

/* `attachments` are sorted by hostname. `addresses`, if given, replace those of every Gateway. */
void dns_targets_build(struct dns_targets *targets, const struct fleet *fleet, const attachment_vector *attachments,
                       const struct addresses *addresses, enum dns_policy_use policies, struct arena *arena,
                       diagnostic_vector *diagnostics);
void dns_targets_free(struct dns_targets *targets);

/* NULL if no target has that name. Does not find those that a strategy added. */
struct dns_target *dns_targets_find(const struct dns_targets *targets, const char *name);

static inline const struct object *attachment_gateway(const struct attachment *attachment)
{
    return parent_object(attachment->listener->parent->gateway);
}

/* Whether the attachment is on the target's own Gateway. */
bool dns_target_owns(const struct dns_target *target, const struct attachment *attachment);

/* The policy of its first instance that has one, or NULL. */
const struct dns_policy *dns_target_policy(const struct dns_target *target);

/* Its cluster if it has only one, else NULL. */
const char *dns_target_cluster(const struct dns_target *target);

#endif
