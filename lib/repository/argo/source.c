#include "repository/argo/source.h"

#include "base/buffer.h"
#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "yaml/node_edit.h"

const char *argo_destination(struct arena *arena, const struct resource *application)
{
    const struct node *destination = node_at(&application->root, "spec.destination");
    const char *name = node_get_nonempty(destination, "name"), *server = node_get_nonempty(destination, "server");
    if (!name && server) {
        server = strstr(server, "://") ? strstr(server, "://") + 3 : server;
        name = text_starts(server, "kubernetes.default") ? NULL : arena_text(arena, server, strcspn(server, "/"));
    }
    return name && !text_equal(name, "in-cluster") && !variable_find(name) ? name : NULL;
}

const char *argo_render_advice(struct arena *arena, const struct resource *application)
{
    const char *name = application->name;
    if (!ascii_alphanumeric(*name) || variable_find(name) || application->kind != KIND_APPLICATION)
        return "to check what it deploys, run for each Application: argocd app manifests NAME | gwhost-lint";
    return arena_format(arena, "to check what it deploys, run: argocd app manifests %s | gwhost-lint",
                        shell_quote(arena, name));
}

void argo_scope(struct arena *arena, const struct resource *application, struct unknown *unknown)
{
    const char *namespace = node_nonempty_at(&application->root, "spec.destination.namespace");
    if (!unknown->namespace && !variable_find(namespace))
        unknown->namespace = namespace;
    unknown->cluster = argo_destination(arena, application);
}

void argo_report_field(const struct argo_source *source, const struct node *key, const char *reason)
{
    struct arena *arena = source->evaluation->arena;
    report_unrendered(source->evaluation, (struct unknown){.cause = UNKNOWN_FIELD, .inputs = key + 1},
                      (struct diagnostic){.position.mark = key->mark,
                                          .key = arena_format(arena, "field %s", key->text),
                                          .fix = argo_render_advice(arena, source->application)},
                      "%s of %s is not evaluated\n%s", key->text, resource_id(arena, source->application), reason);
}

/* Outside Argo CD's own namespace an Application is called NAMESPACE_NAME, and only its name suggests which that is. */
static const char *instance_name(const struct resource *application)
{
    const char *namespace = application->namespace;
    return !*namespace || strstr(namespace, "argo") || strstr(namespace, "gitops") ? application->name : NULL;
}

static const char *environment_value(const struct argo_source *source, const char *name, size_t length)
{
    const struct node *spec = node_get(&source->application->root, "spec");
    const char *project = node_get_nonempty(spec, "project");
    const struct {
        const char *name, *value;
    } variables[] = {
        {"ARGOCD_APP_NAME", instance_name(source->application)},
        {"ARGOCD_APP_NAMESPACE", node_nonempty_at(spec, "destination.namespace")},
        {"ARGOCD_APP_PROJECT_NAME", project ? project : "default"},
        {"ARGOCD_APP_SOURCE_PATH", node_get_text(source->written, "path")},
        {"ARGOCD_APP_SOURCE_TARGET_REVISION", node_get_text(source->written, "targetRevision")},
    };
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        if (strlen(variables[i].name) == length && text_starts(name, variables[i].name))
            return variables[i].value;
    return NULL;
}

/* Argo CD drops any other name. One with the form of a variable is kept, since it may be filled before Argo CD runs. */
static bool expand_scalar(void *context, struct node *scalar)
{
    const struct argo_source *source = context;
    struct buffer text = {0};
    if (!strchr(scalar->text, '$'))
        return false;
    for (const char *next = scalar->text; *next && !source->evaluation->stopped;) {
        size_t length = variable_length(next), before = text.length;
        const char *name = next + 1 + (next[1] == '{');
        size_t letters = *next == '$' ? variable_name_length(name) : 0;
        const char *value = length && letters ? environment_value(source, name, letters) : NULL;
        if (value)
            buffer_add(&text, value);
        else if (length || !letters || name != next + 1)
            buffer_append(&text, next, length ? length : 1);
        next += length ? length : text_starts(next, "$$") ? 2 : 1 + (name == next + 1 ? letters : 0);
        evaluation_spend(source->evaluation, text.length - before, scalar->mark);
    }
    scalar->count = (uint32_t)text.length;
    scalar->text = buffer_finish(&text, source->evaluation->arena);
    return true;
}

struct node argo_expand_environment(const struct argo_source *source, struct node node)
{
    struct argo_source context = *source;
    node_rewrite(source->evaluation->arena, &node, expand_scalar, &context);
    return node;
}

const char *argo_single_stars(struct arena *arena, const char *pattern)
{
    char *copy = arena_string(arena, pattern), *next = copy;
    for (; *pattern; pattern++)
        if (!text_starts(pattern, "**"))
            *next++ = *pattern;
    *next = '\0';
    return copy;
}
