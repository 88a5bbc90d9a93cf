/* Writes random clusters, and loads manifests from a file, a pipe or a directory. */
#include "support/random_cluster.h"

#include "output/diagnostic_text.h"
#include "output/intersect/formats.h"
#include "support/tap.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define HEAD "---\napiVersion: gateway.networking.k8s.io/v1\n"

static const char *const namespaces[] = {"one", "two", "three"};

const char *random_hostname(struct arena *arena)
{
    static const char *const labels[] = {"a", "b", "ab", "a-b", "quite-a-long-label"};
    static const char *const domains[] = {"example.com", "example.com", "example.co.uk", "ample.com"};
    const char *name = RANDOM_OF(domains);
    for (uint32_t depth = random_below(4); depth; depth--)
        name = arena_format(arena, "%s.%s", RANDOM_OF(labels), name);
    if (!random_below(20))
        return random_below(2) ? "*" : "*.com";
    return random_below(3) ? name : arena_format(arena, "*.%s", name);
}

static void add_metadata(struct buffer *text, const char *kind, char letter, uint32_t number)
{
    buffer_format(text, HEAD "kind: %s\nmetadata:\n  name: %c%u\n  namespace: %s\n", kind, letter, number,
                  namespaces[number % 3]);
    if (random_below(2))
        buffer_format(text, "  creationTimestamp: 202%u-01-01T00:00:00Z\n", random_below(3));
    buffer_add(text, "spec:\n");
}

static void add_listeners(struct buffer *text, struct arena *arena)
{
    static const char *const kinds[] = {
        "port: 80, protocol: HTTP",
        "port: 80, protocol: HTTP",
        "port: 443, protocol: HTTPS, tls: {certificateRefs: [{name: first}]}",
        "port: 443, protocol: HTTPS, tls: {certificateRefs: [{name: second}]}",
        "port: 443, protocol: TLS, tls: {mode: Passthrough}",
        "port: 8080, protocol: HTTP",
        "port: 8080, protocol: HTTPS",
    };
    static const char *const sources[] = {"All", "All", "All", "Same",
                                          "Selector, selector: {matchLabels: {open: door}}"};
    buffer_add(text, "  listeners:\n");
    for (uint32_t i = 1 + random_below(6); i; i--) {
        buffer_format(text, "  - {name: l%u, %s, ", i, RANDOM_OF(kinds));
        buffer_format(text, "hostname: '%s', ", random_below(3) ? random_hostname(arena) : "*.example.com");
        buffer_format(text, "allowedRoutes: {namespaces: {from: %s}}}\n", RANDOM_OF(sources));
    }
}

static void add_route(struct buffer *text, struct arena *arena, uint32_t number)
{
    static const char *const kinds[] = {"HTTPRoute", "HTTPRoute", "GRPCRoute", "TLSRoute"};
    static const char *const paths[] = {"/", "/a", "/a/", "/a/b", "/ab"};
    size_t kind = random_below(COUNT_OF(kinds));
    add_metadata(text, kinds[kind], 'r', number);
    buffer_add(text, "  parentRefs:\n");
    for (uint32_t i = 1 + random_below(2); i; i--) {
        uint32_t parent = random_below(4);
        buffer_format(text, "  - {%s%u, namespace: %s", random_below(3) ? "name: g" : "kind: ListenerSet, name: s",
                      parent, namespaces[parent % 3]);
        buffer_add(text, random_below(5) ? "}\n" : ", sectionName: l1}\n");
    }
    buffer_add(text, "  hostnames:\n");
    for (uint32_t i = random_below(4); i; i--)
        buffer_format(text, "  - '%s'\n", random_hostname(arena));
    buffer_add(text, "  rules:\n");
    for (uint32_t i = 1 + random_below(2); i; i--) {
        buffer_add(text, "  - backendRefs: [{name: service, port: 80}]\n");
        if (kind < 2) {
            buffer_format(text, "    matches: [{path: {value: %s, ", RANDOM_OF(paths));
            buffer_format(text, "type: %s}}]\n", random_below(3) ? "PathPrefix" : "Exact");
        }
    }
}

void random_documents(struct arena *arena, string_vector *documents)
{
    static const char *const addresses[] = {
        "{value: 192.0.2.1}",
        "{value: 192.0.2.2}, {value: '2001:db8::1'}",
        "{type: Hostname, value: lb.example.net}",
        "{type: Hostname, value: x.example.net}, {type: Hostname, value: y.example.net}",
        "{type: Hostname, value: lb.example.net}, {value: 192.0.2.3}",
        "",
    };
    struct buffer text = {0};
    for (uint32_t i = 0; i < 3; i++) {
        add_metadata(&text, "Gateway", 'g', i);
        buffer_format(&text, "  gatewayClassName: c\n  addresses: [%s]\n", RANDOM_OF(addresses));
        buffer_format(&text, "  allowedListeners: {namespaces: {from: %s}}\n", random_below(4) ? "All" : "Same");
        add_listeners(&text, arena);
        VECTOR_PUSH(documents, buffer_finish(&text, arena));
    }
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t parent = random_below(3);
        add_metadata(&text, "ListenerSet", 's', i);
        buffer_format(&text, "  parentRef: {name: g%u, namespace: %s}\n", parent, namespaces[parent]);
        add_listeners(&text, arena);
        VECTOR_PUSH(documents, buffer_finish(&text, arena));
    }
    for (uint32_t i = 0; i < 30; i++) {
        add_route(&text, arena, i);
        VECTOR_PUSH(documents, buffer_finish(&text, arena));
    }
    VECTOR_PUSH(documents, "---\napiVersion: v1\nkind: Namespace\nmetadata: {name: one, labels: {open: door}}\n");
}

