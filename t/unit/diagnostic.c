/* How diagnostic_format divides a message into a headline and a reason. */
#include "base/diagnostic.h"
#include "support/tap.h"

static struct arena arena;

static void check(const char *name, struct diagnostic diagnostic, const char *message, const char *headline,
                  const char *reason)
{
    const char *got = NULL;
    tap_same(diagnostic.message, message, arena_format(&arena, "%s: the message", name));
    tap_same(diagnostic_headline(&arena, &diagnostic, &got), headline, arena_format(&arena, "%s: the headline", name));
    tap_same(got, reason, arena_format(&arena, "%s: the reason", name));
}

int main(void)
{
    const struct diagnostic none = {0};
    struct diagnostic both = diagnostic_format(&arena, none, "%s has %d faults\nit is %s", "web", 2, "old");
    check("both parts", both, "web has 2 faults: it is old", "web has 2 faults", "it is old");
    check("a colon alone", diagnostic_format(&arena, none, "a: %s", "b"), "a: b", "a: b", NULL);
    check("an empty reason", diagnostic_format(&arena, none, "a\n%s", ""), "a", "a", NULL);
    check("a newline in an argument", diagnostic_format(&arena, none, "%s", "a\nb"), "a\nb", "a\nb", NULL);
    check("newlines in both parts", diagnostic_format(&arena, none, "%s!\n%s", "a\nb: c", "d\ne"), "a\nb: c!: d\ne",
          "a\nb: c!", "d\ne");
    check("a prefix added later", diagnostic_format(&arena, both, "in %s, %s", "prod", both.message),
          "in prod, web has 2 faults: it is old", "in prod, web has 2 faults", "it is old");
    check("a suffix added later", diagnostic_format(&arena, both, "%s (%s)", both.message, "2020"),
          "web has 2 faults: it is old (2020)", "web has 2 faults", "it is old (2020)");
    check("a message as the reason of another", diagnostic_format(&arena, both, "no\n%s", both.message),
          "no: web has 2 faults: it is old", "no", both.message);
    check("a new message", diagnostic_format(&arena, both, "other: it is new"), "other: it is new", "other: it is new",
          NULL);
    both.message = "short";
    check("a message that was assigned", both, "short", "short", NULL);
    arena_free(&arena);
    return tap_done();
}
