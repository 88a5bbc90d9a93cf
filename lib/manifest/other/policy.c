#include "manifest/other/policy.h"

static bool decode_target(struct decoder *decoder, const struct node *node, struct policy_target *target)
{
    const char *name = node_get_text(node, "kind"), *group = node_get_text(node, "group");
    enum kind kind = !name ? KIND_OTHER : kind_find(name) != KIND_OTHER || !group ? kind_find(name) : kind_guess(name);
    if ((!kind_has_listeners(kind) && !kind_is_route(kind)) || !node_get_nonempty(node, "name") ||
        (group && !group_is_gateway_api(group)))
        return false;
    target->reference = reference_decode(decoder, node, kind_group(kind), kind_name(kind));
    target->section = decoder_word(decoder, node, "sectionName", NULL);
    target->section_mark = node_key_mark(node, "sectionName");
    return true;
}

struct object *policy_decode(struct decoder *decoder)
{
    const struct node *spec = node_get(decoder->root, "spec"), *list = node_get(spec, "targetRefs");
    const struct node *one = node_get(spec, "targetRef");
    struct policy_target *targets = ARENA_NEW(decoder->arena, struct policy_target, node_length(list) + 1);
    size_t count = one && decode_target(decoder, one, targets);
    for (size_t i = 0; i < node_length(list); i++)
        count += decode_target(decoder, &list->items[i], &targets[count]);
    bool keeps_slashes = node_true(node_at(spec, "path.disableMergeSlashes"));
    if (!count && !keeps_slashes)
        return NULL;
    struct policy *policy = ARENA_MAKE(decoder->arena, struct policy, .targets = targets, count, keeps_slashes);
    return &policy->object;
}
