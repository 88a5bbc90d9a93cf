#include "manifest/schema.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/text.h"
#include "manifest/gateway/crd_errors.h"
#include "manifest/gateway/string_patterns.h"
#include "manifest/yaml_compat.h"
#include "yaml/limits.h"

/* The path from the top of the object to a value. It becomes text only for a message. */
struct path {
    const struct path *parent;
    const char *name; /* NULL for an item of a list */
    size_t index;
};

/* Fields, in lower case, that restrict what an object matches. To ignore a misplaced one would make it match more. */
static const struct {
    const char *names, *parent;
} narrowing[] = {
    {"hostname", "a listener, a redirect or a rewrite"},
    {"hostnames, host, hosts", "the spec of an HTTPRoute, GRPCRoute or TLSRoute, as hostnames"},
    {"namespace, labels", "metadata"},
    {"scheme, statuscode", "requestRedirect"},
    {"sectionname", "a parentRef"},
    {"parentrefs, rules", "a Route's spec"},
    {"matches, match", "a rule, as matches"},
    {"path, headers, method, queryparams", "a match"},
    {"value", "a path, header or query parameter match"},
    {"allowedroutes", "a listener"},
    {"namespaces", "allowedRoutes or allowedListeners"},
    {"kinds", "allowedRoutes"},
    {"selector", "namespaces"},
    {"matchlabels, matchexpressions", "a selector"},
};

static const struct field metadata_fields[] = {
    {"name", SHAPE_TEXT, .pattern = PATTERN_SUBDOMAIN},
    {"namespace", .shape = SHAPE_TEXT},
    {"labels", .shape = SHAPE_LAX},
    {"annotations", .shape = SHAPE_LAX},
    {"creationTimestamp", .shape = SHAPE_TEXT},
    {"generation", SHAPE_INTEGER, .max = INT32_MAX},
    {"generateName", .shape = SHAPE_TEXT},
    {.name = "resourceVersion"},
    {.name = "uid"},
    {.name = "deletionTimestamp"},
    {0},
};

static void path_write(const struct path *path, struct buffer *text)
{
    if (!path)
        return;
    path_write(path->parent, text);
    if (path->name)
        buffer_join(text, ".", path->name);
    else
        buffer_format(text, "[%zu]", path->index);
}

static const char *path_text(struct decoder *decoder, const struct path *path)
{
    struct buffer text = {0};
    path_write(path, &text);
    return path ? buffer_finish(&text, decoder->arena) : "the top level";
}

static void wrong_type(struct decoder *decoder, const struct node *node, const struct path *path, enum node_type wanted)
{
    const char *fix = "check the indentation and the dashes here";
    if (decoder_variables(decoder, node, true))
        return;
    if (wanted == NODE_SEQUENCE)
        fix = "put \"- \" before each entry";
    else if (wanted == NODE_STRING && node->type == NODE_NULL)
        fix = "give it a value, or remove it";
    else if (wanted == NODE_STRING && node_is_scalar(node))
        fix = "put the value in quotes";
    else if (wanted == NODE_STRING)
        fix = "write one value";
    else if (wanted == NODE_INTEGER)
        fix = "write a whole number";
    else if (wanted == NODE_BOOLEAN)
        fix = "write true or false, without quotes";
    else if (node_is_scalar(node))
        fix = "write \"key: value\" pairs here, with a space after each colon";
    decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, node->mark, fix), "%s must be %s, not %s",
                   path_text(decoder, path), node_type_name(wanted), node_type_name(node->type));
}

static void check_choice(struct decoder *decoder, const struct node *node, const struct field *field,
                         const struct path *path)
{
    for (const char *const *choice = field->choices; *choice; choice++)
        if (text_equal(node->text, *choice))
            return;
    struct spelling spelling = {.word = node->text};
    struct buffer all = {0};
    for (const char *const *choice = field->choices; *choice; choice++) {
        spelling_consider(&spelling, *choice);
        buffer_join(&all, choice[1] ? ", " : " or ", *choice);
    }
    const char *fix = spelling.best ? arena_format(decoder->arena, "did you mean %s?", spelling.best)
                                    : arena_format(decoder->arena, "write %s", buffer_text(&all));
    buffer_free(&all);
    decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, node->mark, fix), "%s cannot be \"%s\"",
                   path_text(decoder, path), node->text);
}

