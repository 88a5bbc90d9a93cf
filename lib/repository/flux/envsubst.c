#include "repository/flux/envsubst.h"

#include "base/buffer.h"
#include "base/glob.h"
#include "base/text.h"
#include "yaml/limits.h"

#include <stdlib.h>

/* Limits the work: trimming tries every length, and replacing may square the length. */
enum { OPERAND_MAX = 1024 };

const char *envsubst_default(const char *form)
{
    form += *form == ':';
    return *form == '=' || *form == '-' ? form + 1 : NULL;
}

static const char *change_case(struct arena *arena, const char *value, const char *form)
{
    char *text = arena_string(arena, value);
    if (form[1] && (form[1] != form[0] || form[2]))
        return NULL;
    (*form == '^' ? text_upper : text_lower)(text);
    if (!form[1] && *value)
        memcpy(text + 1, value + 1, strlen(value + 1) + 1);
    return text;
}

static const char *substring(struct arena *arena, const char *value, const char *form)
{
    char *end = NULL;
    long length = (long)strlen(value), start = strtol(form, &end, 10), count = length;
    if (*end == ':')
        count = strtol(end + 1, &end, 10);
    if (*end || end == form || count < 0)
        return NULL;
    start = start >= 0 ? (start < length ? start : length) : start < -length ? 0 : length + start;
    return arena_text(arena, value + start, (size_t)(count < length - start ? count : length - start));
}

static const char *trim(struct arena *arena, const char *value, const char *form, size_t *work)
{
    bool longest = form[1] == form[0], from_start = *form == '#';
    size_t length = strlen(value);
    for (size_t i = 1; i <= length && *work <= OBJECT_MAX; i++) {
        char part[OPERAND_MAX + 1];
        size_t size = longest ? length + 1 - i : i;
        memcpy(part, from_start ? value : value + length - size, size);
        part[size] = '\0';
        int64_t left = OBJECT_MAX;
        bool matches = glob_matches_within(form + 1 + longest, part, true, &left);
        *work += (size_t)(OBJECT_MAX - left);
        if (matches)
            return arena_text(arena, from_start ? value + size : value, length - size);
    }
    return value;
}

/* Reads up to a slash. A backslash escapes a slash or a backslash. */
static const char *operand(struct arena *arena, const char **form, bool last)
{
    struct buffer text = {0};
    for (; **form && (last || **form != '/'); ++*form) {
        *form += **form == '\\' && ascii_among((*form)[1], "/\\");
        buffer_add_byte(&text, **form);
    }
    *form += **form == '/';
    return buffer_finish(&text, arena);
}

/* Unlike a shell, Flux takes what is to be replaced as plain text. */
static const char *replace(struct arena *arena, const char *value, const char *form)
{
    char mode = (char)(ascii_among(*form, "/#%") ? *form++ : '\0');
    const char *old = operand(arena, &form, false), *replacement = operand(arena, &form, true);
    if (mode == '#')
        return text_starts(value, old) ? arena_format(arena, "%s%s", replacement, value + strlen(old)) : value;
    if (mode == '%')
        return text_ends(value, old)
                   ? arena_format(arena, "%.*s%s", (int)(strlen(value) - strlen(old)), value, replacement)
                   : value;
    struct buffer text = {0};
    for (const char *found = *old ? strstr(value, old) : NULL; found; found = mode ? strstr(value, old) : NULL) {
        buffer_append(&text, value, (size_t)(found - value));
        buffer_add(&text, replacement);
        value = found + strlen(old);
    }
    buffer_add(&text, value);
    return buffer_finish(&text, arena);
}

const char *envsubst_apply(struct arena *arena, const char *value, const char *form, size_t *work)
{
    if (!*form || envsubst_default(form))
        return *value || !*form ? value : envsubst_default(form);
    if (strlen(value) > OPERAND_MAX)
        return NULL;
    switch (*form) {
    case '^':
    case ',':
        return change_case(arena, value, form);
    case ':':
        return substring(arena, value, form + 1);
    case '#':
    case '%':
        return trim(arena, value, form, work);
    case '/':
        return replace(arena, value, form + 1);
    default:
        return NULL;
    }
}
