#include "cli/manifest_args.h"

#include "base/did_you_mean.h"
#include "base/path.h"
#include "base/text.h"
#include "ingress/ingress.h"

#include <stdlib.h>
#include <unistd.h>

/* One thread splits the input into documents, and cannot feed many more than 8 others. */
enum { DEFAULT_JOBS_MAX = 8, JOBS_MAX = 256 };

static const char *const status_modes[] = {"auto", "ignore", "require", NULL};

#define FIELD(name) offsetof(struct manifest_args, name)

const struct option manifest_options[] = {
    {"filename", 'f', OPTION_LIST, FIELD(files), "PATH", "a file, a directory or - to read; repeatable", .path = true},
    {"namespace", 'n', OPTION_TEXT, FIELD(namespace), "NS", .help = "the namespace for objects without one"},
    {"cluster", 0, OPTION_LIST, FIELD(cluster_arguments), "NAME[=PATH]",
     "NAME selects a cluster; NAME=PATH defines one", .path = true},
    {"var", 0, OPTION_LIST, FIELD(assignments), "NAME[=VALUE]", .help = "set a variable, or declare one; repeatable"},
    {"vars", 0, OPTION_LIST, FIELD(variable_files), "FILE", "set variables from NAME=VALUE lines; repeatable",
     .path = true},
    {"raw", 0, OPTION_FLAG, FIELD(raw), .help = "ignore Kustomize, Flux and Argo CD; read as is"},
    {"strict", 0, OPTION_FLAG, FIELD(strict), .help = "fail on any warning about the input"},
    {"jobs", 'j', OPTION_NUMBER, FIELD(jobs), "N", "the number of threads that read the input", .min = 1,
     .max = JOBS_MAX},
    {0},
};

const struct option gateway_options[] = {
    {"gateway", 0, OPTION_LIST, FIELD(topology.gateways), "[NS/]NAME", .help = "only this Gateway; repeatable"},
    {"gateway-class", 0, OPTION_LIST, FIELD(topology.classes), "NAME",
     .help = "only Gateways of this class; repeatable"},
    {"controller", 0, OPTION_CHOICE, FIELD(controller), "NAME", .help = "the Gateway controller to emulate",
     CHOICES(gateway_controllers)},
    {"status", 0, OPTION_CHOICE, FIELD(status), "MODE", .help = "how to use status", CHOICES(status_modes)},
    {0},
};

static const struct option ingress_options[] = {
    {"ingress-class", 0, OPTION_LIST, FIELD(ingresses.classes), "NAME",
     .help = "only Ingresses of this class; repeatable"},
    {"ingress-controller", 0, OPTION_CHOICE, FIELD(ingress_dialect), "NAME",
     .help = "the Ingress controller to emulate", CHOICES(ingress_dialect_names)},
    {0},
};

void manifest_args_add_ingress_options(struct manifest_args *manifests, struct session *session)
{
    manifests->has_ingress_options = true;
    session_options(session, ingress_options, manifests);
}

static void add_paths(input_vector *inputs, const string_vector *paths, bool context)
{
    for (size_t i = 0; i < paths->count; i++)
        VECTOR_PUSH(inputs, (struct input){paths->items[i], 0, context});
}

static bool add_cluster(struct manifest_args *manifests, struct session *session, input_vector *inputs,
                        struct map *numbers, const char *argument)
{
    const char *equals = strchr(argument, '=');
    string_vector *names = &manifests->clusters.names;
    if (!equals)
        return true;
    if (equals == argument || !equals[1])
        return session_reject(session, "--cluster cannot be \"%s\"; write NAME=PATH, as in --cluster eu-1=eu-1.yaml",
                              argument);
    const char *name = arena_text(&session->arena, argument, (size_t)(equals - argument));
    if (!clusters_keep(&manifests->clusters, name))
        return true;
    void **number = map_slot(numbers, name);
    if (!*number) {
        VECTOR_PUSH(names, name);
        *number = arena_duplicate(&session->arena, &names->count, sizeof names->count);
    }
    if (names->count > UINT16_MAX)
        return session_reject(session, "--cluster names more than the limit of 65,535 clusters; give fewer at a time");
    VECTOR_PUSH(inputs, (struct input){equals + 1, (uint16_t) * (const size_t *)*number, false});
    return true;
}

static bool add_clusters(struct manifest_args *manifests, struct session *session, input_vector *inputs)
{
    const string_vector *arguments = &manifests->cluster_arguments;
    for (size_t i = 0; i < arguments->count; i++)
        if (!strchr(arguments->items[i], '='))
            ARENA_PUSH(&session->arena, &manifests->clusters.kept, arguments->items[i]);
    struct map numbers = {0};
    bool usable = true;
    for (size_t i = 0; usable && i < arguments->count; i++)
        usable = add_cluster(manifests, session, inputs, &numbers, arguments->items[i]);
    map_free(&numbers);
    return usable;
}