static void check_text(struct decoder *decoder, const struct node *node, const struct field *field,
                       const struct path *path)
{
    bool word = yaml_compat_is_boolean_word(node) && !field->choices;
    if (word && !decoder->object.origin->kustomized) {
        /* Words such as "no" and "on" are text in YAML 1.2, so the value is evident. */
        struct diagnostic diagnostic = invalid_field(EFFECT_WARN, node->mark, "put the value in quotes");
        diagnostic.outcome = "it is read as text";
        decoder_report(decoder, diagnostic, "%s must be a string, but kubectl reads an unquoted %s as a boolean",
                       path_text(decoder, path), node->text);
    } else if (node->type != NODE_STRING && !word) {
        wrong_type(decoder, node, path, NODE_STRING);
    } else if (node->count > VALUE_MAX) {
        decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, node->mark, "shorten it"),
                       "%s is %u bytes long, far more than the API allows", path_text(decoder, path),
                       (unsigned)node->count);
    } else if (decoder_variables(decoder, node, field->choices || field->needs_value)) {
        return;
    } else if (field->choices) {
        check_choice(decoder, node, field, path);
    } else if (strchr(node->text, UTF8_REPLACEMENT[0]) && strstr(node->text, UTF8_REPLACEMENT)) {
        decoder_report(decoder, invalid_field(EFFECT_WARN, node->mark, "save the file as UTF-8"),
                       "%s has bytes that are not UTF-8", path_text(decoder, path));
    } else if (decoder->options->for_lint && kind_has(decoder->object.kind, TRAIT_GATEWAY_API)) {
        const char *fix = pattern_mismatch(field->pattern, node->text, node->count);
        if (field->longest && node->count > field->longest && utf8_count(node->text, node->count) > field->longest)
            fix = arena_format(decoder->arena, "write at most %u characters", (unsigned)field->longest);
        if (fix)
            decoder_report(decoder, invalid_field(EFFECT_LINT_ONLY, node->mark, fix), "%s cannot be \"%s\"",
                           path_text(decoder, path), node->text);
    }
}

static void check_integer(struct decoder *decoder, const struct node *node, const struct field *field,
                          const struct path *path)
{
    int64_t value = 0;
    if (decoder_variables(decoder, node, !field->may_be_variable))
        return;
    if (!node_integer(node, &value)) {
        wrong_type(decoder, node, path, NODE_INTEGER);
        return;
    }
    if (yaml_compat_has_leading_zero(node))
        yaml_compat_report_zero(decoder, node, path_text(decoder, path), value);
    if (field->choices) {
        struct node canonical = {.mark = node->mark, .text = arena_format(decoder->arena, "%lld", (long long)value)};
        check_choice(decoder, &canonical, field, path);
    } else if (value < field->min || value > field->max) {
        const char *fix = arena_format(decoder->arena, "write a number from %d to %d", field->min, field->max);
        decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, node->mark, fix), "%s cannot be %s",
                       path_text(decoder, path), node->text);
        return;
    }
    if (node->type == NODE_STRING && !node->filled && !decoder->object.fault) {
        struct diagnostic diagnostic = invalid_field(EFFECT_WARN, node->mark, "remove the quotes");
        diagnostic.outcome = "it is read as the number";
        decoder_report(decoder, diagnostic, "%s must be an integer\nit is the string \"%s\"", path_text(decoder, path),
                       node->text);
    }
}

static void check_labels(struct decoder *decoder, const struct node *node, const struct path *path)
{
    for (size_t i = 0; i < node->count; i++) {
        const struct node *key = node_key(node, i), *value = node_value(node, i);
        if (node_is_scalar(key) && value->type != NODE_NULL)
            check_text(decoder, value, &(struct field){0}, &(struct path){path, key->text, 0});
    }
}

/* The field that an unknown key is a typo for, or NULL. */
static const struct field *intended_field(const struct field *fields, const char *key)
{
    struct spelling spelling = {.word = key};
    const struct field *best = NULL;
    for (const struct field *field = fields; field->name; field++) {
        if (list_has(field->wrong_names, key))
            return field;
        if (spelling_consider(&spelling, field->name))
            best = field;
    }
    return best;
}

