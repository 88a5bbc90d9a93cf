#include "ingress/canary.h"

#include "base/text.h"

enum { TOTAL_MIN = 100 };

static struct canary_test cookie_test(struct arena *arena, const char *name, const char *value,
                                      enum nginx_feature feature)
{
    return (struct canary_test){{"cookie", arena_format(arena, "(^|; *)\\Q%s\\E=%s(;|$)", name, value), true}, feature};
}

size_t canary_tests(const struct canary *canary, struct arena *arena, struct canary_test tests[CANARY_TESTS_MAX])
{
    const struct nginx_annotations *nginx = &canary->ingress->nginx;
    const char *value = nginx_text(nginx, NGINX_CANARY_VALUE), *pattern = nginx_text(nginx, NGINX_CANARY_PATTERN),
               *cookie = nginx_text(nginx, NGINX_CANARY_COOKIE);
    char *header = arena_string(arena, nginx_text(nginx, NGINX_CANARY_HEADER));
    size_t count = 0;
    if (header) {
        const char *wanted = value ? value : pattern ? pattern : "always";
        text_lower(header);
        tests[count++] = (struct canary_test){{header, wanted, !value && pattern}, FEATURE_HEADER};
    }
    if (header && !value && !pattern)
        tests[count++] = (struct canary_test){{header, .value = "never"}, FEATURE_HEADER_NEVER};
    if (cookie) {
        tests[count++] = cookie_test(arena, cookie, "always", FEATURE_COOKIE);
        tests[count++] = cookie_test(arena, cookie, "never", FEATURE_COOKIE_NEVER);
    }
    return count;
}

/* nginx uses the first cookie with the name. */
static bool has_cookie(const char *cookies, const char *name, const char *value)
{
    for (size_t length = strlen(name); *cookies; cookies += strspn(cookies, "; ")) {
        size_t whole = strcspn(cookies, ";");
        if (!strncmp(cookies, name, length) && cookies[length] == '=')
            return whole == length + 1 + strlen(value) && text_starts(cookies + length + 1, value);
        cookies += whole;
    }
    return false;
}

struct canary_test canary_decide(struct locator *locator, struct arena *arena, const struct canary *canary,
                                 const struct request *request)
{
    struct canary_test tests[CANARY_TESTS_MAX];
    for (size_t i = 0, count = request->header_count ? canary_tests(canary, arena, tests) : 0; i < count; i++) {
        const struct condition *condition = &tests[i].condition;
        const char *sent = request_header(request, condition->name), *problem = NULL;
        if (!sent)
            continue;
        if (tests[i].feature >= FEATURE_COOKIE
                ? has_cookie(sent, nginx_text(&canary->ingress->nginx, NGINX_CANARY_COOKIE),
                             tests[i].feature == FEATURE_COOKIE ? "always" : "never")
            : condition->regex ? locator_matches(locator, condition->value, sent, &problem)
                               : text_equal(sent, condition->value))
            return tests[i];
    }
    return (struct canary_test){0};
}

void canary_weights(const struct canary *canary, enum nginx_feature feature, uint32_t weights[2])
{
    const struct nginx_annotations *nginx = &canary->ingress->nginx;
    uint32_t total = nginx_number(nginx_text(nginx, NGINX_CANARY_TOTAL), TOTAL_MIN, INT32_MAX, TOTAL_MIN);
    uint32_t own = nginx_number(nginx_text(nginx, NGINX_CANARY_WEIGHT), 0, INT32_MAX, 0);
    if (feature >= FEATURE_HEADER) {
        total = 1;
        own = feature == FEATURE_HEADER || feature == FEATURE_COOKIE;
    }
    weights[1] = own < total ? own : total;
    weights[0] = total - weights[1];
}
