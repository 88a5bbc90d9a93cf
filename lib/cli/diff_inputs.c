#include "cli/diff_inputs.h"

#include "base/path.h"
#include "base/text.h"
#include "diff/reconcile.h"
#include "repository/git_record.h"
#include "yaml/limits.h"

#include <pthread.h>
#include <stdlib.h>

static void *load_side(void *context)
{
    struct side_loader *loader = context;
    manifests_load_inputs(&loader->manifests, &loader->session, &loader->inputs);
    return NULL;
}

static void *resolve_side(void *context)
{
    struct side_loader *loader = context;
    struct manifest_args *manifests = &loader->manifests;
    struct session *session = &loader->session;
    if (!diagnostics_count(&session->diagnostics, LEVEL_ERROR))
        manifests_resolve(manifests, session);
    if (diagnostics_count(&session->diagnostics, LEVEL_ERROR))
        return NULL;
    const struct clusters *clusters = &manifests->clusters;
    const char *only = clusters->views.count        ? clusters->views.items->name
                       : clusters->found.count == 1 ? clusters->found.items[0]
                                                    : NULL;
    (loader->args->migration ? diff_migration_prepare : diff_side_prepare)(
        loader->side, &manifests->fleet, only, &loader->args->options, &session->arena, &session->diagnostics);
    return NULL;
}

static void reconcile(struct diff_inputs *sides)
{
    struct loaded_side loaded[SIDES];
    for (size_t side = 0; side < SIDES; side++) {
        struct side_loader *loader = &sides->loaders[side];
        if (diagnostics_count(&loader->session.diagnostics, LEVEL_ERROR))
            return;
        loaded[side] = (struct loaded_side){&loader->manifests.loaded,
                                            &loader->manifests.clusters,
                                            &loader->session.diagnostics,
                                            .top = loader->args->base ? "" : loader->args->paths.items[side],
                                            .arena = &loader->session.arena,
                                            .overlay = loader->side->overlay,
                                            .by_name = loader->args->options.clusters.count > 0};
    }
    sides_reconcile(loaded[SIDE_OLD], loaded[SIDE_NEW]);
}

static void run_on_both(struct diff_inputs *sides, void *(*step)(void *loader), bool parallel)
{
    pthread_t thread;
    bool threaded = parallel && pthread_create(&thread, NULL, step, &sides->loaders[SIDE_OLD]) == 0;
    if (!threaded)
        step(&sides->loaders[SIDE_OLD]);
    step(&sides->loaders[SIDE_NEW]);
    if (threaded)
        pthread_join(thread, NULL);
}

/* Much of the work after parsing is single-threaded, so both sides load at once, with half of the threads each. */
static void read_together(struct diff_inputs *sides)
{
    struct side_loader *old = &sides->loaders[SIDE_OLD], *new = &sides->loaders[SIDE_NEW];
    size_t jobs = old->manifests.read.jobs;
    old->manifests.read.jobs = new->manifests.read.jobs = (jobs + 1) / 2;
    run_on_both(sides, load_side, jobs > 1);
    uncompared_vector parts = sides->revision ? revision_finish(sides->revision) : (uncompared_vector){0};
    git_records_add(&parts, SIDE_OLD, &old->session.arena, &old->session.diagnostics);
    git_records_add(&parts, SIDE_NEW, &new->session.arena, &new->session.diagnostics);
    reconcile(sides);
    run_on_both(sides, resolve_side, jobs > 1);
}

/* A pipe can be read only once, so both sides get its text from memory. */
static struct input shared_input(struct session *session, const char *path)
{
    struct input input = {path, .context = true};
    if (!text_equal(path, "-") && (path_is_file(path) || path_is_directory(path)))
        return input;
    input.recording = stream_record(path, INPUT_MAX, &session->arena);
    return input;
}

static bool has_path(const struct side_loader *loader, const char *path)
{
    return overlay_target_type(loader->manifests.read.overlay, path) != ENTRY_OTHER;
}

