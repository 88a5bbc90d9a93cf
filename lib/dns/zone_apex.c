#include "dns/zone_apex.h"

#include "base/variable_syntax.h"

#include <libpsl.h>

/* The list built into libpsl, which needs no file. Some systems build it without, and keep the list in one. */
static bool is_suffix(const char *name, int flags)
{
    static _Thread_local const psl_ctx_t *list;
    if (!list)
        list = psl_builtin() ? psl_builtin() : psl_latest(NULL);
    return psl_is_public_suffix2(list, name, PSL_TYPE_ANY | flags);
}

bool name_is_listed_suffix(struct hostname name)
{
    return is_suffix(name.text, PSL_TYPE_NO_STAR_RULE);
}

bool name_is_public_suffix(struct hostname name)
{
    return !hostname_parent(name).length || is_suffix(name.text, 0);
}

bool name_is_apex(struct hostnames zones, struct hostname name)
{
    for (size_t i = 0; i < zones.count; i++)
        if (hostname_equal(zones.items[i], name))
            return true;
    return !zones.count && !hostname_is_wildcard(name) && !variable_find(name.text) &&
           (name_is_public_suffix(hostname_parent(name)) || name_is_public_suffix(name));
}

bool name_in_zones(struct hostnames zones, struct hostname name)
{
    for (size_t i = 0; i < zones.count; i++)
        if (hostname_within(name, zones.items[i]))
            return true;
    return !zones.count;
}
