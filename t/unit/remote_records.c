/* Which edits change the inputs of the record of a remote base or source, and which namespace is its scope. */
#include "base/path.h"
#include "base/text.h"
#include "repository/repository.h"
#include "support/tap.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SOURCE(name, spec)                                                                                             \
    "---\n{apiVersion: source.toolkit.fluxcd.io/v1, kind: GitRepository, metadata: {name: " name ", namespace: flux}," \
    " spec: {" spec "}}\n"

static const char objects[] = SOURCE("flux-system", "url: 'https://git.example/ours'")
    SOURCE("theirs",
           "url: 'https://git.example/theirs', interval: 1m, ref: {tag: v1}") "---\n{apiVersion: v1, kind: ConfigMap, "
                                                                              "metadata: {name: settings, namespace: "
                                                                              "flux}, data: {ZONE: example.com}}\n";

static const char deployer[] =
    "---\n{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: app, namespace: flux},"
    " spec: {sourceRef: {kind: GitRepository, name: theirs}, path: ./deploy, timeout: 2m, targetNamespace: shop,"
    " postBuild: {substituteFrom: [{kind: ConfigMap, name: settings}]},"
    " patches: [{target: {kind: Service}, patch: '- {op: remove, path: /spec/type}  # why'}]}}\n";

static const char overlay[] =
    "resources: [all.yaml, 'https://git.example/theirs//deploy?ref=v1']\nnamespace: shop\nimages: [{name: old}]\n"
    "patches:\n- {target: {kind: Service}, patch: '- {op: remove, path: /spec/type}  # why'}\n"
    "- {target: {kind: ConfigMap, name: settings}, patch: '- {op: add, path: /data/A, value: local}'}\n";

struct edit {
    const char *old, *new;
    bool matters;
};

static void write_edited(const char *path, const char *text, struct edit edit)
{
    const char *found = edit.old ? strstr(text, edit.old) : NULL;
    FILE *file = fopen(path, "w");
    if (!file ||
        fprintf(file, "%.*s%s%s", (int)(found ? (size_t)(found - text) : strlen(text)), text, found ? edit.new : "",
                found ? found + strlen(edit.old) : "") < 0 ||
        fclose(file) != 0)
        exit(2);
}

static struct unknown read_record(struct arena *arena, const char *folder, bool flux, struct edit edit)
{
    const char *all = path_join(arena, folder, "all.yaml"), *own = path_join(arena, folder, "kustomization.yaml");
    struct repository repository;
    struct map deferred = {0};
    diagnostic_vector diagnostics = {0};
    struct unknown record = {0};
    write_edited(all, flux ? ARENA_JOIN(arena, objects, deployer) : objects, edit);
    write_edited(own, flux ? "resources: [all.yaml]\n" : overlay, edit);
    repository_read(&repository, &(struct repository_request){&folder, 1, 1, .deferred = &deferred}, arena,
                    &diagnostics);
    for (size_t i = 0; i < repository.parts.count; i++)
        for (size_t j = 0; j < repository.parts.items[i].diagnostics.count; j++)
            if (repository.parts.items[i].diagnostics.items[j]->unknown)
                record = *repository.parts.items[i].diagnostics.items[j]->unknown;
    unlink(all);
    unlink(own);
    map_free(&deferred);
    free(diagnostics.items);
    return record;
}

static void test_edits(struct arena *arena, const char *folder, bool flux, const struct edit *edits)
{
    struct unknown before = read_record(arena, folder, flux, (struct edit){0});
    const char *what = flux ? "a remote source" : "a remote base";
    tap_same(before.namespace, "shop", ARENA_JOIN(arena, what, " has its namespace"));
    for (const struct edit *edit = edits; edit->old; edit++) {
        struct unknown after = read_record(arena, folder, flux, *edit);
        tap_ok(before.inputs && after.inputs && node_equal(before.inputs, after.inputs) != edit->matters,
               "%s %s on \"%s\"", what, edit->matters ? "depends" : "does not depend", edit->old);
    }
}

int main(void)
{
    static const struct edit source_edits[] = {
        {"tag: v1", "tag: v2", true},
        {"example/theirs", "example/other", true},
        {"./deploy", "./other", true},
        {"/spec/type", "/spec/ports", true},
        {"ZONE: example.com", "ZONE: example.org", true},
        {"interval: 1m", "interval: 9m"},
        {"timeout: 2m", "timeout: 9m"},
        {"why", "because"},
        {0},
    };
    static const struct edit base_edits[] = {
        {"ref=v1", "ref=v2", true},
        {"namespace: shop", "namespace: other", true},
        {"/spec/type", "/spec/ports", true},
        {"value: local", "value: other"},
        {"name: old", "name: new"},
        {"why", "because"},
        {0},
    };
    struct arena arena = {0};
    const char *parent = getenv("TMPDIR");
    const char *folder = mkdtemp(arena_format(&arena, "%s/gwhost-test-XXXXXX", parent && *parent ? parent : "/tmp"));
    if (!folder)
        return 2;
    test_edits(&arena, folder, true, source_edits);
    test_edits(&arena, folder, false, base_edits);
    rmdir(folder);
    arena_free(&arena);
    return tap_done();
}
