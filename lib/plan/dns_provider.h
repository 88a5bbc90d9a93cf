/* Recognises AWS hostnames, and the geo codes that DNS providers accept. */
#ifndef GWHOST_PLAN_DNS_PROVIDER_H
#define GWHOST_PLAN_DNS_PROVIDER_H

#include "plan/gateway_addresses.h"

/* Whether it names an AWS load balancer or the like: its IP addresses change, and Route 53 has aliases for it. */
bool provider_is_aws_target(const char *hostname);

/* The first such hostname of a set, or NULL. */
const char *provider_aws_target(const struct addresses *set);

/* Each takes a code in upper case: an ISO 3166-1 country, or a Route 53 continent without a prefix. */
bool provider_is_country(const char *code);
bool provider_is_continent(const char *code);

#endif
