#include "ingress/controller.h"

#include "base/buffer.h"
#include "base/text.h"
#include "manifest/inputs_clusters.h"

#define CLASSLESS "(default)" /* in stored fingerprints, as is "IngressClass/NAME" */

const char *const ingress_dialect_names[] = {"auto", "spec", "nginx", NULL};

struct context {
    const struct topology *topology;
    const struct ingress_options *options;
    struct arena *arena;
    diagnostic_vector *diagnostics;
};

ingress_vector ingresses_of(const struct topology *topology, struct arena *arena)
{
    const object_vector *all = &topology->aux_objects.ingresses;
    ingress_vector kept = {0};
    struct map last = {0};
    for (size_t i = 0; i < all->count; i++)
        *map_slot(&last, all->items[i]->id) = &all->items[i];
    for (size_t i = 0; i < all->count; i++)
        if (map_get(&last, all->items[i]->id) == &all->items[i] || all->items[i]->name_generated)
            ARENA_PUSH(arena, &kept, (const struct ingress *)all->items[i]);
    map_free(&last);
    return kept;
}

static const struct nginx_settings *settings_at(const struct topology *topology, size_t index)
{
    return (const struct nginx_settings *)topology->aux_objects.nginxes.items[index];
}

/* The class of Ingresses that name none: the default class, else the only one in use. */
static const char *default_class(const struct topology *topology, const ingress_vector *ingresses)
{
    const object_vector *classes = &topology->aux_objects.ingress_classes;
    const char *only = NULL;
    for (size_t i = 0; i < classes->count; i++)
        if (((const struct ingress_class *)classes->items[i])->is_default)
            return classes->items[i]->name;
    for (size_t i = 0; i < topology->aux_objects.nginxes.count; i++)
        if (settings_at(topology, i)->classless)
            return settings_at(topology, i)->class_name;
    for (size_t i = 0; i < ingresses->count; i++) {
        const char *own = ingresses->items[i]->class_name;
        if (own && only && !text_equal(own, only))
            return CLASSLESS;
        only = own ? own : only;
    }
    return only ? only : CLASSLESS;
}

void ingress_classes_list(const struct topology *topology, struct arena *arena, string_vector *classes)
{
    ingress_vector all = ingresses_of(topology, arena);
    const char *fallback = default_class(topology, &all);
    for (size_t i = 0; i < all.count; i++)
        ARENA_PUSH(arena, classes, all.items[i]->class_name ? all.items[i]->class_name : fallback);
}

static void find_settings(const struct context *context, struct ingress_controller *controller, const char *name)
{
    const struct topology *topology = context->topology;
    const struct nginx_settings *map = NULL;
    for (size_t i = 0; i < topology->aux_objects.nginxes.count; i++)
        if (text_compare(settings_at(topology, i)->class_name, name) == 0)
            controller->flags = settings_at(topology, i);
    for (size_t i = 0; i < topology->aux_objects.nginxes.count; i++) {
        const struct nginx_settings *own = settings_at(topology, i);
        if (own->class_name ||
            (controller->flags && text_compare(controller->flags->config_map, own->object.name) != 0))
            continue;
        if (map && !text_equal(map->object.id, own->object.id) && (map->config.count || own->config.count))
            controller->uncertainty =
                arena_format(context->arena, "it is not known whether %s or %s has the settings of %s", map->object.id,
                             own->object.id, controller->id);
        map = own;
    }
    controller->config = map ? map->config : controller->flags ? controller->flags->config : controller->config;
    for (const struct pair *pair = controller->config.items;
         pair && pair < controller->config.items + controller->config.count; pair++) {
        bool unmodelled = text_equal(pair->key, "use-port-in-redirects") && nginx_parse_bool(pair->value, false);
        if (*pair->value && (unmodelled || list_has("http-snippet, server-snippet, location-snippet", pair->key)))
            controller->uncertainty =
                arena_format(context->arena, "the setting %s of %s is not modelled", pair->key, controller->id);
    }
}

static struct filter_set filters_of(struct pairs config, struct arena *arena)
{
    struct buffer types = {0}, text = {0};
    struct pair *pairs = pairs_sorted(arena, config);
    for (const struct pair *pair = pairs; pair < pairs + config.count; pair++) {
        if (!*pair->value || !nginx_parse_bool(pair->value, true) ||
            !(nginx_setting_guards(pair->key) || nginx_setting_filters(pair->key)))
            continue;
        if (nginx_setting_filters(pair->key))
            buffer_join(&types, ", ", pair->key);
        buffer_format(&text, "%s=%zu:%s", pair->key, strlen(pair->value), pair->value);
    }
    return (struct filter_set){types.length ? buffer_finish(&types, arena) : NULL,
                               text.length ? buffer_finish(&text, arena) : NULL};
}

