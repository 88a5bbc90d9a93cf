/* Turns the rules of a server into the nginx locations that a path is compared with. */
#ifndef GWHOST_INGRESS_LOCATION_H
#define GWHOST_INGRESS_LOCATION_H

#include "ingress/server_table.h"

/* Sets `locations`, `regexes`, `prefilter` and `app_root`. Returns a rule that duplicates a location, or NULL. */
const struct path_rule *locations_build(struct server *server, const struct ingress_controller *controller,
                                        struct arena *arena);

/*
 * nginx matches bytes, but lib/regex matches UTF-8 characters. So location patterns and request paths are read as
 * Latin-1, which makes each byte one character. The result is in the arena, or is `bytes`.
 */
const char *latin1_to_utf8(struct arena *arena, const char *bytes);

/* How many of the bytes give the first `length` bytes of their UTF-8 form. */
size_t latin1_length(const char *bytes, size_t length);

#endif
