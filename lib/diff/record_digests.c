#include "diff/record_digests.h"

#include "base/hash_map.h"
#include "base/path.h"
#include "base/text.h"
#include "manifest/unevaluated_settings.h"
#include "repository/helm/routing_inputs.h"
#include "repository/helm/stated_routing.h"

/* A digest of all of something, and one without its images and the versions of its charts. */
struct digests {
    struct digest whole, routing;
};

struct hasher {
    const struct overlay *overlay;
    struct arena *arena, scratch;
    struct digester digester;
    struct map by_path, by_text, bytes_by_path, first_by_path;
};

static bool read_file(const struct hasher *hasher, const char *path, struct buffer *text)
{
    struct stream stream = {.descriptor = -1};
    bool readable =
        overlay_target_type(hasher->overlay, path) == ENTRY_FILE && overlay_open_path(hasher->overlay, &stream, path);
    while (readable && !stream.ended)
        stream_read(&stream, text);
    stream_close(&stream);
    return readable && !stream.error;
}

static struct digest combined(struct hasher *hasher, struct digest first, struct digest second)
{
    digester_digest(&hasher->digester, first);
    digester_digest(&hasher->digester, second);
    return digester_finish(&hasher->digester);
}

static void combine(struct hasher *hasher, struct digests *all, struct digests more)
{
    *all = (struct digests){combined(hasher, all->whole, more.whole), combined(hasher, all->routing, more.routing)};
}

static struct digests hash_text(struct hasher *hasher, const char *text)
{
    digester_text(&hasher->digester, text);
    struct digest digest = digester_finish(&hasher->digester);
    return (struct digests){digest, digest};
}

/* Frees the text. */
static struct digests hash_compared(struct hasher *hasher, struct compared_text *text)
{
    buffer_append(&hasher->digester.fields, buffer_text(&text->whole), text->whole.length);
    struct digest whole = digester_finish(&hasher->digester);
    buffer_append(&hasher->digester.fields, buffer_text(&text->routing), text->routing.length);
    buffer_free(&text->whole);
    buffer_free(&text->routing);
    return (struct digests){whole, digester_finish(&hasher->digester)};
}

/* A pipe cannot be read again, so it gets a digest that equals no other. */
static struct digests hash_file(struct hasher *hasher, const char *path, const char *skipped)
{
    struct buffer bytes = {0};
    struct compared_text text = {0};
    bool readable = read_file(hasher, path, &bytes);
    if (!readable)
        buffer_format(&bytes, "%p", (const void *)hasher->arena);
    compared_add_file(&text, path, buffer_text(&bytes), bytes.length, skipped);
    buffer_free(&bytes);
    return hash_compared(hasher, &text);
}

struct folder_names {
    struct arena *arena;
    string_vector names;
};

static void add_name(void *context, const char *name, enum entry_type type)
{
    struct folder_names *folder = context;
    (void)type;
    if (!text_equal(name, ".git") && !text_ends(name, ".md"))
        ARENA_PUSH(folder->arena, &folder->names, arena_string(folder->arena, name));
}

/* A folder counts by the names and contents of what is in it. Links to folders are not followed. */
static struct digests hash_path(struct hasher *hasher, const char *path)
{
    const struct digests *known = map_get(&hasher->by_path, path);
    struct digests digests = {0};
    struct folder_names folder = {hasher->arena};
    if (known)
        return *known;
    if (overlay_type(hasher->overlay, path) == ENTRY_FOLDER)
        overlay_list(hasher->overlay, path, add_name, &folder);
    VECTOR_SORT(&folder.names, string_order);
    for (size_t i = 0; i < folder.names.count; i++) {
        struct digests inner = hash_path(hasher, path_join(hasher->arena, path, folder.names.items[i]));
        if (!digest_equal(inner.whole, (struct digest){0})) { /* git keeps no empty folder */
            combine(hasher, &digests, hash_text(hasher, folder.names.items[i]));
            combine(hasher, &digests, inner);
        }
    }
    if (overlay_target_type(hasher->overlay, path) == ENTRY_FILE)
        digests = hash_file(hasher, path, "");
    *map_slot(&hasher->by_path, path) = arena_duplicate(hasher->arena, &digests, sizeof digests);
    return digests;
}

