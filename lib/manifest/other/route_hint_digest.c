/* Apart from route_hint.c, so that the tools that only decode need not link libcrypto. */
#include "manifest/other/route_hint.h"

struct digest route_hint_digest(struct digester *digester, const struct route_hint *hint)
{
    digester_text(digester, hint->object.id);
    digester_text(digester, hint->canonical);
    return digester_finish(digester);
}

struct unknown route_hint_unknown(struct digester *digester, const struct route_hint *hint)
{
    struct unknown unknown =
        object_unknown(&hint->object, route_hint_digest(digester, hint),
                       hint->ingress ? "the chart is not evaluated; pipe in its rendered manifests"
                                     : "it may generate Routes or listeners, which are not evaluated");
    unknown.first_hostname = hint->hostnames.count ? hint->hostnames.items[0] : NULL;
    unknown.hostnames = hint->hostnames;
    return unknown;
}
