/* Where a Gateway is reached: a set of IP addresses and hostnames. */
#ifndef GWHOST_PLAN_GATEWAY_ADDRESSES_H
#define GWHOST_PLAN_GATEWAY_ADDRESSES_H

#include "manifest/other/dns_policy.h"
#include "topology/topology.h"

enum { ADDRESS_KINDS = 3 };
enum address_kind { ADDRESSES_IPV4, ADDRESSES_IPV6, ADDRESSES_HOSTNAME };

/* Each list is sorted, without duplicates, in canonical form. A zeroed set is empty. */
struct addresses {
    string_vector of[ADDRESS_KINDS];
};

/* Adds one address to a set that is being built. Returns NULL, or what is wrong and how to fix it. */
const char *addresses_add(struct addresses *set, struct arena *arena, const char *text, size_t length);
void addresses_add_all(struct addresses *set, const struct addresses *more);

/* Sorts a set that was being built, and moves it to the arena. */
const struct addresses *addresses_finish(struct addresses *set, struct arena *arena);

/* From the target annotation of a ListenerSet or its Gateway, else status, else spec. Bad values are errors. */
const struct addresses *addresses_of_parent(const struct parent *parent, struct arena *arena,
                                            diagnostic_vector *diagnostics);

/* Those in the target annotation of any object, as far as they are valid and known. */
const struct addresses *addresses_of_target(const struct object *object, struct arena *arena);

/* The set without a policy's excludeAddresses. */
const struct addresses *addresses_exclude(const struct addresses *set, const struct dns_policy *policy,
                                          struct arena *arena, diagnostic_vector *diagnostics);

bool addresses_equal(const struct addresses *a, const struct addresses *b);
bool addresses_have(const struct addresses *set, enum address_kind kind, const char *address);

/* All of them, with ", " between. */
const char *addresses_describe(struct arena *arena, const struct addresses *set);

static inline size_t addresses_ip_count(const struct addresses *set)
{
    return set->of[ADDRESSES_IPV4].count + set->of[ADDRESSES_IPV6].count;
}

static inline size_t addresses_count(const struct addresses *set)
{
    return addresses_ip_count(set) + set->of[ADDRESSES_HOSTNAME].count;
}

/* Whether one of its hostnames has a variable. */
bool addresses_have_variable(const struct addresses *set);

#endif
