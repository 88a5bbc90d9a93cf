#include "manifest/decode_object.h"

#include "base/text.h"
#include "manifest/contents.h"
#include "manifest/decode_auxiliary.h"
#include "manifest/decoder_table.h"
#include "manifest/gateway/crd_checks.h"
#include "manifest/gateway/route.h"
#include "manifest/other/namespace_secret.h"
#include "manifest/render_yaml.h"
#include "manifest/stated_records.h"
#include "manifest/yaml_compat.h"
#include "yaml/canonical.h"
#include "yaml/limits.h"

#include <stdlib.h>

/* Reports that objects are lost, without knowing which. */
static void report_loss(const struct decode_context *context, struct diagnostic diagnostic)
{
    diagnostic.position.origin = context->origin;
    diagnostic.severity = LEVEL_ERROR;
    VECTOR_PUSH(&context->loaded->diagnostics, diagnostic);
    context->loaded->incomplete = true;
}

void decode_fail(const struct decode_context *context, struct parse_error fault)
{
    struct diagnostic fields = {fault.limit ? RULE_NONE : RULE_SYNTAX, .level = LEVEL_ERROR,
                                .position.mark = fault.mark, .fix = fault.fix};
    report_loss(context, diagnostic_format(context->arena, fields, "%s", fault.message));
}

static bool kind_is_read(const struct read_options *options, const char *kind)
{
    return kind_matters(kind, false) || (options->ingress && text_equal(kind, "Ingress"));
}

bool decode_joined(const struct decode_context *context, const struct parsed_object *parsed)
{
    const struct repeat *first = repeats_find_joined_objects(parsed->repeats, parsed->repeat_count);
    if (!first)
        return false;
    const char *kind = node_get_text(parsed->node, "kind");
    bool matters = kind && kind_is_read(context->options, kind);
    for (const struct repeat *repeat = first; repeat < parsed->repeats + parsed->repeat_count; repeat++)
        if (repeat->top_level && repeat->value.type == NODE_STRING)
            matters |= node_is(&repeat->key, "kind")
                           ? kind_is_read(context->options, repeat->value.text)
                           : node_is(&repeat->key, "apiVersion") && group_is_gateway_api(repeat->value.text);
    if (!matters)
        return true;
    struct diagnostic fields = {RULE_DUPLICATE_KEY,
                                .level = LEVEL_WARNING,
                                .position.mark = first->key.mark,
                                .outcome = "all of them are left out",
                                .fix = parsed->item ? "start the second item with \"- \""
                                                    : "put a line with --- before the second object",
                                .related = {context->origin, first->first},
                                .related_message = "first written here"};
    report_loss(context,
                diagnostic_format(context->arena, fields,
                                  "the top-level key \"%s\" is repeated\ntwo objects are joined without \"---\"",
                                  first->key.text));
    return true;
}

static bool annotation_wanted(const char *key)
{
    return text_starts(key, "gwhost/") || text_starts(key, "external-dns.") || text_starts(key, "cert-manager.io/") ||
           text_starts(key, "acme.cert-manager.io/http01-parentref") || text_starts(key, "networking.gke.io/") ||
           text_equal(key, REPLICATOR_KEY) || text_equal(key, REFLECTOR_KEY);
}

static void decode_metadata(struct decoder *decoder)
{
    struct object *object = &decoder->object;
    const struct node *metadata = node_get(decoder->root, "metadata");
    object->name_generated = !node_get(metadata, "name");
    const char *key = object->name_generated ? "generateName" : "name";
    const char *name = node_get_text(metadata, key);
    object->mark = name ? node_key_mark(metadata, key) : node_key_mark(decoder->root, "metadata");
    object->name_generated |= object->origin->inferred;
    decoder_identify(decoder, metadata, kind_name(object->kind), name && *name ? name : UNNAMED);
    object->annotations = decoder_pairs(decoder, node_get(metadata, "annotations"), annotation_wanted);
    if (name ? !*name : !node_get(metadata, key))
        decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, object->mark, "add a name"),
                       "metadata.name is required");
    decoder_created(decoder, metadata);
}

