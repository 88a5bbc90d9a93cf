/* Damages YAML streams with common editing mistakes. Each object must still be read, or be reported. */
#include "base/text.h"
#include "support/random_cluster.h"
#include "support/tap.h"

#include <stdio.h>

enum { ROUNDS = 6000, DOCUMENTS = 4 };

/* They end in each way that can swallow what follows. */
static const char *const others[] = {
    "apiVersion: v1\nkind: Service\nmetadata:\n  name: web\nspec:\n  ports:\n  - port: 80\n",
    "apiVersion: v1\nkind: ServiceAccount\nmetadata:\n  name: web\n",
    "apiVersion: v1\nkind: ServiceAccount\nmetadata:\n  name: web\nsecrets:\n",
    "kind: ConfigMap\napiVersion: v1\nmetadata: {name: web}\ndata:\n  conf: |\n    listen 80\n",
    "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: web}\ndata:\n  motto: >-\n    one\n    two\n",
    "apiVersion: batch/v1\nkind: Job\nmetadata:\n  name: web\nspec:\n  template:\n    metadata:\n      labels: {}\n",
    "apiVersion: rbac.authorization.k8s.io/v1\nkind: RoleBinding\nmetadata: {name: web}\nroleRef:\n  kind: Role\n",
    "apiVersion: v1\nkind: Pod\nmetadata:\n  ownerReferences:\n  - apiVersion: apps/v1\n    kind: ReplicaSet\n",
    "apiVersion: example.com/v1\nkind: Gadget\nmetadata: {name: web}\nspec:\n  size: \"2\"\n",
    "apiVersion: v1\nkind: Service\nmetadata: {name: web}\n# the end\n",
    "{\"apiVersion\": \"v1\", \"kind\": \"Service\", \"metadata\": {\"name\": \"web\"}}\n",
};

static const char *route(struct arena *arena, size_t number)
{
    switch (random_below(4)) {
    case 0:
        return arena_format(arena,
                            "kind: HTTPRoute\napiVersion: gateway.networking.k8s.io/v1\nmetadata: {name: r%zu}\n"
                            "spec: {parentRefs: [{name: g}]}\n",
                            number);
    case 1:
        return arena_format(arena,
                            "{\n  \"apiVersion\": \"gateway.networking.k8s.io/v1\",\n  \"kind\": \"HTTPRoute\",\n"
                            "  \"metadata\": {\"name\": \"r%zu\"},\n  \"spec\": {}\n}\n",
                            number);
    default:
        return arena_format(
            arena,
            "apiVersion: gateway.networking.k8s.io/v1\nkind: HTTPRoute\nmetadata:\n  name: r%zu\nspec:\n"
            "  rules:\n  - backendRefs:\n    - name: web\n      port: 80\n",
            number);
    }
}

static void add_indented(struct buffer *text, const char *lines, size_t indent)
{
    for (const char *line = lines; *line; line = strchr(line, '\n') + 1)
        buffer_format(text, "%*s%.*s\n", (int)indent, "", (int)strcspn(line, "\n"), line);
}

static void add_damaged(struct buffer *text, const char *document)
{
    static const char *const markers[] = {
        "---\n",  "---\n",  "",    "",     "...\n",          "--\n",    "----\n",
        "---#\n", "#---\n", "---", "--- ", "\xe2\x80\x94\n", "\t---\n", "\xef\xbb\xbf---\n",
        "- --\n"};
    static const size_t indents[] = {0, 0, 0, 1, 2, 2, 4, 4, 6, 8, 499, 500, 700};
    const char *marker = RANDOM_OF(markers);
    size_t indent = RANDOM_OF(indents);
    if (!random_below(3)) /* the file before had no last line end */
        text->length--;
    buffer_format(text, "%*s%s", random_below(2) ? (int)indent : 0, "", marker);
    add_indented(text, document, indent);
}

static bool is_read(const struct load_result *loaded, const char *name)
{
    for (size_t i = 0; i < loaded->objects.count; i++)
        if (text_equal(loaded->objects.items[i]->name, name))
            return true;
    return false;
}

/* Whether a tool that answers a question says anything. */
static bool is_reported(const struct load_result *loaded)
{
    return loaded->diagnostics.count > diagnostics_count(&loaded->diagnostics, LEVEL_SILENT);
}

struct tally {
    size_t read, reported, lost;
};

static void check(struct tally *tally, struct buffer *text, const string_vector *names, bool repository)
{
    struct loaded_input input;
    struct buffer files = {0};
    buffer_format(&files, "# kustomization.yaml\nresources: [all.yaml]\n# all.yaml\n%s", buffer_text(text));
    if (repository)
        input_load_files(&input, &files, (struct read_options){.jobs = 1});
    else
        input_load(&input, text, (struct read_options){.jobs = 1}, false);
    bool whole = true;
    for (size_t i = 0; i < names->count; i++)
        whole &= is_read(&input.loaded, names->items[i]);
    if (!whole && !is_reported(&input.loaded) && tally->lost++ < 3)
        fprintf(stderr, "# lost in silence%s:\n%.1500s\n", repository ? ", in a repository" : "", buffer_text(text));
    tally->read += whole;
    tally->reported += !whole && is_reported(&input.loaded);
    input_free(&input);
    buffer_free(&files);
}

int main(void)
{
    struct tally tallies[2] = {0};
    for (size_t round = 0; round < ROUNDS; round++) {
        struct arena arena = {0};
        struct buffer text = {0};
        string_vector names = {0};
        size_t damaged = 1 + random_below(DOCUMENTS - 1);
        for (size_t i = 0; i < DOCUMENTS; i++) {
            bool wanted = i == damaged || !random_below(3);
            const char *document = wanted ? route(&arena, i) : RANDOM_OF(others);
            if (wanted)
                ARENA_PUSH(&arena, &names, arena_format(&arena, "r%zu", i));
            if (i == damaged)
                add_damaged(&text, document);
            else
                buffer_format(&text, "---\n%s", document);
        }
        check(&tallies[round % 4 == 0], &text, &names, round % 4 == 0);
        buffer_free(&text);
        arena_free(&arena);
    }
    for (size_t i = 0; i < COUNT_OF(tallies); i++) {
        const char *place = i ? "repository" : "stream";
        tap_ok(tallies[i].read > 100 && tallies[i].reported > 100,
               "of a %s, some damage is tolerated (%zu) and some reported (%zu)", place, tallies[i].read,
               tallies[i].reported);
        tap_ok(!tallies[i].lost, "no Route vanishes from a %s (%zu do)", place, tallies[i].lost);
    }
    return tap_done();
}
