/* From the rules of a server to the places that a path is held against. */
#ifndef GWHOST_INGRESS_LOCATION_H
#define GWHOST_INGRESS_LOCATION_H

#include "ingress/server_table.h"

/* Sets `locations`, `regexes`, `prefilter` and `app_root`. Returns a rule that gives the same place as another, or
 * NULL. */
const struct path_rule *locations_build(struct server *server, const struct ingress_controller *controller,
                                        struct arena *arena);

/*
 * nginx matches bytes, and lib/regex characters of UTF-8. So the patterns of a spot, and the paths held against
 * them, have each byte as the character of its number. The result is in the arena, or is `bytes`.
 */
const char *latin1_to_utf8(struct arena *arena, const char *bytes);

/* How many of the bytes make the first `length` bytes of their widened text. */
size_t latin1_length(const char *bytes, size_t length);

#endif
