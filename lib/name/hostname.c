#include "name/hostname.h"

#include "base/text.h"
#include "name/validation_messages.h"

struct hostname hostname_from_report(struct arena *arena, const struct name_report *report)
{
    return (struct hostname){arena_text(arena, report->normalised, report->length), report->length};
}

const char *hostname_parse(struct arena *arena, const char *text, enum name_profile profile, struct hostname *name)
{
    if (profile == PROFILE_GATEWAY && text_equal(text, "*")) {
        *name = HOSTNAME_ANY;
        return NULL;
    }
    struct name_report report;
    name_validate(text, strlen(text), profile, &report);
    if (!report.usable)
        return arena_format(arena, "\"%s\" is not a valid hostname: %s; %s", text, name_problem(arena, text, &report),
                            name_fix(arena, text, profile, &report));
    *name = hostname_from_report(arena, &report);
    return NULL;
}

struct hostname hostname_of(const char *text)
{
    return (struct hostname){text, strlen(text)};
}

bool hostname_equal(struct hostname a, struct hostname b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

struct hostname hostname_base(struct hostname name)
{
    return hostname_is_wildcard(name) ? hostname_parent(name) : name;
}

struct hostname hostname_parent(struct hostname name)
{
    const char *dot = memchr(name.text, '.', name.length);
    size_t skipped = dot ? (size_t)(dot - name.text) + 1 : name.length;
    return (struct hostname){name.text + skipped, name.length - skipped};
}

static bool strictly_below(struct hostname name, struct hostname zone)
{
    return name.length > zone.length + 1 && name.text[name.length - zone.length - 1] == '.' &&
           memcmp(name.text + name.length - zone.length, zone.text, zone.length) == 0;
}

bool hostname_within(struct hostname name, struct hostname zone)
{
    return hostname_equal(name, zone) || strictly_below(name, zone);
}

bool hostname_covers(struct hostname pattern, struct hostname name)
{
    if (!hostname_is_wildcard(pattern))
        return hostname_equal(pattern, name);
    return hostname_is_any(pattern) || strictly_below(name, hostname_base(pattern));
}

bool hostname_certifies(struct hostname pattern, struct hostname name)
{
    if (!hostname_is_wildcard(pattern))
        return hostname_equal(pattern, name);
    return !hostname_is_any(pattern) && hostname_equal(hostname_base(pattern), hostname_parent(name));
}

bool hostname_intersect(struct hostname a, struct hostname b, struct hostname *intersection)
{
    if (hostname_covers(a, b))
        *intersection = b;
    else if (hostname_covers(b, a))
        *intersection = a;
    else
        return false;
    return true;
}

size_t hostname_specificity(struct hostname name)
{
    return hostname_is_wildcard(name) ? name.length : NAME_LENGTH_MAX + name.length;
}
