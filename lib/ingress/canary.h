/* Which requests a canary gets. Follows rootfs/etc/nginx/lua/balancer.lua of ingress-nginx. */
#ifndef GWHOST_INGRESS_CANARY_H
#define GWHOST_INGRESS_CANARY_H

#include "ingress/match_host_path.h"
#include "request/request.h"

/* A header or cookie condition that sends a request to the canary or away from it. */
struct canary_test {
    struct condition condition;
    enum nginx_feature feature;
};

enum { CANARY_TESTS_MAX = 4 };

/* In the order in which they are tried; after them the weight decides. Returns how many. Strings are in the arena. */
size_t canary_tests(const struct canary *canary, struct arena *arena, struct canary_test tests[CANARY_TESTS_MAX]);

/* The first test that the request passes; FEATURE_NONE if there is none. */
struct canary_test canary_decide(struct locator *locator, struct arena *arena, const struct canary *canary,
                                 const struct request *request);

/* Sets the weights of the main backend and of the canary. */
void canary_weights(const struct canary *canary, enum nginx_feature feature, uint32_t weights[2]);

#endif
