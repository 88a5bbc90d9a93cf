/* TAP output, seeded random numbers and the number of rounds, for the tests in C. */
#include "support/tap.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static unsigned tests, failures;

bool tap_ok(bool passed, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("%sok %u - ", passed ? "" : "not ", ++tests);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
    failures += !passed;
    return passed;
}

bool tap_same(const char *got, const char *wanted, const char *name)
{
    bool same = tap_ok(text_compare(got, wanted) == 0, "%s", name);
    if (!same)
        fprintf(stderr, "# %s\n#    got: %s\n# wanted: %s\n", name, got ? got : "(null)", wanted ? wanted : "(null)");
    return same;
}

int tap_done(void)
{
    printf("1..%u\n", tests);
    return failures > 0;
}

uint32_t random_below(size_t limit)
{
    static uint64_t state;
    if (!state) {
        const char *seed = getenv("GWHOST_SEED");
        state = (seed ? strtoull(seed, NULL, 10) : 1) * 2 + 1;
    }
    state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((state >> 33) % limit);
}

size_t scaled_rounds(size_t rounds)
{
    const char *text = getenv("GWHOST_TEST_SCALE");
    if (!text || !*text)
        return rounds;
    char *end;
    long scale = strtol(text, &end, 10);
    if (*end || scale < 1) {
        puts("Bail out! GWHOST_TEST_SCALE must be a positive number");
        exit(EXIT_FAILURE);
    }
    return rounds * (size_t)scale;
}
