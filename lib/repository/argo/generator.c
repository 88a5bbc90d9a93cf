#include "repository/argo/generator.h"

#include "base/text.h"
#include "repository/argo/fields.h"
#include "repository/argo/source.h"
#include "repository/kustomize/strategic_merge.h"
#include "repository/unevaluated_fields.h"
#include "selector/label_selector.h"
#include "yaml/node_edit.h"

/* Rules for ignoring differences often name parentRefs, and are no sign of Routes. */
static struct node without_harmless(struct arena *arena, const struct field_table *table, const struct node *spec)
{
    struct node kept = *spec;
    for (size_t i = 0; i < node_pairs(spec); i++) {
        const char *name = parameter_text(node_key(spec, i));
        if (name && field_classify(table, ARENA_JOIN(arena, "spec.", name), NULL) == FIELD_HARMLESS)
            kept = node_without(arena, &kept, name);
    }
    return kept;
}

void set_report(const struct set_expansion *expansion, enum unknown_cause cause, struct mark mark, const char *key,
                const char *message)
{
    struct arena *arena = expansion->evaluation->arena;
    const struct node *spec = node_get(&expansion->set->root, "spec"), *template = node_get(spec, "template");
    struct node inputs = without_harmless(arena, &argo_application_set_fields, spec);
    if (node_get(template, "spec"))
        inputs = node_set_at(arena, &inputs, "template.spec",
                             without_harmless(arena, &argo_application_fields, node_get(template, "spec")));
    struct unknown unknown = {.cause = cause, .inputs = &inputs};
    if (template && !node_get(unknown.inputs, "templatePatch"))
        argo_scope(arena, &(struct resource){.root = *template}, &unknown);
    report_unrendered(
        expansion->evaluation, unknown,
        (struct diagnostic){.position.mark = mark, .key = key, .fix = argo_render_advice(arena, expansion->set)}, "%s",
        message);
}

static void add_unknown(const struct set_expansion *expansion, struct mark mark, parameters_vector *sets)
{
    set_report(expansion, UNKNOWN_GENERATOR, mark, expansion->set->name,
               "the parameters of this generator are not known");
    ARENA_PUSH(expansion->evaluation->arena, sets,
               (struct parameters){node_empty(NODE_MAPPING, mark), .incomplete = true});
}

static void add_elements(struct evaluation *evaluation, const struct node *elements, parameters_vector *sets)
{
    for (size_t i = 0; i < node_length(elements) && evaluation_spend(evaluation, OBJECT_COST / 8, elements->mark); i++)
        ARENA_PUSH(evaluation->arena, sets, (struct parameters){elements->items[i]});
}

static void run_list(const struct set_expansion *expansion, const struct node *list, struct mark mark,
                     parameters_vector *sets)
{
    struct parse_error error;
    const struct node *text = node_get_nonempty(list, "elementsYaml") ? node_get(list, "elementsYaml") : NULL;
    const struct node *documents = text && !strstr(text->text, "{{")
                                       ? evaluation_parse(expansion->evaluation, text, READ_BY_KUBECTL, &error)
                                       : NULL;
    add_elements(expansion->evaluation, node_get(list, "elements"), sets);
    if (node_length(documents))
        add_elements(expansion->evaluation, documents->items, sets);
    if (text && !documents)
        add_unknown(expansion, mark, sets);
}

static struct parameters combine(struct evaluation *evaluation, const struct parameters *earlier,
                                 const struct parameters *later)
{
    bool merged = node_pairs(&later->values) &&
                  evaluation_spend_object(evaluation, &later->values, later->values.mark) &&
                  evaluation_spend_object(evaluation, &earlier->values, earlier->values.mark);
    return (struct parameters){merged ? merge_values(evaluation->arena, &earlier->values, &later->values)
                                      : earlier->values,
                               earlier->incomplete || later->incomplete, earlier->uncertain || later->uncertain};
}

/* The `values` of a generator may also use its own parameters, and its selector is not a template. */
static struct node fill_generator(const struct set_expansion *expansion, const struct parameters *outer,
                                  const struct node *generator)
{
    struct evaluation *evaluation = expansion->evaluation;
    struct parameters partial = {outer->values, .incomplete = true};
    struct node filled = parameters_fill(evaluation, expansion->syntax, outer, *generator);
    for (size_t i = 0; i < node_pairs(generator); i++) {
        const struct node *values = node_get(node_value(generator, i), "values");
        if (values && node_is_scalar(node_key(generator, i)))
            filled = node_set_at(evaluation->arena, &filled,
                                 ARENA_JOIN(evaluation->arena, node_key(generator, i)->text, ".values"),
                                 parameters_fill(evaluation, expansion->syntax, &partial, *values));
    }
    return node_copy_field(evaluation->arena, &filled, generator, "selector");
}