/* For the old side, a --with path is read at the revision, if it existed there. */
static bool read_revision(struct diff_inputs *sides, const struct diff_args *args, struct session *session)
{
    struct side_loader *old = &sides->loaders[SIDE_OLD], *new = &sides->loaders[SIDE_NEW];
    struct revision *revision = sides->revision =
        revision_open(args->base, &args->paths, &args->manifests.context, &session->arena, &session->diagnostics);
    if (!revision)
        return false;
    old->side->overlay = old->manifests.read.overlay = revision_old(revision);
    new->side->overlay = new->manifests.read.overlay = revision_new(revision);
    for (size_t i = 0; i < old->inputs.count; i++) {
        struct input *input = &old->inputs.items[i];
        const char *old_path = revision_path(revision, input->path);
        if (input->recording && !text_equal(input->path, "-") && has_path(new, input->path))
            input->recording = new->inputs.items[i].recording = NULL; /* it is outside a sparse checkout */
        if (!input->recording)
            input->path = old_path ? old_path : path_real(&session->arena, input->path);
    }
    for (size_t i = 0; i < args->paths.count; i++) {
        const char *new_path = args->paths.items[i], *old_path = revision_path(revision, new_path);
        if (old_path)
            VECTOR_PUSH(&old->inputs, (struct input){.path = old_path});
        if (!old_path || has_path(new, new_path))
            VECTOR_PUSH(&new->inputs, (struct input){.path = new_path});
    }
    read_together(sides);
    return !diagnostics_count(&session->diagnostics, LEVEL_ERROR);
}

/* A cluster may be on one side only, but a name that is on neither would compare nothing. */
static void check_clusters(const struct diff_inputs *sides, const struct diff_args *args, struct session *session)
{
    string_vector known = {0};
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; i < sides->loaders[side].manifests.clusters.found.count; i++)
            ARENA_PUSH(&session->arena, &known, sides->loaders[side].manifests.clusters.found.items[i]);
    VECTOR_SORT_UNIQUE(&known, string_order);
    for (size_t i = 0; i < args->options.clusters.count; i++)
        clusters_check_name(&known, args->options.clusters.items[i], "leave out --cluster", &session->arena,
                            &session->diagnostics);
}

/* The message about a variable counts its uses, and one more use is no new problem. */
static const char *diagnostic_key(struct arena *arena, const struct diagnostic *diagnostic)
{
    if (diagnostic->rule == RULE_UNRESOLVED_VARIABLE && diagnostic->key)
        return ARENA_JOIN(arena, level_name(diagnostic->level), " ", diagnostic->key);
    bool by_file = diagnostic->level == LEVEL_ERROR && diagnostic->position.origin;
    return arena_format(arena, "%s\n%s", by_file ? position_resolve(diagnostic->position).origin->file : "",
                        diagnostic->message);
}

/*
 * A problem that both versions have is left to gwhost-lint, unless it ends the run or is about the command line. Nor is
 * there advice on how to evaluate what only the old version has; the rows and the account have that part.
 */
static void gather_diagnostics(struct diff_inputs *sides, struct session *session, bool strict)
{
    static const char *const labels[] = {"in the old version", "in the new version"};
    struct arena *arena = &session->arena;
    struct map messages[SIDES] = {0};
    for (size_t side = 0; side < SIDES; side++) {
        diagnostic_vector *own = &sides->loaders[side].session.diagnostics;
        diagnostics_sort(own);
        for (size_t i = 0; i < own->count; i++)
            *map_slot(&messages[side], diagnostic_key(arena, &own->items[i])) = own;
    }
    for (size_t side = 0; side < SIDES; side++) {
        const diagnostic_vector *own = &sides->loaders[side].session.diagnostics;
        for (size_t i = 0; i < own->count; i++) {
            struct diagnostic diagnostic = own->items[i];
            bool both = map_get(&messages[!side], diagnostic_key(arena, &diagnostic));
            if (diagnostic.level == LEVEL_SILENT || (both && side == SIDE_OLD))
                continue;
            bool gone = side == SIDE_OLD && (diagnostic.unknown || diagnostic.level == LEVEL_NOTE);
            bool shown = (!both && !gone) || strict || diagnostic.level == LEVEL_ERROR || !diagnostic.position.origin ||
                         sides->loaders[side].manifests.loaded.empty_inputs.count;
            if (!both && side == SIDE_NEW && diagnostic.level == LEVEL_WARNING)
                ARENA_PUSH(arena, &sides->new_warnings, diagnostic);
            diagnostic.message =
                arena_format(arena, "%s: %s", both ? "in both versions" : labels[side], diagnostic.message);
            if (shown)
                VECTOR_PUSH(&session->diagnostics, diagnostic);
        }
    }
    map_free(&messages[SIDE_OLD]);
    map_free(&messages[SIDE_NEW]);
}