/* --var overrides --vars, and a later value overrides an earlier one. */
static bool read_variables(struct manifest_args *manifests, struct session *session)
{
    if (!session_reserve_inputs(session, &manifests->variable_files))
        return false;
    for (size_t i = 0; i < manifests->variable_files.count; i++)
        variables_read_file(&manifests->variables, &session->arena, manifests->variable_files.items[i],
                            &session->diagnostics);
    for (size_t i = 0; i < manifests->assignments.count; i++) {
        const char *text = manifests->assignments.items[i];
        const char *problem = variables_read(&manifests->variables, &session->arena, text, (struct position){0});
        if (problem)
            return session_reject(session, "--var cannot start with \"%.*s\"; %s", (int)strcspn(text, "="), text,
                                  problem);
    }
    manifests->read.variables =
        manifests->variable_files.count || manifests->assignments.count ? &manifests->variables : NULL;
    return !diagnostics_count(&session->diagnostics, LEVEL_ERROR) || session_report(session, false);
}

/* A later input wins, so the order is --with, then the input for all clusters, then that for one cluster. */
static bool gather_inputs(struct manifest_args *manifests, struct session *session, input_vector *inputs)
{
    add_paths(inputs, &manifests->context, true);
    add_paths(inputs, &manifests->files, false);
    if (session->tool->operands_are_paths)
        add_paths(inputs, &session->operands, false);
    if (!add_clusters(manifests, session, inputs))
        return false;
    if (inputs->count == manifests->context.count) {
        if (session_stdin_is_terminal(session))
            return false;
        VECTOR_PUSH(inputs, (struct input){.path = "-"});
    }
    for (size_t i = 0; i < inputs->count; i++)
        if (!session_reserve_input(session, inputs->items[i].path))
            return false;
    return true;
}

static size_t default_jobs(void)
{
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    return processors < 1 ? 1 : processors > DEFAULT_JOBS_MAX ? DEFAULT_JOBS_MAX : (size_t)processors;
}

/* A failed command leaves no document at all. Input that has only other kinds is not empty. */
static void check_empty(const struct manifest_args *manifests, struct session *session)
{
    const string_vector *empty_inputs = &manifests->loaded.empty_inputs;
    const char *option = manifests->strict ? "--strict" : manifests->complete ? "--complete" : NULL;
    if (!empty_inputs->count && manifests->loaded.has_documents)
        return;
    for (size_t i = 0; i < session->diagnostics.count; i++)
        if (session->diagnostics.items[i].level == LEVEL_ERROR && !session->diagnostics.items[i].rule)
            return;
    for (size_t i = 0; i < empty_inputs->count || !i; i++)
        diagnostic_add(
            &session->diagnostics, &session->arena,
            (struct diagnostic){.level = option ? LEVEL_ERROR : LEVEL_NOTE,
                                .position = empty_inputs->count ? path_position(&session->arena, empty_inputs->items[i])
                                                                : (struct position){0},
                                .fix = empty_inputs->count ? "check the command that makes it"
                                                           : "name files or directories that have manifests"},
            "%s input is empty%s", empty_inputs->count ? "this" : "the",
            option ? arena_format(&session->arena, ", which %s does not allow", option) : "");
}

bool manifests_configure(struct manifest_args *manifests, struct session *session)
{
    manifests->read.namespace = manifests->namespace ? manifests->namespace : "default";
    manifests->read.namespace_given = manifests->namespace != NULL;
    manifests->read.raw = manifests->raw;
    manifests->read.jobs = manifests->jobs ? manifests->jobs : default_jobs();
    manifests->ingresses.dialect = (enum ingress_dialect)manifests->ingress_dialect;
    if (!manifests->read.ingress && (manifests->ingress_dialect || manifests->ingresses.classes.count))
        return session_reject(session, "--ingress-%s says how to read Ingresses; add --ingress",
                              manifests->ingress_dialect ? "controller" : "class");
    return read_variables(manifests, session);
}

void manifests_load_inputs(struct manifest_args *manifests, struct session *session, const input_vector *inputs)
{
    manifests->loaded.diagnostics = session->diagnostics;
    manifests_load(inputs->items, inputs->count, &manifests->read, &manifests->clusters, &session->arena,
                   &manifests->loaded);
    session->diagnostics = manifests->loaded.diagnostics;
    if (inputs->count && !inputs->items[inputs->count - 1].context)
        check_empty(manifests, session);
}

bool manifests_read(struct manifest_args *manifests, struct session *session)
{
    input_vector inputs = {0};
    bool usable = gather_inputs(manifests, session, &inputs) && manifests_configure(manifests, session);
    if (usable)
        manifests_load_inputs(manifests, session, &inputs);
    free(inputs.items);
    return usable;
}