static const char *usual_parent(struct arena *arena, const char *key)
{
    char *lower = text_lower(arena_string(arena, key));
    for (size_t i = 0; i < COUNT_OF(narrowing); i++)
        if (list_has(narrowing[i].names, lower))
            return narrowing[i].parent;
    return NULL;
}

/* Returns the field that was meant, so that it is not reported as missing too. */
static const struct field *unknown_field(struct decoder *decoder, const struct node *key, const struct field *record,
                                         const struct path *path)
{
    /* In flow style, {hostname:a.test} is one key without a value. */
    bool glued = strchr(key->text, ':'), selector = text_equal(record->name, "selector");
    if (key[1].type == NODE_NULL && !glued && !selector)
        return NULL;
    const char *name = arena_text(decoder->arena, key->text, strcspn(key->text, ":"));
    const struct field *meant = intended_field(record->fields, name);
    const char *parent = usual_parent(decoder->arena, name);

    struct diagnostic diagnostic = {RULE_UNKNOWN_FIELD, .effect = EFFECT_LEAVE_OUT, .position.mark = key->mark,
                                    .outcome = "it is ignored"};
    if (glued && (meant || !selector)) {
        diagnostic.fix = "put a space after the colon";
    } else if (meant) {
        diagnostic.effect =
            (meant->shape == SHAPE_UNREAD || meant->advisory) && !meant->required ? EFFECT_WARN : EFFECT_LEAVE_OUT;
        diagnostic.fix = arena_format(decoder->arena, "did you mean %s%s?", meant->name, meant->list ? ", a list" : "");
    } else if (selector) {
        diagnostic.fix = "put labels under matchLabels";
    } else if (parent) {
        diagnostic.fix = arena_format(decoder->arena, "it belongs in %s: check the indentation, or remove it", parent);
    } else if (record->shape != SHAPE_RECORD) {
        return NULL;
    } else if (utf8_count(key->text, key->count) != key->count) {
        diagnostic.fix = "type the name again: it has a character that is not ASCII, and may be invisible";
    } else {
        diagnostic.effect = record->narrows ? EFFECT_LEAVE_OUT : EFFECT_WARN;
        diagnostic.severity = LEVEL_WARNING;
        diagnostic.fix = "check its indentation and spelling, or remove it";
    }
    decoder_report(decoder, diagnostic, "%s has no field \"%s\"", path_text(decoder, path), key->text);
    return meant;
}

static void check_field(struct decoder *decoder, const struct node *key, const struct field *field,
                        const struct path *parent);

static void check_advisory(struct decoder *decoder, const struct node *key, const struct field *field,
                           const struct path *parent)
{
    if (!decoder->options->for_lint)
        return;
    bool before = decoder->advisory;
    decoder->advisory = true;
    check_field(decoder, key, field, parent);
    decoder->advisory = before;
}

static void missing_field(struct decoder *decoder, struct mark mark, const struct field *field, const struct path *path)
{
    const char *fix = arena_format(decoder->arena, "add %s", field->name);
    struct diagnostic diagnostic = invalid_field(EFFECT_LEAVE_OUT, mark, fix);
    /* Of the kinds with listeners, only XListenerSet ever did without a port. */
    bool optional = field->optional_in && decoder->options->for_lint &&
                    (field->optional_in != API_FEATURE_NO_LISTENER_PORT || decoder->object.kind == KIND_X_LISTENER_SET);
    const char *releases = optional ? crd_error_set_level(decoder, field->optional_in, &diagnostic) : NULL;
    decoder_report(decoder, diagnostic, "%s is required%s%s", path_text(decoder, &(struct path){path, field->name, 0}),
                   releases ? " by Gateway API " : "", releases ? releases : "");
}

static void check_record(struct decoder *decoder, const struct node *node, struct mark mark, const struct field *record,
                         const struct path *path)
{
    uint32_t present = 0;
    for (size_t i = 0; i < node->count; i++) {
        const struct node *key = node_key(node, i);
        if (!node_is_scalar(key))
            continue;
        const struct field *field = record->fields;
        while (field->name && (field->name[0] != key->text[0] || !text_equal(field->name, key->text)))
            field++;
        if (field->name && node_value(node, i)->type == NODE_NULL)
            continue;
        if (field->advisory)
            check_advisory(decoder, key, field, path);
        else if (field->name)
            check_field(decoder, key, field, path);
        else
            field = record->shape == SHAPE_LAX ? NULL : unknown_field(decoder, key, record, path);
        if (field)
            present |= UINT32_C(1) << (field - record->fields);
    }
    for (const struct field *field = record->fields; field->name; field++)
        if (field->required && !(present >> (field - record->fields) & 1))
            missing_field(decoder, mark, field, path);
}

