#include "manifest/gateway/reference_grant.h"

#include "base/text.h"

static const struct field from_fields[] = {
    {"group", SHAPE_TEXT, .required = true, .pattern = PATTERN_GROUP},
    {"kind", SHAPE_TEXT, .required = true, .pattern = PATTERN_KIND},
    {"namespace", SHAPE_TEXT, .required = true, .pattern = PATTERN_NAMESPACE},
    {0},
};

static const struct field to_fields[] = {
    {"group", SHAPE_TEXT, .required = true, .pattern = PATTERN_GROUP},
    {"kind", SHAPE_TEXT, .required = true, .pattern = PATTERN_KIND},
    {"name", SHAPE_TEXT, .pattern = PATTERN_OBJECT_NAME},
    {0},
};

static const struct field grant_fields[] = {
    {"from", SHAPE_RECORD, .required = true, .list = true, .nonempty = true, .max_items = 16, .fields = from_fields},
    {"to", SHAPE_RECORD, .required = true, .list = true, .nonempty = true, .max_items = 16, .narrows = true,
     .fields = to_fields},
    {0},
};

static const struct grant_entry *decode_entries(struct decoder *decoder, const struct node *list, const char *scope,
                                                size_t *count)
{
    *count = node_length(list);
    struct grant_entry *entries = ARENA_NEW(decoder->arena, struct grant_entry, *count);
    for (size_t i = 0; i < *count; i++) {
        const struct node *entry = &list->items[i];
        entries[i] =
            (struct grant_entry){decoder_text(decoder, entry, "group", ""), decoder_text(decoder, entry, "kind", ""),
                                 decoder_text(decoder, entry, scope, NULL)};
    }
    return entries;
}

struct object *reference_grant_decode(struct decoder *decoder)
{
    const struct node *spec = schema_check_spec(decoder, SHAPE_RECORD, grant_fields);
    if (!spec)
        return NULL;
    struct reference_grant *grant = ARENA_NEW(decoder->arena, struct reference_grant, 1);
    grant->from = decode_entries(decoder, node_get(spec, "from"), "namespace", &grant->from_count);
    grant->to = decode_entries(decoder, node_get(spec, "to"), "name", &grant->to_count);
    return &grant->object;
}

static bool any_entry(const struct grant_entry *entries, size_t count, const char *group, const char *kind,
                      const char *scope)
{
    for (size_t i = 0; i < count; i++)
        if ((!entries[i].scope || text_equal(entries[i].scope, scope)) && text_equal(entries[i].kind, kind) &&
            text_equal(entries[i].group, group))
            return true;
    return false;
}

bool reference_grant_admits(const struct reference_grant *grant, const struct object *owner,
                            const struct reference *target)
{
    return any_entry(grant->from, grant->from_count, kind_group(owner->kind), kind_name(owner->kind),
                     owner->namespace) &&
           any_entry(grant->to, grant->to_count, target->group, target->kind, target->name);
}
