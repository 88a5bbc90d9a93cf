#include "repository/kustomize/patch_target.h"

#include "base/text.h"
#include "base/variable_syntax.h"

/* STEPS_PER_BYTE converts the steps of a regex to the bytes of the budget. */
enum { STEPS_PER_BYTE = 4, STEPS_MAX = 100 * 1000 * 1000, GROUP_MAX = 1024 };

/* The search for literals is not charged, so it is limited to short texts and a few sets. */
enum { FILTERED_MAX = 256, FILTERS_MAX = 4 };

static bool check_string(struct evaluation *evaluation, const struct node *value, const char *key)
{
    if (!node_is_scalar(value))
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = value->mark, .key = key, .fix = "write it as one string"},
                       "%s must be a string, not %s", key, node_type_name(value->type));
    return node_is_scalar(value);
}

static void report_unevaluated(struct evaluation *evaluation, const struct node *text, const char *what,
                               const char *reason)
{
    report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_FIELD, .inputs = text},
                      (struct diagnostic){.position.mark = text->mark,
                                          .key = text->text,
                                          .fix = "to check the result, pipe in the output of Kustomize"},
                      "the %s \"%.200s\" is not evaluated\n%s", what, text->text, reason);
}

/* Kustomize anchors a regex by wrapping its text, so "a)|(b" is valid: see anchorRegex in api/types/selector.go. */
struct target_regex target_regex_read(struct evaluation *evaluation, const struct node *text, enum target_use use)
{
    struct target_regex regex = {TARGET_REGEX_PLAIN, text->text, text->mark, use != TARGET_IN_FIELD_PATH};
    if (!strpbrk(text->text, "\\^$*+?()[]{}|") || strstr(text->text, "${")) /* a variable equals itself */
        return regex;
    regex.type = TARGET_REGEX_UNKNOWN;
    if (variable_find(text->text)) {
        report_unevaluated(evaluation, text, "regex", "it has a variable without a value");
        return regex;
    }
    regex.text = regex.whole ? ARENA_JOIN(evaluation->arena, "^(?:", text->text, ")$") : text->text;
    const struct program *program = regex_program(&evaluation->regexes, evaluation->arena, regex.text);
    evaluation_spend(evaluation, text->count + (program ? program->instructions.count : 0), text->mark);
    if (program) {
        regex.type = TARGET_REGEX_COMPILED;
        regex.literals = regex_required_literals(evaluation->arena, regex.text, false);
        return regex;
    }
    struct regex_errors faults = regex_check(&evaluation->regexes, evaluation->arena, regex.text);
    if (faults.too_large)
        report_unevaluated(evaluation, text, "regex", "it is too large");
    else /* before 5.8, Kustomize compares the names in a replacement as plain text */
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = text->mark,
                                           .key = text->text,
                                           .fix = "use Go's regex syntax, in which .* matches any text",
                                           .severity = use == TARGET_IN_REPLACEMENT ? LEVEL_WARNING : LEVEL_ERROR},
                       "the regex \"%.200s\" is invalid\n%s", text->text, faults.re2);
    return regex;
}

/* Nearly all regexes are plain names, whose only special character is the dot. */
static bool plain_matches(const char *pattern, const char *text, bool whole)
{
    do {
        size_t i = 0;
        while (pattern[i] && text[i] && (pattern[i] == text[i] || pattern[i] == '.'))
            i++;
        if (!pattern[i] && (!whole || !text[i]))
            return true;
    } while (!whole && *text++);
    return false;
}

/* Rules out most texts much faster than running the regex. */
static bool has_literals(const literal_set_vector *sets, const char *text)
{
    char lowered[FILTERED_MAX];
    if (!sets->count || !memccpy(lowered, text, '\0', sizeof lowered))
        return true;
    text_lower(lowered);
    bool found = true;
    for (size_t i = 0; found && i < sets->count && i < FILTERS_MAX; i++) {
        found = false;
        for (size_t j = 0; !found && j < sets->items[i].count; j++)
            found = strstr(lowered, sets->items[i].items[j]) != NULL;
    }
    return found;
}