/* `mark` is where a missing field is reported: the key of the value, or the item of a list. */
static void check_value(struct decoder *decoder, const struct node *node, struct mark mark, const struct field *field,
                        const struct path *path)
{
    switch (field->shape) {
    case SHAPE_UNREAD:
        break;
    case SHAPE_HOSTNAME:
        if (node->type != NODE_STRING && node->type != NODE_NULL)
            wrong_type(decoder, node, path, NODE_STRING);
        break;
    case SHAPE_TEXT:
        check_text(decoder, node, field, path);
        break;
    case SHAPE_INTEGER:
        check_integer(decoder, node, field, path);
        break;
    case SHAPE_BOOLEAN:
        if (node->type != NODE_BOOLEAN && !(node->filled && node_resolve(node->text, node->count) == NODE_BOOLEAN))
            wrong_type(decoder, node, path, NODE_BOOLEAN);
        break;
    default:
        if (node->type != NODE_MAPPING)
            wrong_type(decoder, node, path, NODE_MAPPING);
        else if (field->shape == SHAPE_LABELS)
            check_labels(decoder, node, path);
        else if (field->fields)
            check_record(decoder, node, mark, field, path);
    }
}

static void check_field(struct decoder *decoder, const struct node *key, const struct field *field,
                        const struct path *parent)
{
    const struct node *node = key + 1;
    struct path path = {parent, field->name, 0};
    if (!field->list || field->shape == SHAPE_UNREAD) {
        check_value(decoder, node, key->mark, field, &path);
        return;
    }
    if (node->type != NODE_SEQUENCE) {
        wrong_type(decoder, node, &path, NODE_SEQUENCE);
        return;
    }
    if (field->nonempty && !node->count)
        decoder_report(decoder, invalid_field(EFFECT_LINT_ONLY, key->mark, "add an entry"), "%s is empty",
                       path_text(decoder, &path));
    if (field->max_items && node->count > field->max_items && decoder->options->for_lint)
        decoder_report(
            decoder,
            invalid_field(EFFECT_LINT_ONLY, node->items[field->max_items].mark, "spread them over several objects"),
            "%s has %u entries, and the API allows %u", path_text(decoder, &path), (unsigned)node->count,
            (unsigned)field->max_items);
    for (size_t i = 0; i < node->count; i++)
        check_value(decoder, &node->items[i], node->items[i].mark, field, &(struct path){&path, NULL, i});
}

static void check_object(struct decoder *decoder, const struct field *spec)
{
    enum shape shape = decoder->object.kind == KIND_SECRET ? SHAPE_LAX : SHAPE_PARTIAL; /* a message quotes the key */
    const struct field fields[] = {
        {.name = "apiVersion"},
        {.name = "kind"},
        {"metadata", shape, .fields = metadata_fields},
        {.name = "status"},
        spec ? *spec : (struct field){0},
        {0},
    };
    check_record(decoder, decoder->root, decoder->object.mark, &(struct field){"", shape, .fields = fields}, NULL);
}

const struct node *schema_check_spec(struct decoder *decoder, enum shape shape, const struct field *fields)
{
    enum kind kind = decoder->object.kind;
    enum api_feature optional_in = kind == KIND_GRPC_ROUTE        ? API_FEATURE_NO_GRPC_SPEC
                                   : kind == KIND_REFERENCE_GRANT ? API_FEATURE_NO_GRANT_SPEC
                                                                  : API_FEATURE_NONE;
    check_object(decoder,
                 &(struct field){"spec", shape, .required = true, .optional_in = optional_in, .fields = fields});
    return decoder->object.fault ? NULL : node_get(decoder->root, "spec");
}

void schema_check_metadata(struct decoder *decoder)
{
    check_object(decoder, NULL);
}

void schema_check_field(struct decoder *decoder, const struct node *mapping, const struct field *field)
{
    const struct node *value = node_get(mapping, field->name);
    if (value)
        check_field(decoder, value - 1, field, NULL);
}
