#include "manifest/load.h"

#include "base/path.h"
#include "base/text.h"
#include "manifest/decode_auxiliary.h"
#include "manifest/gateway/installed_release.h"
#include "manifest/load_repository.h"
#include "manifest/stated_records.h"
#include "manifest/thread_pool.h"
#include "manifest/unknown_levels.h"
#include "manifest/unresolved_variables.h"
#include "repository/api_install.h"
#include "repository/hidden_objects.h"
#include "yaml/limits.h"

struct loader {
    const struct read_options *options;
    struct arena *arena;
    diagnostic_vector *diagnostics;
    struct load_result *loaded;
    struct pool *pool;
    uint64_t allowance;
    size_t documents;
    struct map adopted;         /* see repositories_adopt_files */
    struct map rendered_charts; /* see rendered_charts_add */
};

static bool may_matter(const struct read_options *options, const struct document *document)
{
    const char *kind = document->summary.kind;
    return document->rest || options->parse_all || !summary_is_conclusive(&document->summary) ||
           hidden_object_possible(document) ||
           kind_is_wanted(kind_from_markers(kind, document->summary.api_version, document->text, document->length,
                                            read_interests(options)),
                          read_interests(options)) ||
           (!options->raw && stated_record_possible(document));
}

/* `found` and `repository` are NULL for a file that was named. False if a limit was exceeded. */
static bool load_file(struct loader *loader, const struct input *input, const struct stream_file *found,
                      const struct repository *repository)
{
    bool discovered = repository != NULL;
    const char *path = found ? found->path : input->path;
    struct origin file = {.file = stream_name(path),
                          .cluster = input->cluster,
                          .context = input->context,
                          .undeployed = repository && repository->has_entry_points,
                          .discovered = discovered && !loader->options->raw};
    struct document_reader reader = {.allowance = loader->allowance, .documents = loader->documents};
    struct document_source source = {arena_duplicate(loader->arena, &file, sizeof file), reader.splitter.helm_template,
                                     discovered};
    struct document document;
    bool ok = true;
    if (input->recording)
        stream_replay(&reader.stream, input->recording);
    else if (found)
        overlay_open(loader->options->overlay, &reader.stream, found->real);
    else
        overlay_open_path(loader->options->overlay, &reader.stream, path);
    bool too_large = !input->recording && stream_size(&reader.stream) > loader->allowance;
    bool blank = true;
    while (ok && !too_large && document_reader_next(&reader, &document)) {
        blank = false;
        loader->loaded->has_ingresses |= text_equal(document.summary.kind, "Ingress");
        if (!discovered && !input->context)
            rendered_charts_add(&loader->rendered_charts, loader->arena, input->cluster, source.helm_template);
        const struct diagnostic *install = api_install_of_document(loader->arena, &document);
        if (install)
            diagnostic_add(loader->diagnostics, loader->arena, *install, "%s", install->message)->position.origin =
                source.file;
        if (may_matter(loader->options, &document))
            ok = pool_add(loader->pool, &document, source);
        else if (loader->options->compare)
            ARENA_PUSH(loader->arena, &loader->loaded->outlines,
                       document_outline(&document, source.file, loader->arena));
    }
    loader->loaded->has_documents |= !blank && !input->context;
    /* A file with only comments is a placeholder, and a directory may have any file. */
    if (blank && !discovered && (text_equal(path, "-") || !reader.stream.bytes_read))
        ARENA_PUSH(loader->arena, &loader->loaded->empty_inputs, file.file);

    too_large |= reader.stream.bytes_read > loader->allowance;
    loader->documents = reader.documents;
    if (too_large || reader.documents > DOCUMENTS_MAX) {
        diagnostic_add(loader->diagnostics, loader->arena,
                       (struct diagnostic){.level = LEVEL_ERROR,
                                           .position = (struct position){.origin = source.file},
                                           .fix = INPUT_LIMIT_FIX},
                       "%s", too_large ? INPUT_LIMIT_MESSAGE : DOCUMENTS_LIMIT_MESSAGE);
        ok = false;
    } else if (reader.stream.error) {
        path_report_error(file.file, reader.stream.error, loader->arena, loader->diagnostics);
    }
    loader->allowance -= ok ? reader.stream.bytes_read : 0;
    document_reader_close(&reader);
    return ok;
}

static bool is_directory(const struct loader *loader, const struct input *input)
{
    return !input->recording && !text_equal(input->path, "-") &&
           overlay_target_type(loader->options->overlay, input->path) == ENTRY_FOLDER;
}

