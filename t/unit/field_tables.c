/* How a table of fields is read, and that each table has exactly the fields of its format, as t/upstream/ lists them.
 */
#include "base/hash_map.h"
#include "base/line_reader.h"
#include "base/text.h"
#include "manifest/ingress/nginx_settings.h"
#include "manifest/other/external_dns.h"
#include "manifest/other/traefik_envoy_settings.h"
#include "repository/argo/fields.h"
#include "repository/flux/flux_fields.h"
#include "repository/helm/app_template.h"
#include "repository/kustomize/kustomization_fields.h"
#include "support/tap.h"
#include "yaml/embedded_yaml.h"
#include "yaml/field_table.h"

/* One row for each file of t/upstream/. */
static const struct {
    const char *file;
    const struct field_table *table;
} formats[] = {
    {"envoy-proxy.fields", &envoy_proxy_fields},
    {"external-dns.fields", &external_dns_flags},
    {"ingress-nginx.fields", &nginx_flags},
    {"traefik.fields", &traefik_flags},
    {"argo-application.fields", &argo_application_fields},
    {"argo-application-set.fields", &argo_application_set_fields},
    {"argo-generator.fields", &argo_generator_fields},
    {"argo-source.fields", &argo_source_fields},
    {"argo-sync-options.fields", &argo_sync_options},
    {"app-template.fields", &app_template_fields},
    {"kustomization.fields", &kustomization_fields},
    {"kustomize-plugins.fields", &builtin_plugin_fields},
    {"flux-kustomization.fields", &flux_kustomization_fields},
    {"flux-helm-release.fields", &helm_release_fields},
    {"flux-git-repository.fields", &git_repository_fields},
    {"flux-oci-repository.fields", &oci_repository_fields},
    {"flux-bucket.fields", &bucket_fields},
    {"flux-helm-chart.fields", &helm_chart_fields},
    {"flux-artifact-generator.fields", &artifact_generator_fields},
    {"kustomize-configuration.fields", &kustomize_configuration_fields},
    {0},
};

static const struct field_row example_rows[] = {
    {"", "items, ports, mode=fast|safe, free", "notes, debug=false", "hooks"},
    {"items", "name"},
    {"ports", "*", "metrics"},
    {"ports.*", "port"},
    {0},
};

static void add_path(void *context, const char *path, const struct node *key)
{
    (void)key;
    buffer_join(context, " ", path);
}

static void test_walk(struct arena *arena)
{
    static const struct {
        const char *yaml, *wanted;
    } cases[] = {
        {"{items: [{name: a}], notes: {any: 1}, free: {any: 1}, mode: safe, debug: False}", ""},
        {"{later: false, hooks: [a], Notes: 1, note: 1}", "later hooks Notes note"},
        {"{later: null, hooks: [], other: {}, text: ''}", ""},
        {"{items: [{name: a}, {name: b, alias: c}]}", "items.alias"},
        {"{ports: {web: {port: 1, host: a}, metrics: {host: a}}}", "ports.web.host"},
        {"{mode: saf, debug: true}", "mode debug"},
        {"{mode: [fast]}", "mode"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct node text = {NODE_STRING, .count = (uint32_t)strlen(cases[i].yaml), .text = cases[i].yaml}, documents;
        struct parse_error error;
        struct buffer paths = {0};
        bool parsed = embedded_parse(arena, &text, READ_BY_KUBECTL, &documents, &error);
        if (parsed)
            fields_visit_unevaluated(&(struct field_table){example_rows}, &documents, add_path, &paths);
        tap_same(parsed ? buffer_text(&paths) : NULL, cases[i].wanted, cases[i].yaml);
        buffer_free(&paths);
    }
    struct field_table folded = {example_rows, .ignore_case = true};
    tap_ok(field_classify(&folded, "PORTS.web.Port", "1") == FIELD_EVALUATED, "a table may ignore case");
    tap_ok(field_classify(&folded, "ports.web.host", "1") == FIELD_UNLISTED, "a flag that is not listed");
    tap_ok(field_classify(&folded, "mode", "slow") == FIELD_UNEVALUATED, "a value that is not listed");
}

static void find_invented(const struct field_row *row, const char *list, const struct map *upstream,
                          struct arena *arena, struct buffer *invented)
{
    const char *item = NULL;
    for (size_t length = 0; list && list_next(&list, &item, &length);) {
        const char *path =
            arena_format(arena, "%s%s%.*s", row->path, *row->path ? "." : "", (int)strcspn(item, "=, "), item);
        if (!map_get(upstream, path))
            buffer_join(invented, " ", path);
    }
}

static void test_format(struct arena *arena, const char *file, const struct field_table *table)
{
    struct line_reader reader = {0};
    struct map upstream = {0};
    struct buffer unlisted = {0}, invented = {0};
    stream_open(&reader.stream, ARENA_JOIN(arena, "t/upstream/", file));
    for (struct line line; line_next(&reader, &line);) {
        const char *path = arena_text(arena, line.text, line.length);
        if (!*path || *path == '#')
            continue;
        *map_slot(&upstream, path) = arena;
        if (field_classify(table, path, NULL) == FIELD_UNLISTED)
            buffer_join(&unlisted, " ", path);
    }
    for (const struct field_row *row = table->rows; row->path; row++) {
        find_invented(row, row->evaluated, &upstream, arena, &invented);
        find_invented(row, row->harmless, &upstream, arena, &invented);
        find_invented(row, row->unevaluated, &upstream, arena, &invented);
        if (*row->path && field_classify(table, row->path, NULL) != FIELD_EVALUATED)
            buffer_join(&invented, " ", row->path);
    }
    tap_same(upstream.count ? buffer_text(&unlisted) : NULL, "", ARENA_JOIN(arena, file, ": the table has each field"));
    tap_same(buffer_text(&invented), "", ARENA_JOIN(arena, file, ": and no other"));
    line_reader_close(&reader);
    map_free(&upstream);
    buffer_free(&unlisted);
    buffer_free(&invented);
}

int main(void)
{
    struct arena arena = {0};
    test_walk(&arena);
    for (size_t i = 0; formats[i].file; i++)
        test_format(&arena, formats[i].file, formats[i].table);
    arena_free(&arena);
    return tap_done();
}