static void add_paths(struct hasher *hasher, struct digests *all, const string_vector *paths)
{
    for (size_t i = 0; i < paths->count; i++)
        combine(hasher, all, hash_path(hasher, paths->items[i]));
}

static struct digests hash_topic(struct hasher *hasher, const struct routing_inputs *inputs, enum source_topic topic,
                                 bool with_templates)
{
    struct digests digests = hash_text(hasher, inputs->values[topic]);
    const struct chart_sources *sources = inputs->sources && with_templates ? &inputs->sources[topic] : NULL;
    if (!sources)
        return digests;
    void **known = map_slot_bytes(&hasher->by_text, &sources->text, sizeof sources->text);
    if (!*known) {
        struct digests own = hash_text(hasher, sources->text);
        add_paths(hasher, &own, &sources->files);
        *known = arena_duplicate(hasher->arena, &own, sizeof own);
    }
    combine(hasher, &digests, *(const struct digests *)*known);
    return digests;
}

/* FROZEN: stored fingerprints have this digest. That of a chart's template includes the chart's values. */
static struct digest hash_file_and_line(struct hasher *hasher, struct position position)
{
    struct digester *digester = &hasher->digester;
    const char *path = position.origin->file;
    void **known = map_slot(&hasher->bytes_by_path, path);
    if (!*known) {
        digester_number(digester, read_file(hasher, path, &digester->fields) ? 0 : (uintptr_t)hasher->arena);
        for (const char *next = path; (next = strstr(next, "templates/")); next++)
            read_file(hasher, arena_format(&hasher->scratch, "%.*svalues.yaml", (int)(next - path), path),
                      &digester->fields);
        struct digest digest = digester_finish(digester);
        *known = arena_duplicate(hasher->arena, &digest, sizeof digest);
    }
    digester_digest(digester, *(const struct digest *)*known);
    digester_number(digester, position.mark.line);
    return digester_finish(digester);
}

/* A finding about the input, unless it is only counted; or a mistake that lost objects whose names are unknown. */
static bool is_reported(const struct diagnostic *diagnostic)
{
    return (diagnostic->rule == RULE_NOT_RENDERED && diagnostic->severity) ||
           (!diagnostic->object_id && diagnostic->severity >= (diagnostic->outcome ? LEVEL_WARNING : LEVEL_ERROR));
}

/* A file or a folder that may be supplied at deployment. The input of a generator is mostly named otherwise. */
static bool is_missing_manifest(const struct diagnostic *diagnostic)
{
    const char *dot = diagnostic->file_missing && diagnostic->key ? strrchr(diagnostic->key, '.') : ".-";
    return !dot || strchr(dot, '/') || list_has(".yaml, .yml, .json", dot);
}

static bool counts(const struct diagnostic *diagnostic, const struct routing_inputs *compared)
{
    const struct unknown *unknown = diagnostic->unknown;
    if (!unknown || unknown->incidental)
        return !unknown;
    if (compared)
        return unknown->evidence || compared->templates_route ||
               (compared->states_routing && !compared->templates_known) ||
               (compared->sources && *compared->sources[SOURCE_POLICIES].text) ||
               (compared->states_routing && !compared->hostnames.count);
    return unknown->evidence || unknown->cause == UNKNOWN_REMOTE || is_reported(diagnostic);
}

