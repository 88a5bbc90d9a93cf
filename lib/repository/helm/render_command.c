#include "repository/helm/render_command.h"

#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "name/url_credentials.h"
#include "repository/helm/local_chart.h"
#include "repository/helm/route_shapes.h"

#include <strings.h>

#define OCI_SCHEME "oci://"

struct command {
    struct evaluation *evaluation;
    struct arena *arena;
    const struct release *release;
    struct buffer before, helm, hint;
    bool piped;              /* Helm's standard input is in use */
    string_vector variables; /* that the hostnames and parents have as they are written */
};

static void add_hint(struct command *command, const char *hint)
{
    if (!strstr(buffer_text(&command->hint), hint))
        buffer_join(&command->hint, "; ", hint);
}

static void add_option(struct command *command, const char *option, const char *value)
{
    buffer_format(&command->helm, " %s %s", option, shell_quote(command->arena, value));
}

/* Helm would take a word that starts with a dash for an option. */
static const char *operand(struct command *command, const char *text, const char *placeholder)
{
    if (text && *text && *text != '-' && !variable_find(text))
        return shell_quote(command->arena, text);
    add_hint(command, ARENA_JOIN(command->arena, "fill in ", placeholder));
    return placeholder;
}

static void add_local_chart(struct command *command, const struct local_chart *chart)
{
    const char *path = shell_path(command->arena, chart->file->folder->path);
    bool complete = true;
    for (size_t i = 0; i < chart->dependencies.count; i++)
        complete &= chart->dependencies.items[i].vendored;
    if (!complete)
        buffer_format(&command->before, "helm dependency build %s && ", path);
    buffer_format(&command->helm, " %s", path);
}

static void add_remote_chart(struct command *command)
{
    const struct release *release = command->release;
    struct arena *arena = command->arena;
    const char *url = release->repository ? url_without_credentials(arena, release->repository) : NULL,
               *chart = release->chart;
    if (chart && (strstr(chart, "://") || strchr(chart, '@')))
        chart = url_without_credentials(arena, chart);
    if (release->in_git || (chart && strstr(chart, "://") && !text_starts(chart, OCI_SCHEME))) {
        buffer_add(&command->helm, " CHART");
        add_hint(command, url && chart ? arena_format(arena, "CHART is %s in a checkout of %s", chart, url)
                                       : "CHART is the chart's folder in a checkout of its repository");
        return;
    }
    if (url && chart && text_starts(url, OCI_SCHEME) && !text_starts(chart, OCI_SCHEME))
        chart = ARENA_JOIN(arena, url, text_ends(url, "/") ? "" : "/", chart);
    buffer_format(&command->helm, " %s", operand(command, chart, "CHART"));
    if (!chart || !text_starts(chart, OCI_SCHEME))
        buffer_format(&command->helm, " --repo %s", operand(command, url, "URL"));
    if (release->version)
        buffer_format(&command->helm, " --version %s", operand(command, release->version, "VERSION"));
}

/* Whether the only difference is that Flux has filled in variables. */
static bool is_as_written(const struct node *deployed, const struct node *written)
{
    if (node_is_scalar(written))
        return node_is_scalar(deployed) && (text_equal(deployed->text, written->text) || strstr(written->text, "${"));
    if (deployed->type != written->type || deployed->count != written->count)
        return false;
    for (size_t i = 0; i < node_children(written); i++)
        if (!is_as_written(&deployed->items[i], &written->items[i]))
            return false;
    return true;
}

/* Returns the values as they are written, or NULL. Sets `path` to the steps from `node` to them, in the syntax of yq.
 */
static const struct node *find_written(struct arena *arena, const struct node *node, const struct node *values,
                                       const char **path)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    if (mark_equal(node->mark, values->mark) && is_as_written(values, node))
        return node;
    for (size_t i = 0; i < node_length(node) + node_pairs(node); i++) {
        const struct node *key = node_pairs(node) ? node_key(node, i) : NULL;
        if (key && (!node_is_scalar(key) || strpbrk(key->text, "\"\\\n")))
            continue;
        const struct node *found = find_written(arena, key ? key + 1 : &node->items[i], values, path);
        if (!found)
            continue;
        if (!key)
            *path = arena_format(arena, "[%zu]%s", i, *path);
        else if (key->count && !key->text[strspn(key->text, plain)])
            *path = ARENA_JOIN(arena, ".", key->text, *path);
        else
            *path = ARENA_JOIN(arena, "[\"", key->text, "\"]", *path);
        return found;
    }
    return NULL;
}

