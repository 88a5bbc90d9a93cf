/* Objects, warnings and positions are the same with any number of threads, from a file or from a pipe. */
#include "base/text.h"
#include "support/random_cluster.h"
#include "support/tap.h"

#include <stdlib.h>

enum { ROUNDS = 8, CLUSTERS = 25 };

#define ROUTE_BODY "metadata: {name: odd}\nspec: {parentRefs: [{name: g0, namespace: one}]}\n"
#define VERSION "apiVersion: gateway.networking.k8s.io/v1\n"

/* Documents that could mislead the code that skips a document without parsing it. */
static const char *const oddities[] = {
    "---\napiVersion: v1\nkind: ConfigMap\ndata:\n  a: |\n    ---\n    kind: HTTPRoute\n",
    "---\nkind: Deployment\n\tbroken: {{ [\n",
    "---\napiVersion: v1\nkind: Event\ninvolvedObject: {kind: Secret, name: [\n",
    "---\nkind: 'Service' # quoted\n",
    "---\n" VERSION "\"kind\": HTTPRoute\nstatus: \"\nkind: Service\n\"\n" ROUTE_BODY,
    "---\n" VERSION "? kind\n: HTTPRoute\nstatus: '\nkind: Service\n'\n" ROUTE_BODY,
    "---\n" VERSION "<<: {kind: HTTPRoute}\nstatus: \"\nkind: Service\n\"\n" ROUTE_BODY,
    "---\n" VERSION "kind:\n  HTTPRoute\n" ROUTE_BODY,
    "---\n" VERSION "kind: &k HTTPRoute\n" ROUTE_BODY,
    "---\n" VERSION "kind : !!str HTTPRoute\n" ROUTE_BODY,
    "---\n" VERSION "kind: \"HTTP\\x52oute\"\n" ROUTE_BODY,
    "---\n" VERSION "kind: HTTProute\n" ROUTE_BODY,
    "---\napiVersion:\n  gateway.networking.k8s.io/v1\nkind: HTTProute\n" ROUTE_BODY,
    "---\n  apiVersion: gateway.networking.k8s.io/v1\n  kind: HTTPRoute\n  metadata: {name: \"x\nkind: Service\n\"}\n",
    "---\napiVersion: v1\nkind: Service\n" VERSION "kind: HTTPRoute\n" ROUTE_BODY,
    "---\n{apiVersion: gateway.networking.k8s.io/v1, status: {a: it's, # }\nkind: Service\n}, kind: HTTPRoute, "
    "metadata: {name: flow}}\n",
    "--- {\"kind\": \"Service\"}{\"apiVersion\": \"v1\", \"kind\": \"Namespace\", \"metadata\": {\"name\": "
    "\"\\ud83d\\ude00\"}} \n",
    "\xef\xbb\xbf---\r\n# caf\xe9\r\n" VERSION "kind: HTTPRoute\r\n" ROUTE_BODY "...\n",
    "---\nkind: Service\r---\r" VERSION "kind: HTTPRoute\r" ROUTE_BODY,
    "...\n%YAML 1.1\n---\n" VERSION "kind: HTTPRoute\n" ROUTE_BODY,
    "---\n---\n# nothing\n",
    "---\n" VERSION "kind: HTTPRoute\nspec: {hostnames: [*.example.com]}\n",
};

/* Past the size at which a List is read in chunks. */
static void add_large_list(struct arena *arena, struct buffer *text)
{
    size_t end = text->length + DOCUMENT_LARGE + DOCUMENT_LARGE / 4;
    buffer_add(text, "---\nitems:\n");
    for (size_t i = 0; text->length < end; i++)
        buffer_format(
            text,
            "- {apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: é%zu, namespace: one},\n"
            "   spec: {parentRefs: [{name: g0}], hostnames: ['%s']}, status: {note: %0900d}}\n",
            i, random_hostname(arena), 0);
    buffer_add(text, random_below(4) ? "kind: List\n" : "- hostname: *.example.com\nkind: List\n");
}

static char *describe(struct arena *arena, struct buffer *text, struct read_options options, bool through_pipe)
{
    struct loaded_input input;
    input_load(&input, text, options, through_pipe);
    char *description = arena_string(arena, input_describe(&input));
    input_free(&input);
    return description;
}