/* Other projects are called nginx too: F5's names itself nginx.org. */
static bool is_nginx(const struct context *context, const struct ingress_controller *controller, const char *name)
{
    const object_vector *classes = &context->topology->aux_objects.ingress_classes;
    bool suggested = controller->flags || text_equal(name, "nginx");
    if (context->options->dialect != INGRESS_AUTO)
        return context->options->dialect == INGRESS_NGINX;
    for (size_t i = classes->count; i--;) {
        const char *controller_name = ((const struct ingress_class *)classes->items[i])->controller;
        if (text_equal(classes->items[i]->name, name))
            return controller->flags || (text_starts(controller_name, "k8s.io/") && strstr(controller_name, "nginx"));
    }
    for (size_t i = 0; i < controller->ingresses.count; i++)
        suggested |= controller->ingresses.items[i]->nginx.values != NULL;
    return suggested;
}

/* Of equally old ones, ingress-nginx takes the greater name first (store/store.go). */
static int nginx_order(const void *left, const void *right)
{
    const struct object *a = *(const struct object *const *)left, *b = *(const struct object *const *)right;
    int order = a->created != b->created ? COMPARE(a->created, b->created) : COMPARE(a->added, b->added);
    return order ? order : strcmp(b->id, a->id);
}

static int age_order(const void *left, const void *right)
{
    return object_compare_age(*(const struct object *const *)left, *(const struct object *const *)right);
}

static void finish_controller(const struct context *context, struct ingress_controller *controller, const char *name)
{
    find_settings(context, controller, name);
    controller->nginx = is_nginx(context, controller, name);
    if (!controller->nginx)
        *controller =
            (struct ingress_controller){controller->id, controller->topology, .ingresses = controller->ingresses};
    controller->filters = filters_of(controller->config, context->arena);
    controller->seen = controller->flags != NULL;
    for (size_t i = 0; i < controller->topology->aux_objects.ingress_classes.count; i++)
        controller->seen |= text_equal(controller->topology->aux_objects.ingress_classes.items[i]->name, name);
    array_sort(controller->ingresses.items, controller->ingresses.count, sizeof(const struct ingress *),
               controller->nginx ? nginx_order : age_order);
    const struct ingress *classless = NULL;
    for (size_t i = 0; !classless && i < controller->ingresses.count; i++)
        classless = controller->ingresses.items[i]->class_name ? NULL : controller->ingresses.items[i];
    if (classless && controller->nginx && !(controller->flags && controller->flags->classless))
        diagnostic_add(context->diagnostics, context->arena,
                       (struct diagnostic){.level = LEVEL_NOTE,
                                           .position = object_position(&classless->object, classless->object.mark)},
                       "%s has no class, so %s is assumed\ningress-nginx ignores it unless that class "
                       "is the default, "
                       "or it runs with --watch-ingress-without-class",
                       classless->object.id, controller->id);
}

static int ingress_controller_order(const void *left, const void *right)
{
    return strcmp(((const struct ingress_controller *)left)->id, ((const struct ingress_controller *)right)->id);
}

ingress_controller_vector ingress_controllers_find(const struct topology *topology,
                                                   const struct ingress_options *options, struct arena *arena,
                                                   diagnostic_vector *diagnostics)
{
    const struct context context = {topology, options, arena, diagnostics};
    ingress_vector all = ingresses_of(topology, arena);
    const char *fallback = default_class(topology, &all);
    ingress_controller_vector controllers = {0};
    struct map indexes = {0};
    for (size_t i = 0; i < all.count; i++) {
        const char *name = all.items[i]->class_name ? all.items[i]->class_name : fallback;
        if (options->classes.count && !strings_find(&options->classes, name, false))
            continue;
        void **index = map_slot(&indexes, name);
        if (!*index || !controllers.items) {
            *index = arena_duplicate(arena, &controllers.count, sizeof controllers.count);
            ARENA_PUSH(arena, &controllers,
                       (struct ingress_controller){arena_format(arena, "IngressClass/%s", name), .topology = topology});
        }
        ARENA_PUSH(arena, &controllers.items[*(const size_t *)*index].ingresses, all.items[i]);
    }
    map_free(&indexes);
    for (size_t i = 0; i < controllers.count; i++)
        finish_controller(&context, &controllers.items[i], strchr(controllers.items[i].id, '/') + 1);
    VECTOR_SORT(&controllers, ingress_controller_order);
    return controllers;
}

const char *controller_setting(const struct ingress_controller *controller, const char *key)
{
    const struct pair *pair = pairs_find(controller->config, key);
    return pair && *pair->value ? pair->value : NULL;
}

const struct nginx_annotations *ingress_annotations(const struct ingress_controller *controller,
                                                    const struct ingress *ingress)
{
    static const struct nginx_annotations none;
    return controller->nginx && ingress ? &ingress->nginx : &none;
}
