/* Fuzzes DNSLink entries and paths. The first line is a path at a.test; the others are TXT records of a.test and b.test
 * in turn. */
#include "dnslink/dnslink.h"

#include "base/text.h"
#include "dns/zone.h"
#include "fuzz/target.h"
#include "name/url.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct arena arena = {0};
    struct zone *zone = zone_new(&arena);
    const char *text = (const char *)data, *query = "a.test";
    for (size_t line = 0, offset = 0; offset < size; line++) {
        const char *end = memchr(text + offset, '\n', size - offset);
        size_t length = end ? (size_t)(end - text) - offset : size - offset;
        const char *value = arena_text(&arena, text + offset, length);
        if (line)
            zone_add_record(zone, (struct zone_record){line % 2 ? "_dnslink.a.test" : "b.test",
                                                       RR_DATA,
                                                       RECORD_TXT,
                                                       {value, length, 1},
                                                       .part = ARENA_NEW(zone->arena, struct zone_part, 1)});
        else
            query = arena_format(&arena, "a.test%s", value);
        offset += length + 1;
    }

    struct link_resolver resolver = {&zone->source, &arena, .depth = DNSLINK_DEPTH};
    struct link_walk walk = dnslink_walk(&resolver, query);
    REQUIRE(!walk.failure && !walk.path == (walk.verdict > WALK_IPNS_KEY) && walk.steps.count <= DNSLINK_DEPTH);
    if (walk.path) { /* it starts at the last link's root, and however it is decoded, nothing in it climbs */
        const char *link = walk.steps.items[walk.steps.count - 1].taken->value;
        const char *decoded = url_decode(&arena, walk.path, strlen(walk.path));
        REQUIRE(strncmp(walk.path, link, strlen("/ipfs/") + strcspn(link + strlen("/ipfs/"), "/")) == 0);
        REQUIRE(!strstr(decoded, "/../") && !text_ends(decoded, "/.."));
    }
    map_free(&resolver.cache);
    dns_source_close(&zone->source);
    arena_free(&arena);
    return 0;
}