/* Each document is a file, and two overlays share them all. The name of the temporary folder is blanked. */
static const char *describe_repository(struct arena *arena, const string_vector *documents, size_t jobs)
{
    struct buffer text = {0};
    struct loaded_input input;
    for (size_t i = 0; i < documents->count; i++)
        buffer_format(&text, "# base/%zu.yaml\n%s", i, documents->items[i]);
    buffer_add(&text, "# base/kustomization.yaml\nresources:\n");
    for (size_t i = 0; i < documents->count; i++)
        buffer_format(&text, "- %zu.yaml\n", i);
    buffer_add(&text, "# overlays/a/kustomization.yaml\nresources: [../../base]\n"
                      "# overlays/b/kustomization.yaml\nresources: [../../base]\ncommonLabels: {open: door}\n");
    input_load_files(&input, &text, (struct read_options){.jobs = jobs});
    char *description = arena_string(arena, input_describe(&input));
    for (char *name = description; (name = strstr(name, "/gwhost-")); name++)
        memset(name + strlen("/gwhost-"), 'X', strlen("XXXXXX"));
    input_free(&input);
    buffer_free(&text);
    return description;
}

static void check_repository(void)
{
    struct arena arena = {0};
    string_vector documents = {0};
    random_documents(&arena, &documents);
    for (size_t i = 0; i < 400; i++)
        VECTOR_PUSH(&documents,
                    arena_format(&arena, "apiVersion: v1\nkind: Namespace\nmetadata: {name: spare-%zu}\n", i));
    const char *alone = describe_repository(&arena, &documents, 1);
    tap_ok(strstr(alone, "\"cluster\": \"b\"") && text_equal(alone, describe_repository(&arena, &documents, 4)),
           "nor does it in a repository");
    free(documents.items);
    arena_free(&arena);
}

/* Lines of every length fall on every place of the blocks in which they are skipped. */
static void check_line_numbers(bool through_pipe)
{
    enum { ROUTES = 2000 };
    uint32_t wanted[ROUTES], line = 0;
    struct buffer text = {0};
    for (size_t i = 0; i < ROUTES; i++) {
        uint32_t lines = random_below(12);
        buffer_add(&text, "---\nkind: ConfigMap\ndata: |\n");
        for (size_t j = 0; j < lines; j++)
            buffer_format(&text, "%*s\n", (int)random_below(40), random_below(8) ? " x" : "");
        buffer_format(&text, "---\n" VERSION "kind: HTTPRoute\nmetadata:\n  name: r%zu\nspec: {}\n", i);
        line += 3 + lines + 6;
        wanted[i] = line - 1;
    }
    struct loaded_input input;
    input_load(&input, &text, (struct read_options){0}, through_pipe);
    size_t right = 0;
    for (size_t i = 0; i < ROUTES && i < input.loaded.objects.count; i++)
        right += input.loaded.objects.items[i]->mark.line == wanted[i];
    tap_ok(right == ROUTES, "lines that are skipped are counted, in a %s", through_pipe ? "pipe" : "file");
    input_free(&input);
    buffer_free(&text);
}

int main(void)
{
    size_t by_skipping = 0, by_threads = 0, by_pipe = 0, shortest = SIZE_MAX;
    for (size_t round = 0; round < ROUNDS; round++) {
        struct arena arena = {0};
        struct buffer text = {0};
        for (size_t i = 0; i < CLUSTERS; i++) {
            random_cluster(&arena, &text);
            buffer_add(&text, oddities[(i + round) % COUNT_OF(oddities)]);
            buffer_add(&text, RANDOM_OF(oddities));
            if (round % 2 && i == CLUSTERS / 2)
                add_large_list(&arena, &text);
        }
        const char *plain = describe(&arena, &text, (struct read_options){.jobs = 1}, false);
        by_skipping +=
            !text_equal(plain, describe(&arena, &text, (struct read_options){.jobs = 1, .parse_all = true}, false));
        by_threads +=
            !text_equal(plain, describe(&arena, &text, (struct read_options){.jobs = 2 + random_below(7)}, false));
        by_pipe += !text_equal(plain, describe(&arena, &text, (struct read_options){.jobs = 2}, true));
        shortest = strlen(plain) < shortest ? strlen(plain) : shortest;
        buffer_free(&text);
        arena_free(&arena);
    }
    tap_ok(shortest > 10000, "every stream gives results and warnings (%zu bytes at least)", shortest);
    tap_ok(!by_skipping, "passing over other kinds changes nothing");
    tap_ok(!by_threads, "the number of threads changes nothing");
    check_repository();
    tap_ok(!by_pipe, "a pipe gives what a file gives");
    check_line_numbers(false);
    check_line_numbers(true);
    return tap_done();
}