/* Without an Ingress, all that the Gateways serve would seem to be new. */
static void read_migration(struct diff_inputs *sides, const struct diff_args *args, struct session *session)
{
    struct side_loader *loader = &sides->loaders[SIDE_OLD];
    for (size_t i = 0; i < args->paths.count; i++)
        VECTOR_PUSH(&loader->inputs, (struct input){.path = args->paths.items[i]});
    load_side(loader);
    resolve_side(loader);
    bool any = false;
    for (size_t i = 0; i < sides->prepared[SIDE_OLD].count; i++)
        any |= sides->prepared[SIDE_OLD].versions[i].summary.host_digests.count ||
               sides->prepared[SIDE_OLD].versions[i].summary.unknowns.count ||
               records_state_ingress(&sides->prepared[SIDE_OLD].versions[i]);
    for (size_t i = 0; i < loader->session.diagnostics.count; i++)
        VECTOR_PUSH(&session->diagnostics, loader->session.diagnostics.items[i]);
    if (!any && !diagnostics_count(&session->diagnostics, LEVEL_ERROR))
        diagnostic_add(
            &session->diagnostics, &session->arena,
            (struct diagnostic){.level = LEVEL_ERROR,
                                .fix = "add them, as from kubectl get ingresses,ingressclasses,services -A -o yaml"},
            "the input has no Ingress to compare");
}

bool diff_inputs_load(struct diff_inputs *sides, const struct diff_args *args, struct session *session)
{
    for (size_t side = 0; side < SIDES; side++) {
        sides->loaders[side] = (struct side_loader){args, .manifests = args->manifests, .side = &sides->prepared[side]};
        sides->loaders[side].manifests.variables = (struct variables){0}; /* `read` points at the original */
    }
    for (size_t i = 0; i < args->manifests.context.count; i++) {
        struct input input = shared_input(session, args->manifests.context.items[i]);
        for (size_t side = 0; side < SIDES; side++)
            VECTOR_PUSH(&sides->loaders[side].inputs, input);
    }
    bool paired = !args->base && !args->migration;
    for (size_t side = 0; paired && side < SIDES; side++)
        VECTOR_PUSH(&sides->loaders[side].inputs, (struct input){.path = args->paths.items[side]});
    if (paired)
        read_together(sides);
    if (args->migration)
        read_migration(sides, args, session);
    else if (paired || read_revision(sides, args, session))
        gather_diagnostics(sides, session, args->manifests.strict);
    if (!diagnostics_count(&session->diagnostics, LEVEL_ERROR))
        check_clusters(sides, args, session);
    return session_report(session, args->manifests.strict);
}

void diff_inputs_describe(const struct diff_inputs *sides, const struct diff_args *args, struct diff *diff)
{
    const struct side_loader *old = &sides->loaders[SIDE_OLD], *new = args->migration ? old : &sides->loaders[SIDE_NEW];
    const struct fleet *const fleets[] = {&old->manifests.fleet, &new->manifests.fleet};
    diff->coverage =
        diff_coverage_count(fleets, args->migration ? 1 : SIDES, &args->options.ingresses, &new->session.diagnostics);
    for (size_t i = 0; i < sides->new_warnings.count; i++)
        VECTOR_PUSH(&diff->warnings, sides->new_warnings.items[i]);
}

void diff_inputs_free(struct diff_inputs *sides)
{
    revision_close(sides->revision);
    for (size_t side = 0; side < SIDES; side++)
        diff_side_free(&sides->prepared[side]);
    for (size_t side = 0; side < SIDES; side++) {
        struct side_loader *loader = &sides->loaders[side];
        manifests_free(&loader->manifests);
        free(loader->inputs.items);
        free(loader->session.diagnostics.items);
        arena_free(&loader->session.arena);
    }
}