enum tristate target_regex_matches(struct evaluation *evaluation, const struct target_regex *regex, const char *text)
{
    if (regex->type == TARGET_REGEX_ABSENT)
        return TRISTATE_YES;
    if (regex->type == TARGET_REGEX_PLAIN)
        return plain_matches(regex->text, text, regex->whole) ? TRISTATE_YES : TRISTATE_NO;
    if (regex->type == TARGET_REGEX_UNKNOWN || evaluation->stopped)
        return TRISTATE_UNKNOWN;
    if (!has_literals(&regex->literals, text))
        return TRISTATE_NO;
    const struct program *program = regex_program(&evaluation->regexes, evaluation->arena, regex->text);
    enum regex_result result = nfa_match(&evaluation->matcher, program, ANCHORED_NEITHER, text, STEPS_MAX);
    /* The size of the program counts too, since the cache may have had to build it again. */
    evaluation_spend(evaluation, (evaluation->matcher.steps + program->instructions.count) / STEPS_PER_BYTE,
                     regex->mark);
    if (result == REGEX_FAILED)
        evaluation_stop(evaluation, regex->mark, "this regex needs more than the limit of 100 million steps",
                        "simplify it");
    return result == REGEX_MATCH ? TRISTATE_YES : TRISTATE_NO;
}

/* A field, unless it is absent or an empty string. */
static const struct node *nonempty_field(const struct node *mapping, const char *key)
{
    const struct node *value = node_get(mapping, key);
    return value && (value->count || !node_is_scalar(value)) ? value : NULL;
}

/* Kustomize parses a selector only when an object matches the rest of the target, so until then this is a warning. */
static struct target_selector read_selector(struct evaluation *evaluation, const struct node *mapping, const char *key)
{
    const struct node *text = nonempty_field(mapping, key);
    struct target_selector selector = {.text = text};
    const char *problem = NULL;
    if (!text || !check_string(evaluation, text, key) ||
        !evaluation_spend(evaluation, text->count * sizeof(struct requirement), text->mark))
        return selector;
    selector.parsed = selector_parse(evaluation->arena, text->text, &problem);
    if (problem && variable_find(text->text))
        report_unevaluated(evaluation, text, key, "it has a variable without a value");
    else if (problem)
        selector.invalid = report_invalid(
            evaluation,
            (struct diagnostic){.position.mark = text->mark,
                                .key = text->text,
                                .fix = "write it as for kubectl -l, such as \"app=web, tier in (a, b), !canary\"",
                                .severity = LEVEL_WARNING},
            "the %s \"%.200s\" is invalid\n%s", key, text->text, problem);
    return selector;
}

struct target target_read(struct evaluation *evaluation, const struct node *mapping, enum target_use use)
{
    static const char *const keys[TARGET_REGEXES] = {"name", "namespace", "kind", "group", "version"};
    if (mapping->type != NODE_MAPPING) {
        report_invalid(
            evaluation,
            (struct diagnostic){.position.mark = mapping->mark, .fix = "write it as {kind: KIND, name: NAME}"},
            "a target must be a mapping, not %s", node_type_name(mapping->type));
        return (struct target){.regexes[TARGET_KIND].type = TARGET_REGEX_UNKNOWN, .has_regex = true};
    }
    struct target target = {.selectors = {read_selector(evaluation, mapping, "labelSelector"),
                                          read_selector(evaluation, mapping, "annotationSelector")}};
    for (size_t i = 0; i < TARGET_REGEXES; i++) {
        const struct node *text = nonempty_field(mapping, keys[i]);
        target.has_regex |= text != NULL;
        if (text)
            target.regexes[i] = check_string(evaluation, text, keys[i])
                                    ? target_regex_read(evaluation, text, use)
                                    : (struct target_regex){.type = TARGET_REGEX_UNKNOWN};
    }
    return target;
}

/* Kustomize takes a null label as the text that is written. */
static const char *label_value(const void *labels, const char *key)
{
    const struct node *found = node_find_key(labels, key);
    return found && node_is_scalar(found + 1) ? found[1].text : NULL;
}

