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
    VECTOR_PUSH(&context->loaded->objects, object);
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
    object->namespace_assumed &= !object->origin->source_map || !decoder->options->namespace_given;
    object->id = arena_format(decoder->arena, "%s/%s/%s", kind, object->namespace, object->name);
    object->mark = node_key_mark(metadata ? metadata : decoder->root, "name");
    object->annotations = decoder_pairs(decoder, node_get(metadata, "annotations"), is_ignore);
}

/* A chart or a workload may also be a proxy, publish DNS records, or hold what is only sketched. */
static void add_byproducts(const struct decode_context *context, struct decoder decoder, enum aux_kind aux_kind)
{
    enum { IN_REPOSITORY = 1 << 0, WITH_INGRESSES = 1 << 1, COMPARING = 1 << 2 };
    static const struct {
        enum aux_kind of;
        unsigned when;
        struct object *(*decode)(struct decoder *);
    } byproducts[] = {
        {AUX_CHART, IN_REPOSITORY, traefik_chart_decode},
        {AUX_CHART, IN_REPOSITORY | WITH_INGRESSES, nginx_chart_decode},
        {AUX_CHART, COMPARING, route_hint_decode},
        {AUX_CHART, WITH_INGRESSES, ingress_route_hint_decode},
        {AUX_CHART, 0, external_dns_decode},
        {AUX_WORKLOAD, WITH_INGRESSES, nginx_workload_decode},
        {AUX_WORKLOAD, 0, external_dns_decode},
    };
    unsigned now = (context->origin->source_map ? IN_REPOSITORY : 0U) |
                   (context->options->ingress ? WITH_INGRESSES : 0U) | (context->options->compare ? COMPARING : 0U);
    for (size_t i = 0; i < COUNT_OF(byproducts); i++)
        if (byproducts[i].of == aux_kind && !(byproducts[i].when & ~now))
            add(context, decoder, byproducts[i].decode);
}

void aux_decode(const struct decode_context *context, const struct parsed *parsed, const char *kind,
                const char *api_version)
{
    static struct object *(*const decoders[])(struct decoder *) = {
        [AUX_SERVICE] = service_decode,
        [AUX_CHART] = chart_decode,
        [AUX_POLICY] = policy_decode,
        [AUX_WORKLOAD] = traefik_workload_decode,
        [AUX_ENVOY_PROXY] = envoy_proxy_decode,
        [AUX_SECRET_SOURCE] = secret_source_decode,
        [AUX_ROUTE_HINT] = route_hint_decode,
        [AUX_INGRESS] = ingress_decode,
        [AUX_INGRESS_CLASS] = ingress_class_decode,
        [AUX_NGINX] = nginx_config_decode,
    };
    const struct read_options *options = context->options;
    struct node root = *parsed->node;
    enum aux_kind aux_kind =
        aux_kind_of(kind, api_version, node_at(&root, "spec.targetRefs") || node_at(&root, "spec.targetRef"));
    context->loaded->has_ingresses |= aux_kind == AUX_INGRESS;
    if (!aux_kind && options->ingress && text_compare(kind, "ConfigMap") == 0)
        aux_kind = AUX_NGINX;
    if (!aux_kind && options->compare && kind && api_version && !text_equal(kind, "CustomResourceDefinition"))
        aux_kind = AUX_ROUTE_HINT;
    bool release = aux_kind == AUX_CHART && context->origin->source_map;
    context->loaded->has_ingresses |=
        release && node_get(node_at(&root, "spec.values"), "ingress") && node_at(&root, "spec.ingressesKnown");
    if (!release && !aux_wanted(aux_kind, read_interests(options)))
        return;
    diagnostic_vector unsaid = {0};
    struct decoder decoder = {options,
                              context->arena,
                              context->recent,
                              &unsaid,
                              .object = {KIND_OTHER, .aux_kind = (uint8_t)aux_kind,
                                         .origin = decode_fill(context, &root), .created = CREATED_UNKNOWN},
                              .root = &root};
    identify(&decoder, kind);
    if (aux_kind == AUX_INGRESS && options->ingress) {
        decoder.diagnostics = &context->loaded->diagnostics;
        yaml_compat_check_repeats(&decoder, parsed->repeats, parsed->repeat_count);
    }
    if (aux_kind == AUX_INGRESS && options->ingress && parsed->unrendered.line)
        decode_fail(context, syntax_explain_template(parsed->unrendered));
    else if (aux_kind == AUX_SERVICE &&
             (parsed->unrendered.line || repeats_lose_value(parsed->repeats, parsed->repeat_count)))
        aux_add_unreadable(context, root.mark);
    else if (aux_wanted(aux_kind, read_interests(options)))
        add(context, decoder, decoders[aux_kind]);
    add_byproducts(context, decoder, aux_kind);
    free(unsaid.items);
}

void aux_add_unreadable(const struct decode_context *context, struct mark mark)
{
    struct chart *chart = ARENA_NEW(context->arena, struct chart, 1);
    *chart = (struct chart){{KIND_OTHER, .aux_kind = AUX_CHART, .id = "", .namespace = "", .name = "",
                             .origin = context->origin, .mark = mark},
                            true};
    VECTOR_PUSH(&context->loaded->objects, &chart->object);
}

void aux_objects_separate(struct load_result *loaded, struct arena *arena)
{
    size_t kept = 0;
    for (size_t i = 0; i < loaded->objects.count; i++) {
        if (loaded->objects.items[i]->aux_kind)
            ARENA_PUSH(arena, &loaded->aux_objects, loaded->objects.items[i]);
        else
            loaded->objects.items[kept++] = loaded->objects.items[i];
    }
    loaded->objects.count = kept;
}
