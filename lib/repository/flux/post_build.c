/* The variables of a Flux Kustomization's postBuild. */
#include "repository/flux/flux.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/text.h"
#include "repository/kustomize/unrendered_parts.h"
#include "yaml/canonical.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

#define OPT_OUT FLUX_KUSTOMIZE_GROUP "/substitute"

struct post_build {
    struct evaluation *evaluation;
    const struct resource *kustomization;
    const struct object_lookup *lookup;
    struct variables variables;
    struct map fillers;        /* by name, once they are asked for */
    VECTOR(struct node) names; /* each once */
    bool optional_absent;      /* an optional ConfigMap is not in the input, and so probably not in the cluster */
    bool all_seen;             /* no other variable can be defined */
};

bool flux_ready(struct evaluation *evaluation, const struct object_lookup *lookup, const struct resource *kustomization)
{
    const struct node *sources = node_at(&kustomization->root, "spec.postBuild.substituteFrom");
    for (size_t i = 0; i < node_length(sources); i++) {
        const char *name = node_get_nonempty(&sources->items[i], "name");
        if (name && text_compare(node_get_text(&sources->items[i], "kind"), "ConfigMap") == 0 &&
            !object_lookup_is_final(evaluation, lookup, "ConfigMap", kustomization->namespace, name))
            return false;
    }
    return true;
}

static const char *without_line_ends(struct arena *arena, const char *text)
{
    struct buffer joined = {0};
    if (!strchr(text, '\n'))
        return text;
    for (; *text; text++)
        if (*text != '\n')
            buffer_add_byte(&joined, *text);
    return buffer_finish(&joined, arena);
}

/* Of a Secret, and of what SOPS has encrypted, only the names are taken. */
static void define_all(struct post_build *post, const struct node *pairs, bool secret)
{
    struct evaluation *evaluation = post->evaluation;
    for (size_t i = 0; i < node_pairs(pairs) && evaluation_spend(evaluation, sizeof(struct variable), pairs->mark);
         i++) {
        const struct node *key = node_key(pairs, i), *value = key + 1;
        if (!node_is_scalar(key) || !node_is_scalar(value))
            continue;
        bool known = !secret && !text_starts(value->text, "ENC[");
        const char *text = !known                     ? NULL
                           : value->type == NODE_NULL ? ""
                                                      : without_line_ends(evaluation->arena, value->text);
        if (!map_get(&post->variables.by_name, key->text))
            ARENA_PUSH(evaluation->arena, &post->names, *key);
        variables_define(&post->variables, evaluation->arena,
                         (struct variable){key->text, text, {evaluation->origin, key->mark}});
    }
}

/* One that is empty, or that Flux shares with another writer, is filled in the cluster. */
static bool has_all_keys(const struct resource *source)
{
    return (node_pairs(node_get(&source->root, "data")) || node_pairs(node_get(&source->root, "stringData"))) &&
           !flux_metadata_is(source, FLUX_APPLY_POLICY, "Merge") &&
           !flux_metadata_is(source, FLUX_APPLY_POLICY, "IfNotPresent");
}

/* A later source overrides an earlier one, and `substitute` overrides all. */
static void gather_variables(struct post_build *post)
{
    const struct node *settings = node_at(&post->kustomization->root, "spec.postBuild"),
                      *sources = node_get(settings, "substituteFrom");
    for (size_t i = 0; i < node_length(sources); i++) {
        const struct node *item = &sources->items[i];
        const struct resource *source =
            object_lookup_find(post->evaluation, post->lookup, node_get_nonempty(item, "kind"),
                               post->kustomization->namespace, node_get_nonempty(item, "name"));
        bool skipped = !source && flux_is_optional_config_map(item);
        post->optional_absent |= skipped;
        post->variables.incomplete |= source ? source->uncertain : !skipped;
        post->all_seen &= source && !source->uncertain && has_all_keys(source);
        if (!source)
            continue;
        define_all(post, node_get(&source->root, "data"), source->kind != KIND_CONFIG_MAP);
        define_all(post, node_get(&source->root, "stringData"), true);
    }
    define_all(post, node_get(settings, "substitute"), false);
}

/* A mapping from each name to its value, which is null if it is secret. */
static struct node values_of(const struct post_build *post)
{
    struct node *items = ARENA_NEW(post->evaluation->arena, struct node, 2 * post->names.count);
    for (size_t i = 0; i < post->names.count; i++) {
        struct node name = post->names.items[i];
        const struct variable *variable = map_get(&post->variables.by_name, name.text);
        items[2 * i] = name;
        items[2 * i + 1] = variable->value ? node_string(variable->value, name.mark) : node_empty(NODE_NULL, name.mark);
    }
    return (struct node){NODE_MAPPING, .count = (uint32_t)post->names.count, .items = items};
}

static const char *advise_undefined(void *context, const char *name)
{
    const struct post_build *post = context;
    struct arena *arena = post->evaluation->arena;
    struct spelling spelling = {.word = name};
    evaluation_spend(post->evaluation, OBJECT_COST / 4 + post->names.count * MATCH_COST,
                     post->kustomization->root.mark);
    for (size_t i = 0; i < post->names.count; i++)
        spelling_consider(&spelling, post->names.items[i].text);
    return spelling.best ? arena_format(arena, "did you mean %s?", spelling.best)
                         : arena_format(arena, "define %s in the postBuild of %s, or give it a default", name,
                                        resource_id(arena, post->kustomization));
}

