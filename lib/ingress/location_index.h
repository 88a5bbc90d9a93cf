/* The spots of a server with expressions, by the plain text with which each starts: a path meets only a few. */
#ifndef GWHOST_INGRESS_LOCATION_INDEX_H
#define GWHOST_INGRESS_LOCATION_INDEX_H

#include "ingress/server_table.h"

/* In the arena. The spots must have their patterns. */
const struct location_index *location_index_build(const struct server *server, struct arena *arena);

typedef VECTOR(const struct nginx_location *) location_list;

/* Those that may match the path, in the order in which nginx tries them. The vector is in the arena. */
location_list location_index_find(const struct location_index *location_index, const char *path, struct arena *arena);

#endif