/* `so_far` is the answer for the other fields of the target. */
static enum tristate match_selectors(struct evaluation *evaluation, const struct target *target,
                                     const struct resource *resource, enum tristate so_far)
{
    static const char *const paths[] = {"metadata.labels", "metadata.annotations"};
    for (size_t i = 0; so_far != TRISTATE_NO && i < COUNT_OF(paths); i++) {
        const struct target_selector *selector = &target->selectors[i];
        if (!selector->text)
            continue;
        if (selector->invalid && so_far == TRISTATE_YES && !resource->from_chart)
            selector->invalid->severity = LEVEL_ERROR;
        if (!selector->parsed || !evaluation_spend(evaluation, selector->parsed->count, selector->text->mark))
            so_far = TRISTATE_UNKNOWN;
        else if (!selector_matches(selector->parsed, label_value, node_at(&resource->root, paths[i])))
            so_far = TRISTATE_NO;
    }
    return so_far;
}

/* Returns the version. */
static const char *split_api_version(const struct resource *resource, char group[GROUP_MAX])
{
    const char *slash = strchr(resource->api_version, '/');
    size_t length = slash && slash - resource->api_version < GROUP_MAX ? (size_t)(slash - resource->api_version) : 0;
    memcpy(group, resource->api_version, length);
    group[length] = '\0';
    return slash ? slash + 1 : resource->api_version;
}

/* The name and the namespace may each be the original or the current one. */
static enum tristate match_regexes(struct evaluation *evaluation, const struct target *target,
                                   const struct resource *resource)
{
    const struct target_regex *kind = &target->regexes[TARGET_KIND];
    if (kind->type == TARGET_REGEX_PLAIN && !plain_matches(kind->text, resource->kind_name, true))
        return TRISTATE_NO;
    enum tristate all = TRISTATE_YES;
    struct former_id first = {resource->name, resource->namespace, resource->former_ids};
    while (first.earlier)
        first = *first.earlier;
    char group[GROUP_MAX];
    const char *texts[TARGET_REGEXES][2] = {
        [TARGET_NAME] = {resource->name, first.name},
        [TARGET_NAMESPACE] = {namespace_effective(resource->kind_name, resource->namespace),
                              namespace_effective(resource->kind_name, first.namespace)},
        [TARGET_KIND] = {resource->kind_name},
        [TARGET_GROUP] = {group},
        [TARGET_VERSION] = {split_api_version(resource, group)},
    };
    for (size_t i = 0; all != TRISTATE_NO && i < TARGET_REGEXES; i++) {
        enum tristate one = target_regex_matches(evaluation, &target->regexes[i], texts[i][0]);
        if (one == TRISTATE_NO && texts[i][1] && texts[i][1] != texts[i][0])
            one = target_regex_matches(evaluation, &target->regexes[i], texts[i][1]);
        all = one < all ? one : all;
    }
    return all;
}

enum tristate target_selects(struct evaluation *evaluation, const struct target *target,
                             const struct resource *resource)
{
    return match_selectors(evaluation, target, resource, match_regexes(evaluation, target, resource));
}

enum tristate target_rejects(struct evaluation *evaluation, const struct target *target,
                             const struct resource *resource)
{
    bool has_selector = target->selectors[0].text || target->selectors[1].text;
    enum tristate by_regex = target->has_regex ? match_regexes(evaluation, target, resource) : TRISTATE_NO;
    enum tristate by_labels = match_selectors(evaluation, target, resource, has_selector ? TRISTATE_YES : TRISTATE_NO);
    return by_regex > by_labels ? by_regex : by_labels;
}

bool resource_was_named(const struct resource *resource, const char *name, const char *namespace)
{
    struct former_id present = {resource->name, resource->namespace, resource->former_ids};
    for (const struct former_id *id = &present; id; id = id->earlier)
        if ((!name || text_equal(name, id->name)) &&
            (!namespace || text_equal(namespace_effective(resource->kind_name, namespace),
                                      namespace_effective(resource->kind_name, id->namespace))))
            return true;
    return false;
}

bool resource_has_type(const struct resource *resource, const struct node *mapping)
{
    char own_group[GROUP_MAX];
    const char *own_version = split_api_version(resource, own_group), *kind = node_get_nonempty(mapping, "kind");
    const char *group = node_get_nonempty(mapping, "group"), *version = node_get_nonempty(mapping, "version");
    return (!kind || text_equal(kind, resource->kind_name)) && (!group || text_equal(group, own_group)) &&
           (!version || text_equal(version, own_version));
}