static void check_type(struct decoder *decoder, const char *kind, const char *api_version, enum membership membership)
{
    enum kind meant = decoder->object.kind;
    struct diagnostic diagnostic = invalid_field(EFFECT_LEAVE_OUT, node_key_mark(decoder->root, "apiVersion"), NULL);
    const char *group = kind_group(meant);
    if (!text_equal(kind, kind_name(meant))) {
        diagnostic.position.mark = node_key_mark(decoder->root, "kind");
        diagnostic.fix = arena_format(decoder->arena, "did you mean %s?", kind_name(meant));
        decoder_report(decoder, diagnostic, "Gateway API has no kind \"%s\"", kind);
    } else if (membership == GROUP_MISSPELLED) {
        diagnostic.fix = arena_format(decoder->arena, "write apiVersion: %s%s%s", group, *group ? "/" : "",
                                      meant == KIND_X_LISTENER_SET ? "v1alpha1" : "v1");
        if (api_version)
            decoder_report(decoder, diagnostic, "the apiVersion \"%s\" has no kind %s", api_version, kind);
        else
            decoder_report(decoder, diagnostic, "apiVersion is required");
    } else if (decoder->options->for_lint && kind_has(meant, TRAIT_GATEWAY_API)) {
        api_version_check(decoder, api_version);
    }
}

/* A Secret whose data alone is templated is a Secret of unknown contents. */
static bool template_is_harmless(enum kind kind, const struct node *root)
{
    const struct node *metadata = node_get(root, "metadata");
    return kind == KIND_SECRET && node_get_text(metadata, "name") &&
           (!node_get(metadata, "namespace") || node_get_text(metadata, "namespace"));
}

struct decoder decoder_start(const struct decode_context *context, enum kind kind, struct node *root,
                             diagnostic_vector *diagnostics)
{
    struct decoder decoder = {context->options,
                              context->arena,
                              context->recent,
                              diagnostics,
                              .object = {kind, .origin = context->origin, .created = CREATED_UNKNOWN},
                              .root = root};
    if (context->origin->has_variable && context->options->variables) {
        struct origin origin = *context->origin;
        struct variables variables = *context->options->variables;
        variables.incomplete = origin.source_map != NULL; /* Flux has applied the defaults that can be trusted */
        variables_fill(&variables, context->arena, root, &origin.uses);
        if (origin.uses != context->origin->uses)
            decoder.object.origin = arena_duplicate(context->arena, &origin, sizeof origin);
    }
    return decoder;
}

/* Gives the object an origin of its own, which may then be changed. */
static struct origin *own_origin(struct decoder *decoder)
{
    struct origin *origin = arena_duplicate(decoder->arena, decoder->object.origin, sizeof *origin);
    decoder->object.origin = origin;
    return origin;
}

/*
 * For an object that is only partly decoded, so that gwhost-diff sees every change. A Gateway's address routes no
 * request.
 */
static void keep_canonical(struct decoder *decoder)
{
    const struct object *object = &decoder->object;
    struct origin *origin = own_origin(decoder);
    struct buffer text = {0};
    buffer_add(&text, origin->canonical ? origin->canonical : "");
    node_add_canonical(&text,
                       node_at(decoder->root, object->kind == KIND_NAMESPACE                       ? "metadata.labels"
                                              : kind_has_listeners(object->kind) && !object->fault ? "spec.listeners"
                                                                                                   : "spec"));
    origin->canonical = buffer_finish(&text, decoder->arena);
}

