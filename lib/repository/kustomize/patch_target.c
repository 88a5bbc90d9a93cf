#include "repository/kustomize/patch_target.h"

#include "base/buffer.h"
#include "base/text.h"

#include <regex.h>
#include <stdlib.h>

/* regcomp copies what a + or a {n} repeats, so its time and memory grow as their product. */
enum { EXPRESSION_MOST = 1024, COPIES_MOST = 256, EXPRESSION_COST = 64 << 10 };

struct expression {
    regex_t compiled;
    bool usable;
};

/* Go's syntax as a POSIX expression. False for what has no plain equivalent. */
static bool translate(const char *text, struct buffer *posix)
{
    static const char *const classes[] = {"d[0-9]", "w[A-Za-z0-9_]", "s[[:space:]]"};
    unsigned long copies = 1;
    for (bool set = false; *text && copies <= COPIES_MOST; text++) {
        size_t class = 0;
        while (*text == '\\' && class < COUNT_OF(classes) && classes[class][0] != text[1])
            class ++;
        if (*text == '\\' && class < COUNT_OF(classes)) {
            buffer_append(posix, classes[class] + 1 + set, strlen(classes[class]) - 1 - (set ? 2 : 0));
            text++;
        } else if (*text == '\\') {
            if (!ascii_among(text[1], set ? "." : ".-/()[]{}*+?|^$"))
                return false;
            buffer_append(posix, text + set, 2U - set);
            text++;
        } else if (!set && text_starts(text, "(?")) {
            if (text[2] != ':')
                return false;
            buffer_add_byte(posix, '(');
            text += 2;
        } else {
            set = *text == '[' || (set && *text != ']');
            for (size_t i = 0; !set && *text == '{' && ascii_among(text[i], "{,0123456789"); i++)
                if (!ascii_digit(text[i]))
                    copies *=
                        strspn(text + i + 1, "0123456789") > 3 ? COPIES_MOST + 1 : strtoul(text + i + 1, NULL, 10) + 1;
            copies *= !set && *text == '+' ? 2 : 1;
            buffer_add_byte(posix, *text);
            text += !set && ascii_among(*text, "*+?") && text[1] == '?';
        }
    }
    return copies <= COPIES_MOST;
}

static const struct expression *compile(struct evaluation *evaluation, const struct node *pattern)
{
    void **slot = map_slot(&evaluation->patterns, pattern->text);
    if (*slot)
        return *slot;
    struct expression *expression = *slot = ARENA_NEW(evaluation->arena, struct expression, 1);
    struct buffer posix = {0};
    expression->usable =
        pattern->count <= EXPRESSION_MOST && evaluation_spend(evaluation, EXPRESSION_COST, pattern->mark) &&
        translate(pattern->text, &posix) && !strstr(buffer_text(&posix), "**") && !strstr(buffer_text(&posix), "*)*") &&
        regcomp(&expression->compiled, buffer_text(&posix), REG_EXTENDED) == 0;
    buffer_free(&posix);
    if (!expression->usable)
        report_unrendered(evaluation,
                          (struct remark){pattern->mark, pattern->text,
                                          .fix = "write a plainer one, or pipe in what Kustomize makes"},
                          "the expression \"%s\" is not evaluated", pattern->text);
    return expression;
}

/* Nearly all are plain names, in which only a dot means more than itself. */
static bool plain_fits(const char *pattern, const char *text, bool whole)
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

enum fit expression_fits(struct evaluation *evaluation, const struct node *expression, const char *text, bool whole)
{
    if (!expression || !node_is_scalar(expression) || !expression->count)
        return FIT_YES;
    if (!strpbrk(expression->text, "\\^$*+?()[]{}|") || strstr(expression->text, "${"))
        return plain_fits(expression->text, text, whole) ? FIT_YES : FIT_NO;
    const struct expression *known = compile(evaluation, expression);
    regmatch_t match;
    if (!known->usable || strlen(text) > EXPRESSION_MOST)
        return FIT_UNKNOWN;
    /* POSIX takes the longest of the matches that start first. */
    return regexec(&known->compiled, text, 1, &match, 0) == 0 && (!whole || (!match.rm_so && !text[match.rm_eo]))
               ? FIT_YES
               : FIT_NO;
}

void selection_free(struct evaluation *evaluation)
{
    for (size_t i = 0; i < evaluation->patterns.capacity; i++) {
        struct expression *expression = evaluation->patterns.entries[i].value;
        if (expression && expression->usable)
            regfree(&expression->compiled);
    }
    map_free(&evaluation->patterns);
}

