#include "manifest/unevaluated_settings.h"

#include "base/text.h"
#include "yaml/canonical.h"
#include "yaml/node_edit.h"

/* A copy as text, because the nodes of a document are dropped once it is decoded. */
static struct node copy_value(struct arena *arena, const struct flag *flag)
{
    struct buffer text = {0};
    node_add_canonical(&text, flag->source);
    buffer_format(&text, "%s=%s", flag->name, flag->value ? flag->value : "");
    return node_string(buffer_finish(&text, arena), flag->mark);
}

static enum field_class flag_class(const struct field_table *table, const struct flag *flag)
{
    const char *value = flag->value ? flag->value : flag->source && node_pairs(flag->source) ? "" : "true";
    enum field_class class = field_classify(table, flag->name, value);
    return class == FIELD_UNEVALUATED && flag->value && !*flag->value ? FIELD_HARMLESS : class;
}

unevaluated_flag_vector flags_find_unevaluated(struct arena *arena, const flag_vector *flags,
                                               const struct field_table *table)
{
    struct same_name {
        VECTOR(struct node) values;
        size_t index;
    };
    unevaluated_flag_vector found = {0};
    struct map by_name = {0};
    for (size_t i = 0; i < flags->count; i++) {
        const struct flag *flag = &flags->items[i];
        enum field_class class = flag_class(table, flag);
        if (class >= FIELD_HARMLESS)
            continue;
        struct same_name *same = MAP_GET_OR_ADD(&by_name, flag->name, arena, struct same_name);
        if (!same->values.count || !found.items) {
            same->index = found.count;
            ARENA_PUSH(arena, &found, (struct unevaluated_flag){*flag, class == FIELD_UNEVALUATED});
        }
        ARENA_PUSH(arena, &same->values, copy_value(arena, flag));
        found.items[same->index].values =
            (struct node){NODE_SEQUENCE, .count = (uint32_t)same->values.count, .items = same->values.items};
    }
    map_free(&by_name);
    return found;
}

struct field_search {
    struct arena *arena;
    const struct field_table *table;
    unevaluated_flag_vector found;
};

static void add_field(void *context, const char *path, const struct node *key)
{
    struct field_search *search = context;
    const char *name = arena_string(search->arena, path);
    struct flag flag = {name, NULL, name, key->mark, key + 1};
    ARENA_PUSH(search->arena, &search->found,
               (struct unevaluated_flag){flag, field_classify(search->table, path, NULL) != FIELD_UNLISTED,
                                         copy_value(search->arena, &flag)});
}

unevaluated_flag_vector fields_find_unevaluated(struct arena *arena, const struct node *node,
                                                const struct field_table *table)
{
    struct field_search search = {arena, table};
    fields_visit_unevaluated(table, node, add_field, &search);
    return search.found;
}

void decoder_report_setting(struct decoder *decoder, const struct unevaluated_flag *flag,
                            struct unknown_setting setting, const char *program, const char *effect)
{
    struct arena *arena = decoder->arena;
    const struct object *object = &decoder->object;
    if (setting.requests_only && !decoder->options->rules)
        return;
    const struct node inputs[] = {node_string(object->id, object->mark), flag->values};
    struct unknown_setting *record = arena_duplicate(arena, &setting, sizeof setting);
    record->unknown.cause = UNKNOWN_FIELD;
    record->unknown.namespace = object->namespace;
    record->unknown.inputs = ARENA_MAKE(arena, struct node, NODE_SEQUENCE, .count = COUNT_OF(inputs),
                                        .items = arena_duplicate(arena, inputs, sizeof inputs));
    const char *owner =
        decoder->release && object->origin->from_chart ? ARENA_JOIN(arena, "release ", object_key(object)) : object->id;
    diagnostic_add(decoder->diagnostics, arena,
                   (struct diagnostic){RULE_NOT_RENDERED, .position = object_position(object, flag->flag.mark),
                                       .unknown = &record->unknown,
                                       .key = ARENA_JOIN(arena, "setting ", object->id, " ", flag->flag.name)},
                   "%.100s of %s is not evaluated\nin %s, it may change %s", flag->flag.written, program, owner,
                   effect);
}