/* The second generator may use the parameters of the first. */
static void run_matrix(const struct set_expansion *expansion, const struct node *pair, parameters_vector *sets)
{
    struct evaluation *evaluation = expansion->evaluation;
    parameters_vector outer = {0};
    generator_run(expansion, &pair[0], &outer);
    for (size_t i = 0; i < outer.count && !evaluation->stopped; i++) {
        parameters_vector inner = {0};
        struct node second = fill_generator(expansion, &outer.items[i], &pair[1]);
        generator_run(expansion, &second, &inner);
        for (size_t j = 0; j < inner.count && evaluation_spend(evaluation, OBJECT_COST, pair->mark); j++)
            ARENA_PUSH(evaluation->arena, sets, combine(evaluation, &inner.items[j], &outer.items[i]));
    }
}

/* False if the value is not known. `text` is NULL for a parameter that is absent. */
static bool read_parameter(const struct parameters *parameters, const char *name, const char **text)
{
    *text = parameter_text(parameter_find(&parameters->values, name));
    return *text ? !strstr(*text, "{{") : !parameters->incomplete;
}

static enum tristate keys_match(const struct node *keys, const struct parameters *a, const struct parameters *b)
{
    enum tristate match = b->uncertain ? TRISTATE_UNKNOWN : TRISTATE_YES;
    for (size_t i = 0; i < node_length(keys); i++) {
        const char *name = parameter_text(&keys->items[i]), *left = NULL, *right = NULL;
        if (!name || !read_parameter(a, name, &left) || !read_parameter(b, name, &right))
            match = TRISTATE_UNKNOWN;
        else if (text_compare(left, right) != 0)
            return TRISTATE_NO;
    }
    return match;
}

/* The first generator decides which Applications exist. The others override those with the same merge keys. */
static void run_merge(const struct set_expansion *expansion, const struct node *merge, parameters_vector *sets)
{
    struct evaluation *evaluation = expansion->evaluation;
    const struct node *generators = node_get(merge, "generators"), *keys = node_get(merge, "mergeKeys");
    generator_run(expansion, generators->items, sets);
    for (size_t i = 1; i < generators->count; i++) {
        parameters_vector overrides = {0};
        generator_run(expansion, &generators->items[i], &overrides);
        for (size_t j = 0;
             j < sets->count && evaluation_spend(evaluation, overrides.count * keys->count * MATCH_COST, merge->mark);
             j++) {
            struct parameters *base = &sets->items[j];
            for (size_t k = 0; k < overrides.count; k++) {
                enum tristate match = keys_match(keys, base, &overrides.items[k]);
                if (match == TRISTATE_YES)
                    *base = combine(evaluation, base, &overrides.items[k]);
                else if (match == TRISTATE_UNKNOWN)
                    base->uncertain = base->incomplete = true;
            }
        }
    }
}

static enum tristate test_parameter(struct arena *arena, const struct parameters *parameters, const char *key,
                                    enum selector_operator test, const struct node *values, size_t count)
{
    const char **texts = ARENA_NEW(arena, const char *, count), *value = NULL;
    for (size_t i = 0; i < count; i++)
        if (!(texts[i] = parameter_text(&values[i])))
            return TRISTATE_UNKNOWN;
    if (!key || !read_parameter(parameters, key, &value))
        return TRISTATE_UNKNOWN;
    struct requirement requirement = requirement_make(arena, key, test, texts, count);
    return requirement_holds(&requirement, value) ? TRISTATE_YES : TRISTATE_NO;
}