/* One term of a label selector: "key", "!key", "key=value", "key!=value", "key in (a, b)" or "key notin (a, b)". */
static bool term_holds(const char *term, const struct node *labels, char *scratch)
{
    term += strspn(term, " ");
    bool negated = *term == '!';
    term += negated;
    size_t length = strcspn(term, " !=(");
    memcpy(scratch, term, length);
    scratch[length] = '\0';
    const char *value = node_get_text(labels, scratch);
    term += length + strspn(term + length, " ");
    if (!*term)
        return negated == !value;
    negated = *term == '!' || text_starts(term, "notin");
    term += ascii_letter(*term) ? strcspn(term, "(") : 0;
    term += strspn(term, "!=( ");
    length = strcspn(term, ")");
    memcpy(scratch, term, length);
    scratch[length] = '\0';
    return negated != (value && (*value ? list_has(scratch, value) : !length));
}

static bool labels_selected(const char *selector, const struct resource *resource, const char *path)
{
    char term[EXPRESSION_MOST], scratch[EXPRESSION_MOST];
    for (size_t length = 0; selector && *selector; selector += length + (selector[length] == ',')) {
        length = strcspn(selector, ",(");
        length += selector[length] == '(' ? strcspn(selector + length, ")") : 0;
        length += strcspn(selector + length, ",");
        if (length >= sizeof term)
            return false;
        memcpy(term, selector, length);
        term[length] = '\0';
        if (!term_holds(term, node_at(&resource->root, path), scratch))
            return false;
    }
    return true;
}

static const char *version_of(const struct resource *resource, char group[EXPRESSION_MOST])
{
    const char *slash = strchr(resource->api_version, '/');
    size_t length =
        slash && slash - resource->api_version < EXPRESSION_MOST ? (size_t)(slash - resource->api_version) : 0;
    memcpy(group, resource->api_version, length);
    group[length] = '\0';
    return slash ? slash + 1 : resource->api_version;
}

static enum fit either(struct evaluation *evaluation, const struct node *expression, const char *a, const char *b)
{
    enum fit fit = expression_fits(evaluation, expression, a, true);
    return fit == FIT_NO && a != b ? expression_fits(evaluation, expression, b, true) : fit;
}

static bool narrow(enum fit *fit, enum fit further)
{
    *fit = further == FIT_YES ? *fit : further;
    return *fit != FIT_NO;
}

/* Name and namespace may each be the first or the present one. */
enum fit target_selects(struct evaluation *evaluation, const struct node *target, const struct resource *resource)
{
    enum fit fit = FIT_YES;
    if (!narrow(&fit, expression_fits(evaluation, node_get(target, "kind"), resource->kind, true)))
        return FIT_NO;
    struct former first = {resource->name, resource->namespace, resource->formerly};
    while (first.earlier)
        first = *first.earlier;
    char group[EXPRESSION_MOST];
    const char *version = version_of(resource, group);
    bool selected = narrow(&fit, either(evaluation, node_get(target, "name"), first.name, resource->name)) &&
                    narrow(&fit, either(evaluation, node_get(target, "namespace"),
                                        namespace_effective(resource->kind, first.namespace),
                                        namespace_effective(resource->kind, resource->namespace))) &&
                    narrow(&fit, expression_fits(evaluation, node_get(target, "group"), group, true)) &&
                    narrow(&fit, expression_fits(evaluation, node_get(target, "version"), version, true)) &&
                    labels_selected(node_get_text(target, "labelSelector"), resource, "metadata.labels") &&
                    labels_selected(node_get_text(target, "annotationSelector"), resource, "metadata.annotations");
    return selected ? fit : FIT_NO;
}

bool resource_was_named(const struct resource *resource, const char *name, const char *namespace)
{
    struct former present = {resource->name, resource->namespace, resource->formerly};
    for (const struct former *id = &present; id; id = id->earlier)
        if ((!name || text_equal(name, id->name)) &&
            (!namespace || text_equal(namespace_effective(resource->kind, namespace),
                                      namespace_effective(resource->kind, id->namespace))))
            return true;
    return false;
}

bool resource_has_type(const struct resource *resource, const struct node *mapping)
{
    char own_group[EXPRESSION_MOST];
    const char *own_version = version_of(resource, own_group), *kind = node_get_word(mapping, "kind");
    const char *group = node_get_word(mapping, "group"), *version = node_get_word(mapping, "version");
    return (!kind || text_equal(kind, resource->kind)) && (!group || text_equal(group, own_group)) &&
           (!version || text_equal(version, own_version));
}
