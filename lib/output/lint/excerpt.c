/* The line may be broken YAML, or part of a string. So it is not parsed, and all that is not recognized is a value. */
#include "output/lint/excerpt.h"

#include "base/buffer.h"
#include "base/text.h"
#include "kind/kind.h"
#include "name/url_credentials.h"

#define ELLIPSIS "..."

/* Keys whose value is public if it is one word. */
#define PUBLIC_KEYS                                                                                                   \
    "apiVersion, kind, group, version, name, namespace, op, path, from, fieldPath, fieldPaths, behavior, resources, " \
    "bases, components, chart, releaseName, targetNamespace, namePrefix, nameSuffix, repo, repoURL, targetRevision, " \
    "valueFiles, valuesFile, valuesFiles, include, exclude, host, hosts, hostname, sectionName, port, protocol, "     \
    "identifier, controller, className, ingressClassName, gatewayClassName, secretName"

/* Fields that are public with all below them, and those below which nothing is. */
#define ROUTING_KEYS "hostnames, parentRefs, backendRefs, matches, rules, listeners, target, targetRef, targetRefs"
#define SECRET_KEYS "data, stringData, literals, value, sourceValue, env, secret, secrets, auth, credentials"

enum { DEPTH_MAX = 32, NAME_LENGTH_MAX = 253 };

enum exposure { EXPOSE_BY_KEY, EXPOSE_ALL, EXPOSE_NOTHING };

/* The line itself, or a flow collection that starts on it. */
struct nesting {
    enum exposure exposure;
    const char *list_key; /* the key of a list, else NULL */
};

struct masker {
    struct arena *arena;
    const char *caret, *message;
    bool in_routing; /* the caret is in an object of Gateway API, or at a variable of one */
    struct buffer shown;
    size_t shown_caret;
};

/* Adds `text` for the bytes from `start` up to `end`. */
static void add(struct masker *masker, const char *start, const char *end, const char *text)
{
    size_t length = strlen(text);
    if (masker->caret >= start && masker->caret < end) {
        size_t before = (size_t)(masker->caret - start), after = (size_t)(end - masker->caret);
        bool same_after = after <= length && memcmp(text + length - after, masker->caret, after) == 0;
        bool same_before = before <= length && memcmp(text, start, before) == 0;
        masker->shown_caret = masker->shown.length + (same_before ? before : same_after ? length - after : 0);
    }
    buffer_append(&masker->shown, text, length);
}

static const char *keep(struct masker *masker, const char *start, const char *end)
{
    add(masker, start, end, arena_text(masker->arena, start, (size_t)(end - start)));
    return end;
}

static bool ends_word(const char *next, const char *end)
{
    return next >= end || ascii_space(*next);
}

static const char *name_end(const char *next, const char *end)
{
    while (next < end && (ascii_alphanumeric(*next) || ascii_among(*next, "_./-")))
        next++;
    return next;
}

/* The end of the key and its colon that start at `next`, or NULL. */
static const char *key_end(const char *next, const char *end)
{
    bool quoted = ascii_among(*next, "\"'");
    const char *last = name_end(next + quoted, end), *colon = last + quoted;
    bool closed = last > next + quoted && colon < end && (!quoted || *last == *next);
    return closed && *colon == ':' && (quoted || ends_word(colon + 1, end)) ? colon + 1 : NULL;
}

static const char *value_end(const char *start, const char *end, bool in_flow)
{
    const char *next = start + 1;
    if (!ascii_among(*start, "\"'")) {
        while (next < end && !(in_flow && ascii_among(*next, ",]}")) && !(*next == ' ' && next[1] == '#'))
            next++;
        while (next > start + 1 && ascii_space(next[-1]))
            next--;
        return next;
    }
    for (; next < end; next++) {
        if (*start == '"' ? *next == '\\' : *next == '\'' && next + 1 < end && next[1] == '\'')
            next++;
        else if (*next == *start)
            return next + 1;
    }
    return end;
}

/* Messages leave out the scheme, the credentials and the query of a URL. */
static bool message_quotes(const struct masker *masker, const char *value)
{
    value = urls_hide_credentials(masker->arena, value, false);
    value = strchr(value, '@') && strstr(value, "://") ? strchr(value, '@') + 1 : value;
    size_t length = strcspn(value, "?");
    return length > 2 && strstr(masker->message, arena_text(masker->arena, value, length));
}

static bool is_public(const char *key, const char *value)
{
    if (strpbrk(value, " \t"))
        return false;
    if (key)
        return list_has(PUBLIC_KEYS, key);
    return !strchr(value, '=') && (text_starts(value, "./") || text_starts(value, "../") || text_ends(value, ".yaml") ||
                                   text_ends(value, ".yml") || text_ends(value, ".json"));
}

/* Whether the path of a JSON patch leads to routing, or to a name. */
static bool is_public_pointer(struct arena *arena, const char *pointer)
{
    const char *field = text_starts(pointer, "/spec/") ? pointer + strlen("/spec/") : NULL;
    return field ? list_has(ROUTING_KEYS ", " PUBLIC_KEYS, arena_text(arena, field, strcspn(field, "/")))
                 : list_has("/metadata/name, /metadata/namespace", pointer);
}

