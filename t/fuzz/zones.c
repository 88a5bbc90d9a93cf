/* Fuzzes the readers of zones, and then asks the zone about its own names, along every alternative. */
#include "dns/zone_file.h"
#include "fuzz/target.h"

enum { NAMES_MAX = 64, WAYS_MAX = 16, GENERATED_MAX = 256 };

static void ask(struct zone *zone, const char *name, enum record_type type)
{
    struct choices choices = {0};
    size_t ways = 0;
    do {
        struct dns_answer answer = dns_lookup(&zone->source, zone->arena, name, type, NULL, &choices);
        REQUIRE(!answer.problem == (answer.status < ANSWER_BROKEN));
        REQUIRE(!answer.values.count == (answer.status != ANSWER_FOUND));
        REQUIRE(answer.aliases.count <= ALIASES_MAX + 1);
    } while (choices_advance(&choices) && ++ways < WAYS_MAX);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct arena arena = {0};
    diagnostic_vector diagnostics = {0};
    struct zone *zone = zone_new(&arena);
    zone->generated_records = GENERATED_RECORDS_MAX - GENERATED_MAX; /* keeps each run short */
    zone_text_read(zone, arena_text(&arena, (const char *)data, size), size, size % 2 ? "a.test" : NULL, &diagnostics);

    const char *names[NAMES_MAX];
    size_t count = 0;
    for (; count < zone->added.count && count < NAMES_MAX; count++)
        names[count] = zone->added.items[count]->name;
    zone_finish(zone, &diagnostics);
    for (size_t i = 0; i < count; i++) {
        ask(zone, names[i], RECORD_A);
        ask(zone, names[i], RECORD_TXT);
        ask(zone, arena_format(&arena, "below.%s", names[i]), RECORD_AAAA);
    }
    free(diagnostics.items);
    dns_source_close(&zone->source);
    arena_free(&arena);
    return 0;
}