static const char *real_path(const struct loader *loader, const char *path)
{
    const char *real = overlay_resolve(loader->options->overlay, loader->arena, path);
    return real ? real : path;
}

/* Loads the next directory of a repository. What the repository deploys comes with its first. */
static bool load_directory(struct loader *loader, struct input_repository *repo, struct clusters *clusters)
{
    const struct repository *repository = &repo->repository;
    size_t directory = repo->directories_loaded++;
    if (!directory) { /* earlier inputs must come before it in the result, since of two definitions the later wins */
        pool_finish(loader->pool, loader->arena, loader->loaded);
        loader->pool = pool_start(loader->options);
        loader->loaded->has_documents |= !repository->plain && !repo->first->context;
        loader->loaded->has_ingresses |= repository->has_ingresses;
        repository_decode(repo, &loader->adopted, clusters, loader->options, loader->arena, loader->loaded);
    }
    bool ok = true;
    while (ok && repo->streams_loaded < repository->streams.count &&
           repository->streams.items[repo->streams_loaded].directory == directory) {
        const struct stream_file *file = &repository->streams.items[repo->streams_loaded++];
        if (!map_get(&loader->adopted, file->real))
            ok = load_file(loader, repo->first, file, repository);
    }
    return ok;
}

/*
 * The directories of one cluster may refer to each other, so they are one repository. `of_input` is indexed by input.
 */
static size_t read_repositories(const struct loader *loader, const struct input *inputs, size_t count,
                                struct map *promised, struct input_repository *all, struct input_repository **of_input)
{
    const struct read_options *options = loader->options;
    const char **paths = ARENA_NEW(loader->arena, const char *, count);
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (of_input[i] || !is_directory(loader, &inputs[i]))
            continue;
        struct repository_request request = {paths,
                                             0,
                                             options->jobs,
                                             options->keep_text,
                                             inputs[i].context,
                                             options->raw,
                                             read_interests(options),
                                             options->variables,
                                             promised,
                                             options->overlay};
        struct input_repository *repo = &all[found++];
        for (size_t j = i; j < count; j++) {
            if (inputs[j].cluster == inputs[i].cluster && inputs[j].context == inputs[i].context &&
                is_directory(loader, &inputs[j])) {
                paths[request.count++] = inputs[j].path;
                of_input[j] = repo;
            }
        }
        repo->first = &inputs[i];
        repository_read(&repo->repository, &request, loader->arena, loader->diagnostics);
    }
    return found;
}

static void adopt(struct loader *loader, const struct input *inputs, size_t count, const struct input_repository *all,
                  size_t found)
{
    string_vector folders = {0};
    for (size_t i = 0; found > 1 && inputs->context && i < count; i++)
        if (!inputs[i].context && !inputs[i].cluster && is_directory(loader, &inputs[i]))
            ARENA_PUSH(loader->arena, &folders, real_path(loader, inputs[i].path));
    if (folders.count)
        repositories_adopt_files(all, found, &folders, &loader->adopted);
}

void manifests_load(const struct input *inputs, size_t count, const struct read_options *options,
                    struct clusters *clusters, struct arena *arena, struct load_result *loaded)
{
    struct loader loader = {options, arena, &loaded->diagnostics, loaded, pool_start(options), INPUT_MAX};
    struct input_repository *all = ARENA_NEW(arena, struct input_repository, count);
    struct input_repository **of_input = ARENA_NEW(arena, struct input_repository *, count);
    struct map promised = {0};
    size_t found = read_repositories(&loader, inputs, count, &promised, all, of_input);
    adopt(&loader, inputs, count, all, found);
    bool ok = !diagnostics_count(loader.diagnostics, LEVEL_ERROR) &&
              repositories_name_clusters(all, found, clusters, arena, loader.diagnostics);
    for (size_t i = 0; ok && i < count; i++)
        ok = of_input[i] ? load_directory(&loader, of_input[i], clusters) : load_file(&loader, &inputs[i], NULL, NULL);
    pool_finish(loader.pool, arena, loaded);
    aux_objects_separate(loaded, arena);
    if (ok && options->for_lint)
        installed_release_apply(loaded, clusters->names.count, arena);
    stated_records_resolve(loaded, &loader.rendered_charts, clusters, arena);
    unknown_levels_set(loaded, options->ingress);
    unresolved_report(&loaded->diagnostics, options->variables, &promised, arena);
    map_free(&promised);
    map_free(&loader.adopted);
    map_free(&loader.rendered_charts);
}
