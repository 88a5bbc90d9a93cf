/* Which names the scope of a record makes uncertain. */
#include "topology/answer_uncertainty.h"
#include "support/tap.h"
#include "topology/unknown_index.h"

static bool is_marked(struct arena *arena, const char *scope, const char *name, bool unserved)
{
    struct unknown unknown = {.cause = UNKNOWN_CHART};
    struct topology topology = {0};
    diagnostic_vector records = {0};
    if (scope)
        ARENA_PUSH(arena, &unknown.hostnames, scope);
    ARENA_PUSH(arena, &records, (struct diagnostic){.message = "a chart", .level = LEVEL_WARNING, .unknown = &unknown});
    unknown_index_build(&topology, &records, arena);
    return answer_uncertainty(arena, &(struct answer_basis){&topology, TOPIC_REQUEST, hostname_of(name),
                                                            .unserved = unserved}) != NULL;
}

int main(void)
{
    static const struct {
        const char *scope, *name;
        bool if_served, if_unserved;
    } cases[] = {
        {"shop.example.com", "shop.example.com", true, true},
        {"shop.example.com", "blog.example.com", false, false},
        {"shop.example.com", "*.example.com", false, false},
        {"*.example.com", "a.b.example.com", true, true},
        {"*.example.com", "example.com", false, false},
        {NULL, "shop.example.com", false, true},
        {"*", "shop.example.com", false, true},
        {"shop.${DOMAIN}", "shop.example.com", false, true},
        {"{{ .Values.host }}", "shop.example.com", false, true},
    };
    struct arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        tap_ok(is_marked(&arena, cases[i].scope, cases[i].name, false) == cases[i].if_served &&
                   is_marked(&arena, cases[i].scope, cases[i].name, true) == cases[i].if_unserved,
               "%s and %s", cases[i].scope ? cases[i].scope : "no hostnames", cases[i].name);
    arena_free(&arena);
    return tap_done();
}
