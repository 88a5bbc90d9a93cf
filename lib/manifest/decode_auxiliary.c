#include "manifest/decode_auxiliary.h"

#include "base/text.h"
#include "manifest/contents.h"
#include "manifest/decoder_table.h"
#include "manifest/other/service.h"
#include "manifest/stated_records.h"
#include "manifest/yaml_compat.h"
#include "repository/helm/release.h"

#include <stdlib.h>

static void add(const struct decode_context *context, struct decoder decoder, enum kind kind, decode_function *decode)
{
    decoder.object.kind = kind;
    size_t first = decoder.diagnostics->count;
    struct object *object = decode(&decoder);
    if (!object)
        return;
    *object = decoder.object;
    VECTOR_PUSH(&context->loaded->objects, object);
    /* Mistakes in it are left to other validators, but the records of its settings are kept. */
    for (size_t i = first; decoder.diagnostics != &context->loaded->diagnostics && i < decoder.diagnostics->count;
         i++) {
        const struct diagnostic *record = &decoder.diagnostics->items[i];
        if (!record->unknown)
            continue;
        record->unknown->object = object;
        VECTOR_PUSH(&context->loaded->diagnostics, *record);
    }
}

static bool is_ignore(const char *key)
{
    return text_equal(key, IGNORE_ANNOTATION);
}

static void identify(struct decoder *decoder, const char *kind)
{
    struct object *object = &decoder->object;
    const struct node *metadata = node_get(decoder->root, "metadata");
    object->name_generated = !node_get_nonempty(metadata, "name");
    decoder_identify(decoder, metadata, kind, decoder_text(decoder, metadata, "name", UNNAMED));
    object->mark = node_key_mark(metadata ? metadata : decoder->root, "name");
    object->annotations = decoder_pairs(decoder, node_get(metadata, "annotations"), is_ignore);
}

/* `name` is the kind as written. `release` may be NULL. */
static void decode(const struct decode_context *context, const struct parsed_object *parsed, enum kind kind,
                   const char *name, const struct release *release)
{
    const struct kind_decoder *row = &kind_decoders[kind];
    unsigned interests = read_interests(context->options) | INTEREST_ALWAYS;
    struct node root = *parsed->node;
    diagnostic_vector ignored = {0};
    struct decoder decoder = decoder_start(context, kind, &root, &ignored);
    struct release updated;
    if (kind == KIND_CHART || kind == KIND_HELM_RELEASE) {
        updated = release_updated(release, &root);
        decoder.release = &updated;
    }
    identify(&decoder, name);
    bool checked = kind == KIND_INGRESS && context->options->ingress;
    if (checked) {
        decoder.diagnostics = &context->loaded->diagnostics;
        yaml_compat_check_repeats(&decoder, parsed->repeats, parsed->repeat_count);
    }
    if (checked && parsed->unrendered.line)
        decode_fail(context, syntax_explain_template(parsed->unrendered));
    else if (kind == KIND_SERVICE &&
             (parsed->unrendered.line || repeats_lose_value(parsed->repeats, parsed->repeat_count)))
        aux_add_unreadable(context, root.mark);
    else if (row->decode)
        add(context, decoder, kind, row->decode);
    for (const struct derived_object *derived = row->derived; derived && derived->decode; derived++)
        if (derived->interests & interests)
            add(context, decoder, derived->kind, derived->decode);
    free(ignored.items);
}

void aux_decode(const struct decode_context *context, const struct parsed_object *parsed, const char *name,
                const char *api_version)
{
    if (!name || !api_version)
        return;
    enum kind kind = kind_identify(name, api_version);
    if (!kind_is_auxiliary(kind))
        kind = node_is_policy(parsed->node, api_version)      ? KIND_POLICY
               : text_equal(name, "CustomResourceDefinition") ? KIND_OTHER
                                                              : KIND_ROUTE_HINT;
    context->loaded->has_ingresses |= kind == KIND_INGRESS;
    if (kind_is_wanted(kind, read_interests(context->options)))
        decode(context, parsed, kind, name, NULL);
}

void aux_decode_release(const struct decode_context *context, const struct release *release, const struct node *root)
{
    context->loaded->has_ingresses |= release && release->ingresses_known && node_at(root, "spec.values.ingress");
    stated_record_add_release(context, release, root);
    decode(context, &(struct parsed_object){.node = root}, KIND_CHART, kind_name(KIND_CHART), release);
}

/* Another project's kind with the name of one that gwhost knows has its group in its id. */
void aux_add_contents(const struct decode_context *context, const struct node *node, const char *name,
                      const char *api_version)
{
    struct node root = *node;
    diagnostic_vector ignored = {0};
    enum kind kind = kind_identify(name, api_version);
    struct decoder decoder = decoder_start(context, kind, &root, &ignored);
    bool ambiguous = kind == KIND_OTHER && (kind_find(name) != KIND_OTHER || list_has("Service, Ingress", name));
    identify(&decoder, ambiguous
                           ? arena_format(context->arena, "%s.%.*s", name, (int)strcspn(api_version, "/"), api_version)
                           : name);
    bool has_name = node_nonempty_at(&root, "metadata.name") || node_nonempty_at(&root, "metadata.generateName");
    decoder.object.contents = contents_decode(&decoder, has_name && kind_may_be_named(name, api_version));
    decoder.object.kind = KIND_CONTENTS;
    VECTOR_PUSH(&context->loaded->objects, arena_duplicate(context->arena, &decoder.object, sizeof decoder.object));
    free(ignored.items);
}

void aux_add_unreadable(const struct decode_context *context, struct mark mark)
{
    struct chart *chart =
        ARENA_MAKE(context->arena, struct chart,
                   {KIND_CHART, .id = "", .namespace = "", .name = "", .origin = context->origin, .mark = mark}, true);
    VECTOR_PUSH(&context->loaded->objects, &chart->object);
}

void aux_objects_separate(struct load_result *loaded, struct arena *arena)
{
    size_t kept = 0;
    for (size_t i = 0; i < loaded->objects.count; i++) {
        if (!kind_is_primary(loaded->objects.items[i]->kind))
            ARENA_PUSH(arena, &loaded->aux_objects, loaded->objects.items[i]);
        else
            loaded->objects.items[kept++] = loaded->objects.items[i];
    }
    loaded->objects.count = kept;
}