static void hash_record(struct hasher *hasher, struct record_state *record)
{
    static const struct unknown none;
    const struct diagnostic *diagnostic = &record->diagnostic;
    const struct unknown *unknown = diagnostic->unknown ? diagnostic->unknown : &none;
    const struct routing_inputs *compared = unknown->stated ? unknown->stated->compared : NULL;
    struct position position = position_resolve(diagnostic->position);
    bool key_is_name = unknown->cause == UNKNOWN_REMOTE && unknown->inputs && !unknown->assumed; /* of its deployer */
    const char *const scope[] = {unknown_causes[unknown->cause].name,
                                 key_is_name ? NULL : diagnostic->key,
                                 unknown->assumed ? NULL : unknown->namespace,
                                 unknown->release,
                                 unknown->cluster,
                                 diagnostic->position.origin->undeployed ? "" : NULL};
    for (size_t i = 0; i < COUNT_OF(scope); i++)
        digester_text(&hasher->digester, scope[i]);
    struct digest start = digester_finish(&hasher->digester);
    struct digests digests = {start, start};
    record->counts = counts(diagnostic, compared);
    struct compared_text inputs = {0};
    if (unknown->inputs)
        compared_add_node(&inputs, unknown->inputs);
    combine(hasher, &digests, hash_compared(hasher, &inputs));
    if (compared) {
        record->services = combined(hasher, start, hash_topic(hasher, compared, SOURCE_SERVICES, true).routing);
        digests.routing = record->services;
        digests.whole = combined(hasher, digests.whole, hash_topic(hasher, compared, SOURCE_ROUTES, true).whole);
        combine(hasher, &digests, hash_topic(hasher, compared, SOURCE_POLICIES, true));
        combine(hasher, &digests, hash_topic(hasher, compared, SOURCE_ROUTES, compared->templates_route));
        digests.whole = combined(hasher, digests.whole, record->services);
        for (size_t i = 0; i < unknown->files.count; i++) { /* for the versions of a chart and its dependencies */
            struct digest chart =
                hash_path(hasher, path_join(hasher->arena, unknown->files.items[i], "Chart.yaml")).whole;
            digests.whole = combined(hasher, digests.whole, chart);
        }
    } else if (unknown->inputs || unknown->files.count) {
        add_paths(hasher, &digests, &unknown->files);
    } else if (record->counts) { /* what else a kustomization lists is read, and does not change the missing file */
        combine(hasher, &digests,
                hash_file(hasher, position.origin->file,
                          diagnostic->file_missing ? "resources, configMapGenerator, secretGenerator" : ""));
    }
    record->whole = digests.whole;
    record->routing = digests.routing;
    if (!is_reported(diagnostic) || unknown_as_setting(diagnostic->unknown) || (compared && !compared->sources))
        return;
    void **first = map_slot(&hasher->first_by_path, position.origin->file);
    record->file_and_line = hash_file_and_line(hasher, position);
    *first = *first ? *first : &record->file_and_line;
    record->first_in_file = *(const struct digest *)*first;
}

record_vector *records_digest(const diagnostic_vector *diagnostics, const struct overlay *overlay, size_t clusters,
                              struct arena *arena)
{
    record_vector *by_cluster = ARENA_NEW(arena, record_vector, clusters + 1);
    struct hasher hasher = {overlay, arena};
    for (size_t i = 0; i < diagnostics->count; i++, arena_reset(&hasher.scratch)) {
        const struct diagnostic *diagnostic = &diagnostics->items[i];
        if (!diagnostic->position.origin ||
            !(diagnostic->unknown || is_reported(diagnostic) || is_missing_manifest(diagnostic)))
            continue;
        if (diagnostic->unknown && diagnostic->unknown->assumed && diagnostic->position.origin->undeployed)
            continue;
        struct record_state *record = ARENA_MAKE(arena, struct record_state, .diagnostic = *diagnostic);
        size_t cluster = diagnostic->position.origin->cluster;
        hash_record(&hasher, record);
        ARENA_PUSH(arena, &by_cluster[cluster <= clusters ? cluster : 0], record);
    }
    digester_free(&hasher.digester);
    arena_free(&hasher.scratch);
    map_free(&hasher.by_path);
    map_free(&hasher.by_text);
    map_free(&hasher.first_by_path);
    map_free(&hasher.bytes_by_path);
    return by_cluster;
}
