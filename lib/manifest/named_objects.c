#include "manifest/named_objects.h"

#include "base/text.h"
#include "manifest/other/service.h"

#include <strings.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyz0123456789-"

enum { NAME_LONGEST = 2 * 253 };

struct search {
    const struct map *by_name;
    const struct object *owner;
    bool modelled;
    struct arena *arena;
    named_object_vector *found;
};

/* Keys are NAMESPACE-NAME, as some annotations write it. An object without a namespace may be of a kind with none. */
void named_objects_index(struct map *by_name, const struct object *object, struct arena *arena)
{
    enum kind kind = object->contents->kind;
    if (kind != KIND_SERVICE && (!object->contents->fields.count || !object->contents->custom) &&
        kind != KIND_ENVOY_PROXY)
        return;
    object_list_add(by_name, ARENA_JOIN(arena, object->namespace, "-", object->name), object, arena);
    if (object->namespace_assumed)
        object_list_add(by_name, ARENA_JOIN(arena, "-", object->name), object, arena);
}

static const struct object_list *look_up(const struct search *search, const char *namespace, const char *name)
{
    struct arena earlier = *search->arena;
    const struct object_list *list = map_get(search->by_name, ARENA_JOIN(search->arena, namespace, "-", name));
    arena_rewind(search->arena, &earlier);
    return list;
}

static void add(const struct search *search, const char *id, uint16_t port)
{
    ARENA_PUSH(search->arena, search->found, (struct named_object){id, port, search->modelled});
}

/* Whether the text has the object's kind, in any case. The last letter is left out, for plurals such as "policies". */
static bool mentions_kind(const char *text, const struct object *object)
{
    size_t length = strcspn(object->id, "/.");
    for (length -= length && object->id[length - 1] == 'y'; *text; text++)
        if (!strncasecmp(text, object->id, length))
            return true;
    return false;
}

static bool has_kind(const struct object *object, const char *kind)
{
    return text_starts(object->id, kind) && ascii_among(object->id[strlen(kind)], "/.");
}

static void add_by_key(const struct search *search, const char *key, const char *namespace, const char *name,
                       uint16_t port)
{
    for (const struct object_list *list = look_up(search, namespace, name); list; list = list->next)
        if (text_equal(list->object->name, name) &&
            (mentions_kind(key, list->object) ||
             (list->object->contents->kind == KIND_SERVICE && (strstr(key, "backend") || strstr(key, "Backend")))))
            add(search, list->object->id, port);
}

static void add_by_kind(const struct search *search, const char *kind, const char *namespace, const char *name,
                        uint16_t port)
{
    const char *const scopes[] = {namespace, ""};
    for (size_t i = 0; i < COUNT_OF(scopes); i++)
        for (const struct object_list *list = look_up(search, scopes[i], name); list; list = list->next)
            if (has_kind(list->object, kind) && text_equal(list->object->name, name)) {
                add(search, list->object->id, port);
                return;
            }
    if (kind_find(kind) == KIND_OTHER)
        add(search, ARENA_JOIN(search->arena, kind, "/", namespace, "/", name), port);
}

/* NAME.NAMESPACE.svc with anything after it; in a URL, also NAME.NAMESPACE and NAME. */
static void add_by_address(const struct search *search, const char *text)
{
    const char *scheme_end = strstr(text, "://"), *host = scheme_end ? scheme_end + strlen("://") : text;
    size_t name = strspn(host, NAME_CHARACTERS);
    size_t namespace = host[name] == '.' ? strspn(host + name + 1, NAME_CHARACTERS) : 0;
    const char *rest = host + name + (namespace ? namespace + 1 : 0), *colon = rest + strcspn(rest, ":/");
    uint32_t port = 0;
    if (!name || !(text_starts(rest, ".svc") || (scheme_end && *rest != '.')))
        return;
    if (*colon == ':' && !bytes_number(colon + 1, strcspn(colon + 1, "/"), UINT16_MAX, &port))
        port = 0;
    add_by_key(search, "service",
               namespace ? arena_text(search->arena, host + name + 1, namespace) : search->owner->namespace,
               arena_text(search->arena, host, name), (uint16_t)port);
}

static void search_node(const struct search *search, const char *key, const struct node *node)
{
    if (node->type == NODE_STRING && node->count <= NAME_LONGEST) {
        add_by_key(search, key, search->owner->namespace, node->text, 0);
        add_by_address(search, node->text);
    }
    const char *name = node_get_nonempty(node, "name"), *kind = node_get_nonempty(node, "kind");
    const char *namespace = node_get_nonempty(node, "namespace");
    namespace = namespace ? namespace : search->owner->namespace;
    if (name && kind)
        add_by_kind(search, kind, namespace, name, port_of_node(node_get(node, "port")));
    else if (name)
        add_by_key(search, key, namespace, name, port_of_node(node_get(node, "port")));
    for (size_t i = 0; i < node_length(node); i++)
        search_node(search, key, &node->items[i]);
    for (size_t i = 0; i < node_pairs(node); i++)
        if (node_is_scalar(node_key(node, i)))
            search_node(search, node_key(node, i)->text, node_value(node, i));
}

/* A word is NAME, NAMESPACE/NAME or NAMESPACE-NAME. Its kind must be in the key, or the word is taken for prose. */
static void search_annotation(const struct search *search, const char *key, const char *text)
{
    while (*text) {
        size_t length = strspn(text, NAME_CHARACTERS "./");
        char *word = arena_text(search->arena, text, length), *slash = strchr(word, '/');
        if (slash)
            *slash = '-';
        const struct object_list *lists[] = {map_get(search->by_name, word),
                                             look_up(search, search->owner->namespace, word)};
        for (size_t i = 0; i < COUNT_OF(lists); i++)
            for (const struct object_list *list = lists[i]; list; list = list->next)
                if (mentions_kind(key, list->object) || (slash && list->object->contents->kind == KIND_CONFIG_MAP))
                    add(search, list->object->id, 0);
        text += length ? length : 1;
    }
}

/* The key without its domain and its punctuation, so that "backend-config" has the kind BackendConfig. */
static const char *annotation_word(struct arena *arena, const char *name)
{
    char *word = arena_string(arena, strchr(name, '/') ? strchr(name, '/') : name), *end = word;
    for (const char *next = word; *next; next++)
        if (ascii_alphanumeric(*next))
            *end++ = *next;
    *end = '\0';
    return word;
}

void named_objects_find(const struct map *by_name, const struct object *owner, const struct unmodelled_field *field,
                        struct arena *arena, named_object_vector *found)
{
    struct search search = {by_name, owner, field->only_references, arena, found};
    const char *dot = strrchr(field->name, '.');
    if (text_starts(field->name, "annotation ") && node_is_scalar(&field->value)) {
        search.modelled = false; /* what it names is found only where it is in the input */
        search_annotation(&search, annotation_word(arena, field->name), field->value.text);
        add_by_address(&search, field->value.text);
    } else if (owner->contents->kind != KIND_SERVICE || text_equal(field->name, "spec.externalName")) {
        search_node(&search, dot ? dot + 1 : field->name, &field->value);
    }
}