/* Warns if --gateway or --gateway-class matches nothing, since the answer is then empty. */
static void check_filter(const struct manifest_args *manifests, struct session *session, const char *filter,
                         bool by_class)
{
    struct spelling spelling = {.word = filter};
    const object_vector *objects = &manifests->loaded.objects;
    for (size_t i = 0; i < objects->count; i++) {
        const struct object *object = objects->items[i];
        if (object->kind != KIND_GATEWAY || object->fault)
            continue;
        const char *class_name = ((const struct gateway *)object)->class_name;
        if (by_class ? text_equal(filter, class_name) : filter_matches(filter, object->namespace, object->name))
            return;
        spelling_consider(&spelling, by_class ? class_name : strchr(filter, '/') ? object_key(object) : object->name);
        if (!by_class && strchr(filter, '/') && text_equal(strrchr(filter, '/') + 1, object->name))
            spelling = (struct spelling){filter, object_key(object), 0};
    }
    struct diagnostic *diagnostic =
        diagnostic_add(&session->diagnostics, &session->arena, (struct diagnostic){.level = LEVEL_WARNING},
                       "no Gateway in the input matches --gateway%s %s", by_class ? "-class" : "", filter);
    if (spelling.best)
        diagnostic->fix = arena_format(&session->arena, "did you mean %s?", spelling.best);
}

/* An empty dump is what a failed kubectl leaves behind. */
static void check_clusters(const struct manifest_args *manifests, struct session *session)
{
    const string_vector *names = &manifests->clusters.names;
    bool *filled = ARENA_NEW(&session->arena, bool, names->count + 1);
    for (size_t i = 0; names->count && i < manifests->loaded.objects.count; i++)
        filled[manifests->loaded.objects.items[i]->origin->cluster] = true;
    for (size_t i = 0; i < names->count; i++)
        if (!filled[i + 1] && !manifests->clusters.separate)
            diagnostic_add(&session->diagnostics, &session->arena, (struct diagnostic){.level = LEVEL_WARNING},
                           "the input of cluster %s has no objects that gwhost reads", names->items[i]);
}

void manifests_resolve(struct manifest_args *manifests, struct session *session)
{
    const struct topology_options *options = &manifests->topology;
    manifests->topology.status = (enum status_mode)manifests->status;
    manifests->topology.controller = (enum controller_id)manifests->controller;
    fleet_build(&manifests->fleet, &manifests->loaded, &manifests->clusters, options, manifests->shared_filter,
                &session->arena, &session->diagnostics);
    if (diagnostics_count(&session->diagnostics,
                          LEVEL_ERROR)) /* an object that seems missing may be in the unread input */
        return;
    for (size_t i = 0; i < options->gateways.count; i++)
        check_filter(manifests, session, options->gateways.items[i], false);
    for (size_t i = 0; i < options->classes.count; i++)
        check_filter(manifests, session, options->classes.items[i], true);

    check_clusters(manifests, session);

    bool any = manifests->loaded.incomplete || !manifests->loaded.has_documents;
    for (size_t i = 0; !any && i < manifests->loaded.objects.count; i++)
        any = kind_has(manifests->loaded.objects.items[i]->kind, TRAIT_GATEWAY_API);
    bool ingresses = manifests->has_ingress_options && manifests->loaded.has_ingresses;
    if (!any && !(ingresses && manifests->read.ingress))
        diagnostic_add(&session->diagnostics, &session->arena,
                       (struct diagnostic){.level = LEVEL_NOTE,
                                           .fix = ingresses ? "it has Ingresses, which --ingress reads" : NULL},
                       "the input has no Gateway API objects");
    if (manifests->read.ingress)
        ingresses_report_ignored(&manifests->fleet, &manifests->ingresses, !manifests->read.compare, &session->arena,
                                 &session->diagnostics);
}

bool manifests_open(struct manifest_args *manifests, struct session *session)
{
    if (!manifests_read(manifests, session))
        return false;
    if (!diagnostics_count(&session->diagnostics, LEVEL_ERROR))
        manifests_resolve(manifests, session);
    /* A repository may have dozens of charts with Routes, whose warnings would hide the answer. */
    for (struct diagnostic *each = session->diagnostics.items;
         each && each < session->diagnostics.items + session->diagnostics.count; each++)
        if (diagnostic_has_evidence(each))
            each->group = unknown_causes[each->unknown->cause].several;
    return session_report(session, manifests->strict);
}

void manifests_free(struct manifest_args *manifests)
{
    fleet_free(&manifests->fleet);
    free(manifests->loaded.objects.items);
    free(manifests->clusters.names.items);
    map_free(&manifests->variables.by_name);
}