/* Helm leaves Flux's variables as they are, and gwhost-lint must be told that they are no mistakes. */
static bool add_variables(void *context, const struct values_place *place)
{
    struct command *command = context;
    bool routing = place->under_route || key_mentions(place->key, "host") || key_mentions(place->key, "domain");
    const char *next = routing && place->node->type == NODE_STRING ? place->node->text : "";
    while ((next = strstr(next, "${"))) {
        next += strlen("${");
        if (variable_name_length(next))
            ARENA_PUSH(command->arena, &command->variables,
                       arena_text(command->arena, next, variable_name_length(next)));
    }
    return true;
}

/* Helm reads the value of -f as a line of CSV. */
static const char *csv_field(struct arena *arena, const char *text)
{
    struct buffer quoted = {0};
    if (!strpbrk(text, ",\"\n"))
        return text;
    buffer_add_byte(&quoted, '"');
    for (; *text; text++)
        buffer_append(&quoted, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_add_byte(&quoted, '"');
    return buffer_finish(&quoted, arena);
}

static void add_file(struct command *command, const struct parsed_file *file)
{
    buffer_format(&command->helm, " -f %s", shell_path(command->arena, csv_field(command->arena, file->origin.file)));
    for (size_t i = 0; i < file->documents.count; i++)
        values_walk(file->documents.items[i].parsed.node, add_variables, command);
}

/* A yq command that prints the values. NULL if no file has them as they are deployed. */
static const char *extraction(struct command *command, const struct parsed_file *file, const struct node *values)
{
    const struct node *root = NULL, *written = NULL;
    const char *path = "";
    for (size_t i = 0; i < file->documents.count; i++)
        if (file->documents.items[i].parsed.node &&
            file->documents.items[i].parsed.node->mark.line <= values->mark.line)
            root = file->documents.items[i].parsed.node;
    if (root && evaluation_spend_object(command->evaluation, root, values->mark))
        written = find_written(command->arena, root, values, &path);
    const char *filter = *path == '.' ? path : ARENA_JOIN(command->arena, ".", path),
               *kind = node_get_nonempty(root, "kind"), *name = node_nonempty_at(root, "metadata.name"),
               *namespace = node_nonempty_at(root, "metadata.namespace");
    if (written && file->documents.count > 1) {
        if (!kind || !name || strpbrk(ARENA_JOIN(command->arena, kind, name, namespace), "\"\\\n"))
            return NULL;
        filter = arena_format(
            command->arena, "select(.kind == \"%s\" and .metadata.name == \"%s\"%s) | %s", kind, name,
            namespace ? arena_format(command->arena, " and .metadata.namespace == \"%s\"", namespace) : "", filter);
    }
    if (!written)
        return NULL;
    struct parse_error error;
    values_walk(node_is_scalar(written) ? evaluation_parse(command->evaluation, written, READ_BY_KUBECTL, &error)
                                        : written,
                add_variables, command);
    return arena_format(command->arena, "yq -r %s %s", shell_quote(command->arena, filter),
                        shell_path(command->arena, file->origin.file));
}

static void add_inline(struct command *command, const struct node *values)
{
    const struct parsed_file *file = file_cache_find(&command->evaluation->cache, values->mark);
    if (file && values->file) { /* a ConfigMap that is generated from it */
        add_file(command, file);
        return;
    }
    const char *yq = file ? extraction(command, file, values) : NULL;
    if (yq && !command->piped) {
        buffer_format(&command->before, "%s | ", yq);
        buffer_add(&command->helm, " -f -");
        command->piped = true;
    } else if (yq) {
        buffer_format(&command->helm, " -f <(%s)", yq);
    } else {
        buffer_add(&command->helm, " -f INLINE");
        add_hint(command, "INLINE is a file with its inline values, as patches and templates leave them");
        values_walk(values, add_variables, command);
    }
}

/* Only what routing needs is shown, since any other value may be a secret. */
static bool may_show(const struct values_layer *parameter)
{
    static const char *const routing[] = {"host",      "hosts",   "hostname",    "hostnames",  "domain",
                                          "namespace", "gateway", "gatewayname", "sectionname"};
    static const char *const secret[] = {"secret", "pass", "token", "key", "credential", "auth", "header"};
    const struct node path = {NODE_STRING, .text = parameter->path}, *value = parameter->node;
    if (!node_is_scalar(value) || strpbrk(value->text, "@?\n") || variable_find(value->text))
        return false;
    const char *dot = strrchr(parameter->path, '.'), *last = dot ? dot + 1 : parameter->path;
    size_t length = strcspn(last, "[");
    bool shown = list_has("name, port", last) && (key_mentions(&path, "parentref") || key_mentions(&path, "gateway"));
    for (size_t i = 0; i < COUNT_OF(routing); i++) /* as the end of the last key, such as baseDomain */
        shown |= length >= strlen(routing[i]) &&
                 !strncasecmp(last + length - strlen(routing[i]), routing[i], strlen(routing[i]));
    for (size_t i = 0; i < COUNT_OF(secret); i++)
        shown &= !key_mentions(&path, secret[i]);
    return shown || node_is(value, "true") || node_is(value, "false");
}

static void add_parameter(struct command *command, const struct values_layer *parameter)
{
    struct buffer text = {0};
    buffer_format(&text, "%s=", parameter->path);
    if (parameter->option == SET_FILE) {
        for (const char *next = parameter->file->contents->origin.file; *next; next++)
            buffer_format(&text, "%s%c", ascii_among(*next, ",\\") ? "\\" : "", *next);
        add_option(command, "--set-file", buffer_finish(&text, command->arena));
        return;
    }
    const char *value = may_show(parameter) ? parameter->node->text : NULL;
    for (const char *next = value ? value : "VALUE"; *next; next++) {
        if (*next == ',' && value && *value != '{' &&
            (next == value || next[-1] != '\\')) /* Helm splits at commas, except in a list */
            buffer_add_byte(&text, '\\');
        buffer_add_byte(&text, *next);
    }
    if (!value)
        add_hint(command, "fill in each VALUE, which is not shown since it may be secret");
    add_option(command, parameter->option == SET_STRING ? "--set-string" : "--set",
               buffer_finish(&text, command->arena));
}

static void add_layers(struct command *command)
{
    VECTOR(const struct values_layer *) layers = {0};
    for (const struct values_layer *layer = command->release->layers; layer; layer = layer->earlier)
        ARENA_PUSH(command->arena, &layers, layer);
    while (layers.count) {
        const struct values_layer *layer = layers.items[--layers.count];
        if (layer->type == LAYER_FILE) {
            add_file(command, layer->file->contents);
        } else if (layer->type == LAYER_INLINE) {
            add_inline(command, layer->node);
        } else if (layer->type == LAYER_PARAMETER) {
            add_parameter(command, layer);
        } else {
            buffer_add(&command->helm, " -f VALUES");
            add_hint(command, "VALUES is a file with the values that gwhost cannot read here");
        }
    }
}

struct render_command render_command_of(struct evaluation *evaluation, const struct release *release,
                                        bool tests_api_versions)
{
    struct arena *arena = evaluation->arena;
    struct command command = {evaluation, arena, .release = release};
    const struct local_chart *chart = release->folder ? release->folder->chart : NULL;
    buffer_add(&command.helm, "helm template");
    if (release->name)
        buffer_format(&command.helm, " %s", operand(&command, release->name, "NAME"));
    if (chart)
        add_local_chart(&command, chart);
    else
        add_remote_chart(&command);
    const char *namespace = release->namespace
                                ? ARENA_JOIN(arena, " --namespace ", operand(&command, release->namespace, "NAMESPACE"))
                                : "";
    buffer_add(&command.helm, namespace);
    add_layers(&command);
    if (tests_api_versions)
        add_option(&command, "-a", GATEWAY_GROUP "/v1," GATEWAY_GROUP "/v1/HTTPRoute");
    buffer_format(&command.before, "%s | gwhost-lint%s --with %s", buffer_finish(&command.helm, arena), namespace,
                  shell_path(arena, evaluation->origin->file));
    VECTOR_SORT_UNIQUE(&command.variables, string_order);
    for (size_t i = 0; i < command.variables.count; i++)
        buffer_format(&command.before, " --var %s", command.variables.items[i]);
    if (node_length(node_get(release->settings, "postRenderers")))
        add_hint(&command, "this does not apply its postRenderers");
    const char *hint = buffer_finish(&command.hint, arena);
    return (struct render_command){buffer_finish(&command.before, arena), *hint ? hint : NULL};
}
