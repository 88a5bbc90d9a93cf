#include "cli/dns_args.h"

#include "dns/resolver.h"
#include "dns/zone_file.h"

struct dns_source *source_open_resolver(struct session *session, const char *address)
{
    const char *problem = NULL;
    struct dns_source *source = resolver_open(address, &session->arena, &problem);
    if (!source)
        session_fail(session, "%s", problem);
    return source;
}

struct dns_source *source_open_zones(struct session *session, const string_vector *paths, const char *origin,
                                     bool strict)
{
    if (!session_reserve_inputs(session, paths))
        return NULL;
    struct zone *zone = zone_new(&session->arena);
    zone->strict = strict;
    for (size_t i = 0; i < paths->count; i++)
        zone_file_read(zone, paths->items[i], origin, &session->diagnostics);
    zone_finish(zone, &session->diagnostics);
    if (session_report(session, false))
        return &zone->source;
    dns_source_close(&zone->source);
    return NULL;
}
