#include "manifest/reference.h"

#include "base/text.h"

const struct field reference_fields[] = {REFERENCE_FIELDS, {0}};

struct reference reference_decode(struct decoder *decoder, const struct node *node, const char *group, const char *kind)
{
    const struct node *name = node_get(node, "name");
    return (struct reference){
        .group = decoder_text(decoder, node, "group", group),
        .kind = decoder_text(decoder, node, "kind", kind),
        .namespace = decoder_text(decoder, node, "namespace", decoder->object.namespace),
        .name = decoder_text(decoder, node, "name", ""),
        .mark = name ? name->mark : decoder->object.mark,
    };
}

bool reference_is(const struct reference *reference, enum kind kind)
{
    return text_equal(reference->kind, kind_name(kind)) && text_equal(reference->group, kind_group(kind));
}

bool reference_is_core(const struct reference *reference)
{
    return !*reference->group || text_equal(reference->group, "core");
}

const char *reference_id(struct arena *arena, const struct reference *reference)
{
    return ARENA_JOIN(arena, reference->kind, "/", reference->namespace, "/", reference->name);
}
