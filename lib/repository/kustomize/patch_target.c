#include "repository/kustomize/patch_target.h"

#include "base/buffer.h"
#include "base/text.h"

#include <regex.h>
#include <stdlib.h>

/* regcomp copies what a + or a {n} repeats, so its time and memory grow as their product. */
enum { REGEX_MAX = 1024, COPIES_MAX = 256, REGEX_COST = 64 << 10 };

struct regex {
    regex_t compiled;
    bool usable;
};

/* Go's syntax as a POSIX expression. False for what has no plain equivalent. */
static bool translate(const char *text, struct buffer *posix)
{
    static const char *const classes[] = {"d[0-9]", "w[A-Za-z0-9_]", "s[[:space:]]"};
    unsigned long copies = 1;
    for (bool set = false; *text && copies <= COPIES_MAX; text++) {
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
                        strspn(text + i + 1, "0123456789") > 3 ? COPIES_MAX + 1 : strtoul(text + i + 1, NULL, 10) + 1;
            copies *= !set && *text == '+' ? 2 : 1;
            buffer_add_byte(posix, *text);
            text += !set && ascii_among(*text, "*+?") && text[1] == '?';
        }
    }
    return copies <= COPIES_MAX;
}

static const struct regex *compile(struct evaluation *evaluation, const struct node *pattern)
{
    void **slot = map_slot(&evaluation->patterns, pattern->text);
    if (*slot)
        return *slot;
    struct regex *regex = *slot = ARENA_NEW(evaluation->arena, struct regex, 1);
    struct buffer posix = {0};
    regex->usable = pattern->count <= REGEX_MAX && evaluation_spend(evaluation, REGEX_COST, pattern->mark) &&
                    translate(pattern->text, &posix) && !strstr(buffer_text(&posix), "**") &&
                    !strstr(buffer_text(&posix), "*)*") &&
                    regcomp(&regex->compiled, buffer_text(&posix), REG_EXTENDED) == 0;
    buffer_free(&posix);
    if (!regex->usable)
        report_unrendered(evaluation,
                          (struct diagnostic){.position.mark = pattern->mark,
                                              .key = pattern->text,
                                              .fix = "write a plainer one, or pipe in what Kustomize makes"},
                          "the expression \"%s\" is not evaluated", pattern->text);
    return regex;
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

enum tristate regex_fits(struct evaluation *evaluation, const struct node *regex, const char *text, bool whole)
{
    if (!regex || !node_is_scalar(regex) || !regex->count)
        return TRISTATE_YES;
    if (!strpbrk(regex->text, "\\^$*+?()[]{}|") || strstr(regex->text, "${"))
        return plain_fits(regex->text, text, whole) ? TRISTATE_YES : TRISTATE_NO;
    const struct regex *known = compile(evaluation, regex);
    regmatch_t match;
    if (!known->usable || strlen(text) > REGEX_MAX)
        return TRISTATE_UNKNOWN;
    /* POSIX takes the longest of the matches that start first. */
    return regexec(&known->compiled, text, 1, &match, 0) == 0 && (!whole || (!match.rm_so && !text[match.rm_eo]))
               ? TRISTATE_YES
               : TRISTATE_NO;
}

void selection_free(struct evaluation *evaluation)
{
    for (size_t i = 0; i < evaluation->patterns.capacity; i++) {
        struct regex *regex = evaluation->patterns.entries[i].value;
        if (regex && regex->usable)
            regfree(&regex->compiled);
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
    char term[REGEX_MAX], scratch[REGEX_MAX];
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

static const char *version_of(const struct resource *resource, char group[REGEX_MAX])
{
    const char *slash = strchr(resource->api_version, '/');
    size_t length = slash && slash - resource->api_version < REGEX_MAX ? (size_t)(slash - resource->api_version) : 0;
    memcpy(group, resource->api_version, length);
    group[length] = '\0';
    return slash ? slash + 1 : resource->api_version;
}

static enum tristate either(struct evaluation *evaluation, const struct node *regex, const char *a, const char *b)
{
    enum tristate fit = regex_fits(evaluation, regex, a, true);
    return fit == TRISTATE_NO && a != b ? regex_fits(evaluation, regex, b, true) : fit;
}

static bool narrow(enum tristate *fit, enum tristate further)
{
    *fit = further == TRISTATE_YES ? *fit : further;
    return *fit != TRISTATE_NO;
}

/* Name and namespace may each be the first or the present one. */
enum tristate target_selects(struct evaluation *evaluation, const struct node *target, const struct resource *resource)
{
    enum tristate fit = TRISTATE_YES;
    if (!narrow(&fit, regex_fits(evaluation, node_get(target, "kind"), resource->kind, true)))
        return TRISTATE_NO;
    struct former first = {resource->name, resource->namespace, resource->formerly};
    while (first.earlier)
        first = *first.earlier;
    char group[REGEX_MAX];
    const char *version = version_of(resource, group);
    bool selected = narrow(&fit, either(evaluation, node_get(target, "name"), first.name, resource->name)) &&
                    narrow(&fit, either(evaluation, node_get(target, "namespace"),
                                        namespace_effective(resource->kind, first.namespace),
                                        namespace_effective(resource->kind, resource->namespace))) &&
                    narrow(&fit, regex_fits(evaluation, node_get(target, "group"), group, true)) &&
                    narrow(&fit, regex_fits(evaluation, node_get(target, "version"), version, true)) &&
                    labels_selected(node_get_text(target, "labelSelector"), resource, "metadata.labels") &&
                    labels_selected(node_get_text(target, "annotationSelector"), resource, "metadata.annotations");
    return selected ? fit : TRISTATE_NO;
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
    char own_group[REGEX_MAX];
    const char *own_version = version_of(resource, own_group), *kind = node_get_word(mapping, "kind");
    const char *group = node_get_word(mapping, "group"), *version = node_get_word(mapping, "version");
    return (!kind || text_equal(kind, resource->kind)) && (!group || text_equal(group, own_group)) &&
           (!version || text_equal(version, own_version));
}
