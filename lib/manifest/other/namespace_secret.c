#include "manifest/other/namespace_secret.h"

#include "manifest/schema.h"

struct object *namespace_decode(struct decoder *decoder)
{
    const struct node *metadata = node_get(decoder->root, "metadata");
    schema_check_metadata(decoder);
    if (!decoder->object.fault)
        schema_check_field(decoder, metadata, &(struct field){"labels", .shape = SHAPE_LABELS});
    if (decoder->object.fault)
        return NULL;
    struct namespace_object *object = ARENA_NEW(decoder->arena, struct namespace_object, 1);
    object->labels = decoder_pairs(decoder, node_get(metadata, "labels"), NULL);
    return &object->object;
}

struct object *secret_decode(struct decoder *decoder)
{
    schema_check_metadata(decoder);
    struct secret *secret = ARENA_NEW(decoder->arena, struct secret, 1);
    /* The API server lets stringData overwrite data. */
    const struct node *holder = node_get(decoder->root, "stringData");
    secret->encoded = !node_get(holder, "tls.crt");
    if (secret->encoded)
        holder = node_get(decoder->root, "data");
    secret->certificate = decoder_text(decoder, holder, "tls.crt", NULL);
    secret->certificate_mark = holder ? node_key_mark(holder, "tls.crt") : decoder->object.mark;
    secret->encrypted = node_get(decoder->root, "sops") != NULL;
    return &secret->object;
}

struct object *secret_source_decode(struct decoder *decoder)
{
    struct object *object = &decoder->object;
    const char *target = node_get_nonempty(node_at(decoder->root, "spec.target"), "name");
    object->id = arena_format(decoder->arena, "Secret/%s/%s", object->namespace, target ? target : object->name);
    return ARENA_NEW(decoder->arena, struct object, 1);
}
