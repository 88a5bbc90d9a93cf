/* The commands that render what gwhost does not evaluate of Flux's objects. */
#include "repository/flux/flux.h"

#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "name/url_credentials.h"

/* The object's file, quoted. */
static const char *file_of(struct arena *arena, const struct resource *object)
{
    return object->document ? shell_path(arena, object->document->source->origin.file) : "FILE";
}

/* `folder` is a word of the shell. */
static const char *build_command(struct arena *arena, const struct resource *kustomization, const char *folder)
{
    struct former_id written = {kustomization->name, kustomization->namespace, kustomization->former_ids};
    while (written.earlier)
        written = *written.earlier;
    const char *namespace = *written.namespace ? written.namespace : kustomization->namespace;
    return arena_format(arena,
                        "flux build kustomization %s%s%s --kustomization-file %s --path %s --dry-run | gwhost-lint",
                        shell_path(arena, written.name), *namespace ? " --namespace " : "",
                        *namespace ? shell_quote(arena, namespace) : "", file_of(arena, kustomization), folder);
}

const char *flux_local_remedy(struct arena *arena, const struct resource *kustomization,
                              const struct file_entry *folder)
{
    return ARENA_JOIN(
        arena, "to check the result, run: ",
        build_command(arena, kustomization, folder->real[0] == '/' ? shell_path(arena, folder->path) : "FOLDER"));
}

/* NULL unless Flux accepts its scheme. */
static const char *url_to_fetch(struct arena *arena, const char *url)
{
    const char *host = url && !variable_find(url) ? strstr(url, "://") : NULL;
    const char *scheme = host ? arena_text(arena, url, (size_t)(host - url)) : "";
    return host && list_has("https, http, ssh, oci", scheme) ? url_without_credentials(arena, url) : NULL;
}

/* The command that puts a source into the folder "$d", or NULL. Flux prefers the fields of `ref` in this order. */
static const char *fetch_command(struct arena *arena, const struct resource *source)
{
    const char *url = source ? url_to_fetch(arena, node_nonempty_at(&source->root, "spec.url")) : NULL;
    if (!url)
        return NULL;
    const struct node *ref = node_at(&source->root, "spec.ref");
    bool oci = source->kind == KIND_OCI_REPOSITORY;
    const char *exact = node_get_nonempty(ref, oci ? "digest" : "commit"), *name = exact;
    name = name ? name : node_get_nonempty(ref, "name");
    if (!name && node_get_nonempty(ref, "semver"))
        return NULL;
    name = name ? name : node_get_nonempty(ref, "tag");
    name = name ? name : node_get_nonempty(ref, "branch");
    name = name ? name : oci ? "latest" : "master";
    if (variable_find(name))
        return NULL;
    if (oci)
        return arena_format(arena, "flux pull artifact %s --output \"$d\"",
                            shell_quote(arena, ARENA_JOIN(arena, url, exact ? "@" : ":", name)));
    return arena_format(arena,
                        "git -C \"$d\" init -q && git -C \"$d\" fetch -q --depth 1 -- %s %s && "
                        "git -C \"$d\" checkout -q FETCH_HEAD",
                        shell_quote(arena, url), shell_quote(arena, name));
}

const char *flux_remote_remedy(struct arena *arena, const struct resource *kustomization, const struct resource *source)
{
    const char *path = node_nonempty_at(&kustomization->root, "spec.path"), *fetch = fetch_command(arena, source);
    path = path ? path + (text_starts(path, "./") ? 2 : strspn(path, "/")) : "";
    const char *folder = *path ? ARENA_JOIN(arena, "\"$d\"/", shell_quote(arena, path)) : "\"$d\"";
    const char *build = build_command(arena, kustomization, folder);
    return fetch ? arena_format(arena, "to check it too, run: d=$(mktemp -d) && %s && %s", fetch, build)
                 : arena_format(arena, "to check it too, set d to a copy of that source, and run: %s", build);
}

const char *flux_resource_set_remedy(struct arena *arena, const struct resource *set)
{
    return arena_format(arena, "to check its output, run: flux-operator build resourceset -f %s | gwhost-lint",
                        file_of(arena, set));
}