/* What a SealedSecret or an ExternalSecret of that name says about one key. */
static void add_secret_maker(const struct post_build *post, const char *secret, const char *key, struct buffer *text)
{
    const char *namespace = post->kustomization->namespace;
    const struct resource *sealed =
                              object_lookup_find(post->evaluation, post->lookup, "SealedSecret", namespace, secret),
                          *external =
                              object_lookup_find(post->evaluation, post->lookup, "ExternalSecret", namespace, secret);
    const struct node *spec = external ? node_get(&external->root, "spec") : NULL, *items = node_get(spec, "data");
    node_add_canonical(text, sealed ? node_get(node_at(&sealed->root, "spec.encryptedData"), key) : NULL);
    node_add_canonical(text, node_get(node_at(spec, "target.template.data"), key));
    node_add_canonical(text, node_get(spec, "dataFrom"));
    for (size_t i = 0; i < node_length(items); i++)
        if (text_compare(node_get_text(&items->items[i], "secretKey"), key) == 0)
            node_add_canonical(text, &items->items[i]);
}

/* The last definition that is in the input, as it is written, and each later source that may have another. */
static const char *find_filler(void *context, const char *name)
{
    struct post_build *post = context;
    void **known = map_slot(&post->fillers, name);
    const struct node *settings = node_at(&post->kustomization->root, "spec.postBuild"),
                      *sources = node_get(settings, "substituteFrom"),
                      *value = node_get(node_get(settings, "substitute"), name);
    struct buffer text = {0};
    for (size_t i = node_length(sources); !*known && !value && i--;) {
        const struct node *item = &sources->items[i];
        const char *kind = node_get_nonempty(item, "kind"), *source_name = node_get_nonempty(item, "name");
        const struct resource *source =
            object_lookup_find(post->evaluation, post->lookup, kind, post->kustomization->namespace, source_name);
        value = source ? node_get(node_get(&source->root, "stringData"), name) : NULL;
        value = source && !value ? node_get(node_get(&source->root, "data"), name) : value;
        if (value || !kind || !source_name ||
            (source ? !source->uncertain && has_all_keys(source) : flux_is_optional_config_map(item)))
            continue;
        buffer_format(&text, "%s/%s", kind, source_name);
        add_secret_maker(post, source_name, name, &text);
    }
    if (value && !*known)
        node_add_canonical(&text, value);
    *known = *known ? *known : buffer_finish(&text, post->evaluation->arena);
    return *(const char *)*known ? *known : NULL;
}

/* A value may have a variable that the parent of the Kustomization fills. */
static void inherit_fillers(const struct post_build *post, struct resource *resource)
{
    struct arena *arena = post->evaluation->arena;
    for (const struct variable_use *use = post->kustomization->uses; use; use = use->next)
        if (use->filler && evaluation_spend(post->evaluation, sizeof *use, resource->root.mark))
            resource->uses =
                ARENA_MAKE(arena, struct variable_use, use->name, .filler = use->filler, .next = resource->uses);
}

static bool opts_out(const struct resource *resource)
{
    return text_compare(node_get_text(node_at(&resource->root, "metadata.labels"), OPT_OUT), "disabled") == 0 ||
           text_compare(node_get_text(node_at(&resource->root, "metadata.annotations"), OPT_OUT), "disabled") == 0;
}

static void substitute(struct post_build *post, struct resource *resource)
{
    struct evaluation *evaluation = post->evaluation;
    struct variables variables = post->variables;
    struct node root = resource->root, without_defaults = root;
    variables.advise_undefined = post->all_seen && !resource->uncertain ? advise_undefined : NULL;
    variables.find_filler = evaluation->cache.interests & INTEREST_ROUTE_HINTS ? find_filler : NULL;
    variables.context = post;
    const struct variable_use *before = resource->uses;
    size_t work = variables_fill(&variables, evaluation->arena, &root, &resource->uses);
    if (work > OBJECT_MAX)
        evaluation_stop(evaluation, root.mark,
                        "variables make this object larger than the limit of 16 MiB, or take as many steps",
                        "shorten their values, or their patterns");
    /* Someone may have made that ConfigMap by hand, so an object that takes a default is uncertain. */
    if (evaluation_spend(evaluation, work, root.mark) && post->optional_absent && !variables.incomplete) {
        const struct variable_use *uses = NULL;
        variables.incomplete = true;
        variables_fill(&variables, evaluation->arena, &without_defaults, &uses);
        resource->uncertain |= !node_equal(&root, &without_defaults);
    }
    if (resource->uses != before)
        inherit_fillers(post, resource);
    resource_update(resource, root);
}

/* A parent outside the folders that are read may add sources of variables with a patch. */
static bool is_source_read(const struct build *build)
{
    return build->filter.top && (build->filter.top->given || build->filter.top->walked);
}

void flux_substitute(struct evaluation *evaluation, const struct object_lookup *lookup,
                     const struct resource *kustomization, struct build *build)
{
    struct post_build post = {evaluation,
                              kustomization,
                              lookup,
                              {.given = evaluation->given, .flux = true, .deferred = evaluation->deferred},
                              .all_seen = !kustomization->uncertain && is_source_read(build)};
    gather_variables(&post);
    bool substitutes =
        post.names.count || post.variables.incomplete || post.optional_absent ||
        text_compare(node_nonempty_at(&kustomization->root, "spec.postBuild.substituteStrategy"), "Always") == 0;
    if (post.names.count && build->unrendered.count)
        unrendered_add_input(evaluation, build, values_of(&post));
    const struct node *sources = node_at(&kustomization->root, "spec.postBuild.substituteFrom");
    if (post.variables.incomplete && sources) /* they stand for the values that are not known */
        unrendered_add_input(evaluation, build, *sources);
    for (size_t i = 0; substitutes && i < build->resources.count && !evaluation->stopped; i++)
        if (!opts_out(&build->resources.items[i]))
            substitute(&post, &build->resources.items[i]);
    map_free(&post.variables.by_name);
    map_free(&post.fillers);
}