/* Only its name is needed, so other mistakes in it are not reported. */
static void report_retired(const struct decode_context *context, enum kind kind, const struct node *root)
{
    diagnostic_vector ignored = {0};
    struct decoder decoder = {
        context->options, context->arena, context->recent, &ignored, .object = {kind, .origin = context->origin},
        .root = root};
    decode_metadata(&decoder);
    free(ignored.items);
    VECTOR_PUSH(&context->loaded->diagnostics, api_version_retired(&decoder));
}

/* Aliases share nodes, but not the decoded objects. The pool reports this limit; a repository has its own budget. */
static bool aliases_fit(const struct decode_context *context, const struct parsed_object *parsed)
{
    if (parsed->alias_nodes <= ALIASED_FREE || context->origin->source_map)
        return true;
    context->loaded->aliased += parsed->alias_nodes - ALIASED_FREE;
    if (parsed->alias_nodes > context->loaded->most_aliased.nodes)
        context->loaded->most_aliased = (struct alias_use){parsed->alias_nodes, {context->origin, parsed->start}};
    return context->loaded->aliased <= ALIASED_MAX;
}

void decode_object(const struct decode_context *context, const struct parsed_object *parsed, const char *kind,
                   const char *api_version)
{
    enum kind known = kind ? kind_find(kind) : KIND_OTHER;
    if (known == KIND_OTHER && api_version && group_is_gateway_api(api_version)) {
        if (kind)
            known = kind_guess(kind);
        else if (parsed->unrendered.line)
            decode_fail(context, syntax_explain_template(parsed->unrendered));
        else
            report_loss(context, (struct diagnostic){RULE_INVALID_FIELD, .level = LEVEL_WARNING,
                                                     .position.mark = parsed->node->mark,
                                                     .message = "this Gateway API object has no kind",
                                                     .outcome = "it is left out", .fix = "add kind"});
    }
    enum membership membership = known == KIND_OTHER ? GROUP_FOREIGN : kind_membership(known, api_version);
    if (membership == GROUP_FOREIGN && kind && api_version)
        stated_record_add_object(context, parsed->node, kind, api_version);
    if (membership == GROUP_FOREIGN)
        aux_decode(context, parsed, kind, api_version);
    if (membership == GROUP_FOREIGN && context->options->compare && kind && api_version && aliases_fit(context, parsed))
        aux_add_contents(context, parsed->node, kind, api_version);
    if (membership == GROUP_RETIRED)
        report_retired(context, known, parsed->node);
    if (membership == GROUP_FOREIGN || membership == GROUP_RETIRED || !kind || !aliases_fit(context, parsed))
        return;
    if (parsed->unrendered.line && !template_is_harmless(known, parsed->node)) {
        decode_fail(context, syntax_explain_template(parsed->unrendered));
        return;
    }

    const char *slash = api_version ? strchr(api_version, '/') : NULL;
    struct node root = *parsed->node;
    struct decoder decoder = decoder_start(context, known, &root, &context->loaded->diagnostics);
    decoder.version = slash ? slash + 1 : "";
    if (context->options->render)
        own_origin(&decoder)->rendered = render_object(context->arena, known, &root);
    decode_metadata(&decoder);
    check_type(&decoder, kind, api_version, membership);
    yaml_compat_check_repeats(&decoder, parsed->repeats, parsed->repeat_count);
    struct object *object = decoder.object.fault ? NULL : kind_decoders[known].decode(&decoder);
    if (!decoder.object.fault)
        yaml_compat_check_metadata(&decoder);
    if (decoder.object.fault && kind_is_route(known) && !parsed->repeat_count)
        decoder.object.parents = route_recover_parents(&decoder);
    if (context->options->compare && (decoder.object.fault || decoder.object.has_variable) && known != KIND_SECRET)
        keep_canonical(&decoder);
    if (context->options->compare)
        decoder.object.contents = contents_decode(&decoder, false);
    if (!object)
        object = ARENA_NEW(context->arena, struct object, 1);
    *object = decoder.object;
    VECTOR_PUSH(&context->loaded->objects, object);
}