void random_cluster(struct arena *arena, struct buffer *text)
{
    string_vector documents = {0};
    random_documents(arena, &documents);
    for (size_t i = 0; i < documents.count; i++)
        buffer_add(text, documents.items[i]);
    free(documents.items);
}

struct pour {
    int descriptor;
    const struct buffer *text;
    size_t piece;
};

static void *pour(void *argument)
{
    const struct pour *job = argument;
    for (size_t offset = 0; offset < job->text->length;) {
        size_t left = job->text->length - offset;
        ssize_t written = write(job->descriptor, job->text->data + offset, left < job->piece ? left : job->piece);
        if (written < 0)
            abort();
        offset += (size_t)written;
    }
    close(job->descriptor);
    return NULL;
}

static void load_path(struct loaded_input *input, const char *path, struct read_options options)
{
    *input = (struct loaded_input){.options.assume_gateways = options.for_lint};
    options.namespace = "default";
    manifests_load(&(struct input){.path = path}, 1, &options, &input->clusters, &input->arena, &input->loaded);
    fleet_build(&input->fleet, &input->loaded, &input->clusters, &input->options, NULL, &input->arena,
                &input->loaded.diagnostics);
}

void input_load(struct loaded_input *input, struct buffer *text, struct read_options options, bool through_pipe)
{
    int ends[2];
    pthread_t thread;
    struct pour job = {.text = text, .piece = through_pipe ? 1 + random_below(1 + text->length / 50) : SIZE_MAX};
    if (through_pipe) {
        if (pipe(ends) != 0)
            abort();
        job.descriptor = ends[1];
        if (pthread_create(&thread, NULL, pour, &job) != 0)
            abort();
    } else {
        FILE *file = tmpfile();
        if (!file)
            abort();
        ends[0] = dup(fileno(file));
        job.descriptor = dup(ends[0]);
        fclose(file);
        pour(&job);
        lseek(ends[0], 0, SEEK_SET);
    }
    if (ends[0] != STDIN_FILENO) {
        dup2(ends[0], STDIN_FILENO);
        close(ends[0]);
    }

    load_path(input, "-", options);
    if (through_pipe)
        pthread_join(thread, NULL);
}

static bool is_safe_name(const char *name, size_t length)
{
    bool safe = length > 0 && length < 100 && name[0] != '/';
    for (size_t i = 0; safe && i < length; i++)
        safe = (isalnum((unsigned char)name[i]) || (name[i] && strchr("./-_", name[i]))) &&
               (name[i] != '.' || !i || name[i - 1] != '.');
    return safe;
}

/* Makes the folders on the way, and notes all that it made. NULL if the name is taken in another way. */
static FILE *create_file(struct arena *arena, char *path, string_vector *made)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0700) == 0)
            ARENA_PUSH(arena, made, arena_format(arena, "%s", path));
        *slash = '/';
    }
    ARENA_PUSH(arena, made, path);
    return fopen(path, "a");
}

void input_load_files(struct loaded_input *input, const struct buffer *text, struct read_options options)
{
    struct arena arena = {0};
    string_vector made = {0};
    const char *temporary = getenv("TMPDIR");
    char *top = arena_format(&arena, "%s/gwhost-XXXXXX", temporary ? temporary : "/tmp");
    FILE *file = NULL;
    if (!mkdtemp(top))
        abort();
    ARENA_PUSH(&arena, &made, top);
    for (size_t at = 0, length; at < text->length; at += length) {
        const char *line = text->data + at, *end = memchr(line, '\n', text->length - at);
        length = end ? (size_t)(end - line) + 1 : text->length - at;
        if (length > 3 && end && line[0] == '#' && line[1] == ' ' && is_safe_name(line + 2, length - 3)) {
            if (file)
                fclose(file);
            file = create_file(&arena, arena_format(&arena, "%s/%.*s", top, (int)length - 3, line + 2), &made);
        } else if (file) {
            fwrite(line, 1, length, file);
        }
    }
    if (file)
        fclose(file);
    load_path(input, top, options);
    while (made.count)
        remove(made.items[--made.count]);
    arena_merge(&input->arena, &arena);
}

char *input_describe(struct loaded_input *input)
{
    char *text = NULL;
    size_t length = 0;
    struct writer writer = {.stream = open_memstream(&text, &length)};
    struct report_filter filter = {0};
    struct report report;
    report_build(&report, &input->fleet, &filter);
    intersect_write_json(&writer, &report, &input->arena);
    report_free(&report);
    diagnostics_sort(&input->loaded.diagnostics);
    for (size_t i = 0; i < input->loaded.diagnostics.count; i++)
        diagnostic_write(&writer, "test", &input->loaded.diagnostics.items[i]);
    fclose(writer.stream);
    arena_adopt(&input->arena, text);
    return text;
}

void input_free(struct loaded_input *input)
{
    fleet_free(&input->fleet);
    free(input->clusters.names.items);
    free(input->loaded.objects.items);
    free(input->loaded.diagnostics.items);
    arena_free(&input->arena);
}
