/* A large List that is parsed in chunks gives the same result as when libyaml parses it whole. */
#include "yaml/list_chunks.h"
#include "base/text.h"
#include "support/random_cluster.h"
#include "support/tap.h"

#include <stdio.h>
#include <unistd.h>

enum { ITEMS = 1500, PADDING = 1000 };

#define TYPE "\"apiVersion\": \"gateway.networking.k8s.io/v1\", \"kind\": \"HTTPRoute\", "
#define GATEWAY                                                                                                   \
    "{\"apiVersion\": \"gateway.networking.k8s.io/v1\", \"kind\": \"Gateway\", \"metadata\": {\"name\": \"g\"}, " \
    "\"spec\": {\"gatewayClassName\": \"c\", \"listeners\": [{\"name\": \"l\", \"port\": 80, \"protocol\": "      \
    "\"HTTP\"}]}}"

static const struct layout {
    const char *name, *head, *between, *tail;
} layouts[] = {
    {"kubectl's YAML", "apiVersion: v1\nitems:\n- ", "\n- ", "\nkind: HTTPRouteList\n"},
    {"indented YAML", "# é\n---\nx: &early g\nkind: List\nitems: # all\n\n  # of them\n  - ", "\n  - ",
     "\ny: [*late]\n"},
    {"indented JSON", "{\n  \"items\": [\n    ", ",\n    ", "\n  ],\n  \"kind\": \"List\"\n}\n"},
    {"JSON on one line", "{\"a\": 1} {\"kind\":\"List\",\"items\":[", ",", "],\"more\":[1,2]}"},
    {"a bare array", "[", ", ", "]"},
};

/* In place of one item far from both ends. Each @ is a long text. */
static const struct special_item {
    const char *name, *item;
    bool shared; /* most of the List must still be split into chunks */
} special_items[] = {
    {"nothing odd", "null", true},
    {"an anchor that is never used", "{a: &own x, b: *own}", true},
    {"an alias for an earlier item",
     "{" TYPE "metadata: {name: late}, spec: {parentRefs: [{name: *late}], hostnames: [A.test]}}", true},
    {"an item that is an alias", "*whole", true},
    {"an alias without an anchor", "{a: *never}", true},
    {"an item without a kind", "{metadata: {name: untyped}, spec: {parentRefs: [{name: g}]}}", true},
    {"a very long item", "{a: \"@@@\"}", true},
    {"dashes in quotes", "{a: \"@\n- a\n  - b\n@\n- a\n  - b\n@\"}", false},
    {"a syntax error", "{a: *.example.com}", false},
    {"a control character", "{a: \"\033\"}", false},
    {"a bracket too many", "{a: b}]", false},
    {"an open quote", "{a: \"b}", false},
};

static void write_list(struct buffer *text, const struct layout *layout, const struct special_item *special)
{
    buffer_format(text, "%s%s", layout->head, GATEWAY);
    for (size_t i = 0; i < ITEMS; i++) {
        buffer_add(text, layout->between);
        for (const char *next = special->item; i == ITEMS - ITEMS / 8 && *next; next++)
            buffer_format(text, *next == '@' ? "%070000d" : "%c", *next == '@' ? 0 : *next);
        if (i == ITEMS - ITEMS / 8)
            continue;
        /* Names repeat, so that the order of the objects shows. */
        buffer_format(text,
                      "%s{" TYPE "\"metadata\": {\"name\": \"r%u\"}, \"status\": {\"é\": \"%0*d\"}, "
                      "\"spec\": {\"parentRefs\": [{\"name\": %s\"g\"}], \"hostnames\": [\"n%zu.test\"]}}",
                      i == 7 ? "&whole " : "", random_below(ITEMS), PADDING + (int)random_below(PADDING), 0,
                      i == ITEMS * 5 / 8 ? "&late " : "", i);
    }
    buffer_add(text, layout->tail);
}

static const char *describe(struct arena *arena, struct buffer *text, struct read_options options, bool through_pipe)
{
    struct loaded_input input;
    input_load(&input, text, options, through_pipe);
    const char *description = arena_string(arena, input_describe(&input));
    input_free(&input);
    return description;
}

/* How many chunks the List on standard input is split into. */
static size_t count_list_chunks(void)
{
    struct document_reader reader = {.allowance = UINT64_MAX};
    struct document document;
    struct list_chunker chunker;
    size_t count = 0;
    lseek(STDIN_FILENO, 0, SEEK_SET);
    stream_open(&reader.stream, "-");
    while (!count && document_reader_next(&reader, &document)) {
        if (!list_chunks_start(&chunker, &document))
            continue;
        for (struct list_chunk run; list_chunks_next(&chunker, &run); count++)
            buffer_free(&run.text);
        list_chunks_free(&chunker);
    }
    document_reader_close(&reader);
    return count;
}

int main(void)
{
    for (const struct layout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++) {
        for (const struct special_item *special = special_items; special < special_items + COUNT_OF(special_items);
             special++) {
            struct arena arena = {0};
            struct buffer text = {0};
            write_list(&text, layout, special);
            const char *plain = describe(&arena, &text, (struct read_options){.jobs = 1, .parse_all = true}, false);
            size_t chunker = count_list_chunks();
            const char *cut =
                describe(&arena, &text, (struct read_options){.jobs = 1 + random_below(4)}, random_below(2));
            tap_ok(text_equal(plain, cut) && (!special->shared || chunker > 4) &&
                       (special != special_items || strstr(plain, "n1499.test")),
                   "%s, with %s: %zu runs", layout->name, special->name, chunker);
            if (!text_equal(plain, cut))
                fprintf(stderr, "# whole: %.300s\n# cut: %.300s\n", plain, cut);
            buffer_free(&text);
            arena_free(&arena);
        }
    }
    return tap_done();
}
