/* Variable substitution, path globs and base64, as tables of valid and almost valid cases. */
#include "base/base64.h"
#include "base/glob.h"
#include "base/variable_syntax.h"
#include "support/tap.h"

static const struct {
    const char *text;
    size_t length;
} variables[] = {
    {"${A}.b", 4}, {"${A:=${B}}c", 10}, {"${#A}", 5}, {"$A_1.b", 4}, {"$(a)b", 4}, {"{{ .a }}b", 8}, {"$host", 0},
    {"$1", 0},     {"${1}", 0},         {"${A", 0},   {"$(a b)", 0}, {"{a}", 0},   {"{{ a }", 0},    {"$", 0},
};

static const struct {
    const char *a, *b;
    bool may;
} hostnames[] = {
    {"*.${D}", "shop.example.com", true},
    {"shop.${D}", "shop.example.com", true},
    {"shop.${D}", "blog.example.com", false},
    {"shop.${D}", "blog.${D}", false},
    {"shop.${D}", "shop.${E}", true},
    {"*.${D}", "${D}", false},
    {"*.${D}", "${E}", true},
    {"*.inner.${D}", "shop.${D}", false},
    {"*.inner.${D}", "${A}.${D}", true},
    {"${A}.example.com", "*.example.org", false},
    {"${A}.example.com", "shop.example.com", true},
    {"${A}.example.com", "example.com", false},
    {"shop${A}.example.com", "shop.example.com", true},
    {"*.a.${D}", "*.${E}", true},
};

static const struct {
    const char *pattern, *path;
    bool by_folder, matches;
} globs[] = {
    {"apps/*", "apps/a", true, true},
    {"apps/*", "apps/a/b", true, false},
    {"apps/*", "apps/a/b", false, true},
    {"apps/**", "apps/a/b", true, true},
    {"**/a", "a", true, true},
    {"**/a", "b/ca", true, false},
    {"{a,b*}.yaml", "bc.yaml", true, true},
    {"{a,b}.yaml", "c.yaml", true, false},
    {"[a-c]?", "bz", true, true},
    {"[!a-c]?", "bz", true, false},
    {"a?b", "a/b", true, false},
    {"\\*", "a", true, false},
    {"{a,{b,c}d}", "cd", true, true},
    {"{a,b", "{a,b", true, true},
    {"*a*a*a*a*a*a*a*a*a*a*a*b*c", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaabc", true, true},
    {"*a*a*a*a*a*a*a*a*a*a*a*b", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", true, false},
};

int main(void)
{
    struct arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        tap_ok(variable_length(variables[i].text) == variables[i].length, "the variable of %s", variables[i].text);
    for (size_t i = 0; i < COUNT_OF(hostnames); i++)
        tap_ok(variables_may_intersect(hostnames[i].a, hostnames[i].b) == hostnames[i].may &&
                   variables_may_intersect(hostnames[i].b, hostnames[i].a) == hostnames[i].may,
               "%s %s meet %s", hostnames[i].a, hostnames[i].may ? "may" : "cannot", hostnames[i].b);
    tap_ok(variables_may_equal("edge-${A}", "edge-eu") && !variables_may_equal("edge-${A}", "inner") &&
               !variables_may_equal("*", "${A}b"),
           "names that may be equal");
    for (size_t i = 0; i < COUNT_OF(globs); i++)
        tap_ok(glob_matches_within(globs[i].pattern, globs[i].path, globs[i].by_folder, &(int64_t){10000}) ==
                   globs[i].matches,
               "%s on %s", globs[i].pattern, globs[i].path);
    tap_same(base64_encode(&arena, "foob", 4), "Zm9vYg==", "base64 of four bytes");
    tap_same(base64_encode(&arena, "fooba", 5), "Zm9vYmE=", "of five");
    tap_same(base64_encode(&arena, "foobar", 6), "Zm9vYmFy", "of six");
    size_t length = 0;
    tap_same(base64_decode(&arena, "Zm9v\nYmE=", &length), "fooba", "and back");
    tap_ok(length == 5, "with its length");
    tap_same(base64_decode(&arena, "Zm9vYg=\r\n=\n", &length), "foob", "line breaks are skipped anywhere");
    static const char *const invalid[] = {"Zm9-",     "Zm9v YmE=", "Zm9vYmE", "Zm9vY",
                                          "Zg==Zg==", "Zm=v",      "Z===",    "Zm9v===="};
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        tap_ok(!base64_decode(&arena, invalid[i], &length), "%s is not base64", invalid[i]);
    arena_free(&arena);
    return tap_done();
}
