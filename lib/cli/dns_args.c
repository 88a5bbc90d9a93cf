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
    struct zone *zone = zone_new(&session->arena);
    zone->strict = strict;
    bool sound = true;
    for (size_t i = 0; sound && i < paths->count; i++)
        if ((sound = session_claim(session, paths->items[i])))
            zone_file_read(zone, paths->items[i], origin, &session->diagnostics);
    zone_finish(zone, &session->diagnostics);
    if (session_report(session, false) && sound)
        return &zone->source;
    dns_source_close(&zone->source);
    return NULL;
}