static enum tristate selects(struct arena *arena, const struct node *selector, const struct parameters *parameters)
{
    static const char *const operators[] = {[SELECTOR_IN] = "In",
                                            [SELECTOR_NOT_IN] = "NotIn",
                                            [SELECTOR_EXISTS] = "Exists",
                                            [SELECTOR_DOES_NOT_EXIST] = "DoesNotExist"};
    const struct node *labels = node_get(selector, "matchLabels"),
                      *expressions = node_get(selector, "matchExpressions");
    enum tristate all = TRISTATE_YES;
    for (size_t i = 0; i < node_pairs(labels); i++) {
        enum tristate one = test_parameter(arena, parameters, parameter_text(node_key(labels, i)), SELECTOR_IN,
                                           node_value(labels, i), 1);
        all = one < all ? one : all;
    }
    for (size_t i = 0; i < node_length(expressions); i++) {
        const struct node *expression = &expressions->items[i], *values = node_get(expression, "values");
        enum tristate one = TRISTATE_UNKNOWN;
        for (size_t test = 0; test < COUNT_OF(operators); test++)
            if (text_compare(node_get_text(expression, "operator"), operators[test]) == 0)
                one = test_parameter(arena, parameters, node_get_text(expression, "key"), (enum selector_operator)test,
                                     node_length(values) ? values->items : NULL, node_length(values));
        all = one < all ? one : all;
    }
    return all;
}

static void run_one(const struct set_expansion *expansion, const struct node *key, struct mark mark,
                    parameters_vector *sets)
{
    const struct node *settings = key + 1, *inner = node_get(settings, "generators");
    if (node_is(key, "list")) {
        run_list(expansion, settings, mark, sets);
    } else if (node_is(key, "matrix") && node_length(inner) == 2) {
        run_matrix(expansion, inner->items, sets);
    } else if (node_is(key, "merge") && node_length(inner) > 1 && node_length(node_get(settings, "mergeKeys"))) {
        run_merge(expansion, settings, sets);
    } else if (!node_is(key, "git") || has_unfilled_action(node_get(settings, "directories")) ||
               has_unfilled_action(node_get(settings, "files"))) {
        add_unknown(expansion, mark, sets);
    } else if (!git_generator_run(expansion, settings, sets)) {
        set_report(expansion, UNKNOWN_GENERATOR, mark, expansion->set->name,
                   "the paths of this generator are not in this repository");
    }
}

/* Adds the generator's `values` to the parameters, which they may use. */
static void add_values(const struct set_expansion *expansion, const struct node *values, struct parameters *parameters)
{
    if (node_pairs(values))
        parameters->values = node_set(expansion->evaluation->arena, &parameters->values, "values",
                                      parameters_fill(expansion->evaluation, expansion->syntax, parameters, *values));
}

/* A generator that is not evaluated at all has a record of its own. */
static bool report_fields(const struct set_expansion *expansion, const struct node *generator)
{
    struct arena *arena = expansion->evaluation->arena;
    struct node evaluated = node_empty(NODE_MAPPING, generator->mark);
    for (size_t i = 0; i < node_pairs(generator); i++) {
        const char *name = parameter_text(node_key(generator, i));
        if (name && field_classify(&argo_generator_fields, name, NULL) == FIELD_EVALUATED)
            evaluated = node_copy_field(arena, &evaluated, generator, name);
    }
    return report_unevaluated_fields(expansion->evaluation, &argo_generator_fields, &evaluated,
                                     resource_id(arena, expansion->set), argo_render_advice(arena, expansion->set));
}

void generator_run(const struct set_expansion *expansion, const struct node *generator, parameters_vector *sets)
{
    struct evaluation *evaluation = expansion->evaluation;
    const struct node *selector = node_get(generator, "selector");
    bool uncertain = report_fields(expansion, generator), undecided = false;
    for (size_t i = 0; i < node_pairs(generator); i++) {
        const struct node *key = node_key(generator, i);
        parameters_vector made = {0};
        if (!node_is(key, "selector") && key[1].type != NODE_NULL)
            run_one(expansion, key, generator->mark, &made);
        for (size_t j = 0; j < made.count && (!selector || evaluation_spend_object(evaluation, selector, key->mark));
             j++) {
            struct parameters *parameters = &made.items[j];
            add_values(expansion, node_get(key + 1, "values"), parameters);
            enum tristate selected = selects(evaluation->arena, selector, parameters);
            undecided |= selected == TRISTATE_UNKNOWN;
            parameters->uncertain |= uncertain || selected == TRISTATE_UNKNOWN;
            parameters_vector *list = selected == TRISTATE_NO ? expansion->rejected : sets;
            ARENA_PUSH(evaluation->arena, list, *parameters);
        }
    }
    if (undecided)
        set_report(expansion, UNKNOWN_GENERATOR, node_key_mark(generator, "selector"),
                   ARENA_JOIN(evaluation->arena, "selector of ", expansion->set->name),
                   "this selector is not evaluated for every Application");
}