static enum exposure exposure_below(enum exposure exposure, const char *key)
{
    if (exposure != EXPOSE_BY_KEY || !key)
        return exposure;
    return list_has(ROUTING_KEYS, key) ? EXPOSE_ALL : list_has(SECRET_KEYS, key) ? EXPOSE_NOTHING : EXPOSE_BY_KEY;
}

/* `field` is where its key starts, or the value itself if it has none. */
static void add_value(struct masker *masker, struct nesting *level, const char *key, const char *field,
                      const char *start, const char *end)
{
    struct arena *arena = masker->arena;
    bool quoted = end - start > 1 && ascii_among(*start, "\"'") && end[-1] == *start;
    const char *value = arena_text(arena, start + quoted, (size_t)(end - start) - (quoted ? 2 : 0));
    enum exposure exposure = exposure_below(level->exposure, key);
    bool pointed_at = masker->caret >= field && masker->caret < end;
    bool routing =
        masker->in_routing && masker->caret == start && strlen(value) <= NAME_LENGTH_MAX && !strpbrk(value, " \t\"',=");
    bool shown = routing || !*value || list_has("---, true, false, null, |, |-, |+, >, >-, >+", value) ||
                 (exposure == EXPOSE_ALL && (quoted || !strstr(value, ": "))) ||
                 (exposure == EXPOSE_BY_KEY && is_public(key, value)) || (pointed_at && message_quotes(masker, value));
    add(masker, start, end,
        shown ? urls_hide_credentials(arena, arena_text(arena, start, (size_t)(end - start)), true) : ELLIPSIS);
    if (exposure == EXPOSE_BY_KEY && text_compare(key, "path") == 0 && is_public_pointer(arena, value))
        level->exposure = EXPOSE_ALL;
}

static void add_yaml(struct masker *masker, const char *next, const char *end, bool embedded)
{
    struct nesting levels[DEPTH_MAX] = {{EXPOSE_BY_KEY}}, *level = levels;
    const char *key = NULL, *field = NULL, *last = NULL;
    while (next < end) {
        if (ascii_space(*next) || (!key && *next == '-' && ends_word(next + 1, end))) {
            next = keep(masker, next, next + 1);
        } else if (*next == '#' || level + 1 == levels + DEPTH_MAX) {
            add(masker, next, end, *next == '#' ? "# " ELLIPSIS : ELLIPSIS);
            return;
        } else if (*next == '{' || *next == '[') {
            level[1] = (struct nesting){exposure_below(level->exposure, key), *next == '[' ? key : NULL};
            key = (++level)->list_key;
            field = NULL;
            next = keep(masker, next, next + 1);
        } else if (ascii_among(*next, ",]}")) {
            level -= *next != ',' && level > levels;
            key = level > levels ? level->list_key : key;
            field = level > levels ? NULL : field;
            next = keep(masker, next, next + 1);
        } else if (*next == '&' && (last = name_end(next + 1, end)) + 1 < end && *last == ' ') { /* an anchor */
            next = keep(masker, next, last);
        } else if (!field && (last = key_end(next, end))) {
            const char *name = next + ascii_among(*next, "\"'");
            key = arena_text(masker->arena, name, (size_t)(name_end(name, end) - name));
            field = next;
            next = keep(masker, next, last);
        } else if (last = value_end(next, end, level > levels),
                   !embedded && text_compare(key, "patch") == 0 && last - next > 1 && ascii_among(*next, "\"'")) {
            add_yaml(masker, keep(masker, next, next + 1), last - (last[-1] == *next), true);
            next = keep(masker, last - (last[-1] == *next), last);
        } else {
            add_value(masker, level, key, field ? field : next, next, last);
            field = next; /* nothing after a value is a key, until a comma */
            key = "";
            next = last;
        }
    }
}

static bool is_about_routing(struct arena *arena, const struct diagnostic *finding)
{
    const char *id = finding->object_id;
    return finding->rule == RULE_UNRESOLVED_VARIABLE ||
           (id && kind_has(kind_find(arena_text(arena, id, strcspn(id, "/"))), TRAIT_GATEWAY_API));
}

struct excerpt excerpt_of(struct arena *arena, const struct diagnostic *finding, bool related)
{
    struct position position = related ? finding->related : finding->position;
    size_t length = 0;
    bool is_public_line = false;
    const char *line = position_line(position, &length, &is_public_line);
    if (!line)
        return (struct excerpt){""};
    line = arena_text(arena, line, length);
    struct masker masker = {arena, line, finding->message, !related && is_about_routing(arena, finding),
                            .shown_caret = SIZE_MAX};
    for (size_t column = 1; column < position.mark.column && *masker.caret; column++)
        do
            masker.caret++;
        while ((*masker.caret & 0xc0) == 0x80);
    if (!is_public_line)
        add_yaml(&masker, line, line + strlen(line), false);
    else
        add(&masker, line, line + strlen(line), urls_hide_credentials(arena, line, false));
    size_t caret = masker.shown_caret < masker.shown.length ? masker.shown_caret : masker.shown.length;
    return (struct excerpt){buffer_finish(&masker.shown, arena), caret};
}
