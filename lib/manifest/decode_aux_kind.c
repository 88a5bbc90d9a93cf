#include "manifest/decode_aux_kind.h"

#include "base/text.h"
#include "manifest/ingress/ingress.h"
#include "manifest/ingress/nginx_settings.h"
#include "manifest/other/external_dns.h"
#include "manifest/other/namespace_secret.h"
#include "manifest/other/policy.h"
#include "manifest/other/route_hint.h"
#include "manifest/other/service.h"
#include "manifest/other/traefik_envoy_settings.h"
#include "manifest/yaml_compat.h"
#include "yaml/node_edit.h"

#include <stdlib.h>

static void add(const struct decode_context *context, struct decoder decoder,
                struct object *(*decode)(struct decoder *decoder))
{
    struct object *object = decode(&decoder);
    if (!object)
        return;
    *object = decoder.object;
    VECTOR_PUSH(&context->harvest->objects, object);
}

static bool is_ignore(const char *key)
{
    return text_equal(key, IGNORE_ANNOTATION);
}

static void identify(struct decoder *decoder, const char *kind)
{
    struct object *object = &decoder->object;
    const struct node *metadata = node_get(decoder->root, "metadata");
    object->name_generated = !node_get_word(metadata, "name");
    object->name = decoder_text(decoder, metadata, "name", "(unnamed)");
    object->namespace_assumed = !node_get_word(metadata, "namespace");
    object->namespace =
        object->namespace_assumed ? decoder->options->namespace : decoder_text(decoder, metadata, "namespace", "");
    object->namespace_assumed &= !object->origin->atlas || !decoder->options->namespace_given;
    object->id = arena_format(decoder->arena, "%s/%s/%s", kind, object->namespace, object->name);
    object->mark = node_key_mark(metadata ? metadata : decoder->root, "name");
    object->annotations = decoder_pairs(decoder, node_get(metadata, "annotations"), is_ignore);
}

/* A chart or a workload may also be a proxy, publish DNS records, or hold what is only sketched. */
static void add_byproducts(const struct decode_context *context, struct decoder decoder, enum companion companion)
{
    enum { IN_REPOSITORY = 1 << 0, WITH_INGRESSES = 1 << 1, COMPARING = 1 << 2 };
    static const struct {
        enum companion of;
        unsigned when;
        struct object *(*decode)(struct decoder *);
    } byproducts[] = {
        {COMPANION_CHART, IN_REPOSITORY, traefik_chart_decode},
        {COMPANION_CHART, IN_REPOSITORY | WITH_INGRESSES, nginx_chart_decode},
        {COMPANION_CHART, COMPARING, sketch_decode},
        {COMPANION_CHART, WITH_INGRESSES, ingress_sketch_decode},
        {COMPANION_CHART, 0, publisher_decode},
        {COMPANION_WORKLOAD, WITH_INGRESSES, nginx_workload_decode},
        {COMPANION_WORKLOAD, 0, publisher_decode},
    };
    unsigned now = (context->origin->atlas ? IN_REPOSITORY : 0U) | (context->options->ingress ? WITH_INGRESSES : 0U) |
                   (context->options->compare ? COMPARING : 0U);
    for (size_t i = 0; i < COUNT_OF(byproducts); i++)
        if (byproducts[i].of == companion && !(byproducts[i].when & ~now))
            add(context, decoder, byproducts[i].decode);
}

void companion_decode(const struct decode_context *context, const struct parsed *parsed, const char *kind,
                      const char *api_version)
{
    static struct object *(*const decoders[])(struct decoder *) = {
        [COMPANION_SERVICE] = service_decode,
        [COMPANION_CHART] = chart_decode,
        [COMPANION_POLICY] = policy_decode,
        [COMPANION_WORKLOAD] = traefik_workload_decode,
        [COMPANION_ENVOY_PROXY] = envoy_proxy_decode,
        [COMPANION_SECRET_SOURCE] = secret_source_decode,
        [COMPANION_SKETCH] = sketch_decode,
        [COMPANION_INGRESS] = ingress_decode,
        [COMPANION_INGRESS_CLASS] = ingress_class_decode,
        [COMPANION_NGINX] = nginx_config_decode,
    };
    const struct read_options *options = context->options;
    struct node root = *parsed->node;
    enum companion companion =
        companion_of(kind, api_version, node_at(&root, "spec.targetRefs") || node_at(&root, "spec.targetRef"));
    context->harvest->has_ingresses |= companion == COMPANION_INGRESS;
    if (!companion && options->ingress && text_compare(kind, "ConfigMap") == 0)
        companion = COMPANION_NGINX;
    if (!companion && options->compare && kind && api_version && !text_equal(kind, "CustomResourceDefinition"))
        companion = COMPANION_SKETCH;
    bool release = companion == COMPANION_CHART && context->origin->atlas;
    context->harvest->has_ingresses |=
        release && node_get(node_at(&root, "spec.values"), "ingress") && node_at(&root, "spec.ingressesKnown");
    if (!release && !companion_wanted(companion, read_interests(options)))
        return;
    diagnostic_vector unsaid = {0};
    struct decoder decoder = {options,
                              context->arena,
                              context->recent,
                              &unsaid,
                              .object = {KIND_OTHER, .companion = (uint8_t)companion,
                                         .origin = decode_fill(context, &root), .created = CREATED_UNKNOWN},
                              .root = &root};
    identify(&decoder, kind);
    if (companion == COMPANION_INGRESS && options->ingress) {
        decoder.diagnostics = &context->harvest->diagnostics;
        dialect_check_repeats(&decoder, parsed->repeats, parsed->repeat_count);
    }
    if (companion == COMPANION_INGRESS && options->ingress && parsed->unrendered.line)
        decode_fail(context, (struct syntax_fault){parsed->unrendered, TEMPLATE_MESSAGE, .fix = TEMPLATE_FIX});
    else if (companion == COMPANION_SERVICE &&
             (parsed->unrendered.line || repeats_lose_value(parsed->repeats, parsed->repeat_count)))
        companion_add_unreadable(context, root.mark);
    else if (companion_wanted(companion, read_interests(options)))
        add(context, decoder, decoders[companion]);
    add_byproducts(context, decoder, companion);
    free(unsaid.items);
}

void companion_add_unreadable(const struct decode_context *context, struct mark mark)
{
    struct chart *chart = ARENA_NEW(context->arena, struct chart, 1);
    *chart = (struct chart){{KIND_OTHER, .companion = COMPANION_CHART, .id = "", .namespace = "", .name = "",
                             .origin = context->origin, .mark = mark},
                            true};
    VECTOR_PUSH(&context->harvest->objects, &chart->object);
}

void companions_separate(struct harvest *harvest, struct arena *arena)
{
    size_t kept = 0;
    for (size_t i = 0; i < harvest->objects.count; i++) {
        if (harvest->objects.items[i]->companion)
            ARENA_PUSH(arena, &harvest->companions, harvest->objects.items[i]);
        else
            harvest->objects.items[kept++] = harvest->objects.items[i];
    }
    harvest->objects.count = kept;
}
