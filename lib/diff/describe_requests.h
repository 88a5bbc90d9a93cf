/* The text of the REQUESTS column, in the arena. Fingerprinted: no word of it may change. */
#ifndef GWHOST_DIFF_DESCRIBE_REQUESTS_H
#define GWHOST_DIFF_DESCRIBE_REQUESTS_H

#include "diff/find_differences.h"

/* The scheme, the port, and which of the names below a wildcard are meant. */
const char *describe_scheme_port(struct arena *arena, const struct divergence *divergence);

/* The path, method, headers and parameters that a request needs to meet both matches. */
const char *describe_matches(struct arena *arena, const struct match_spec *old, const struct match_spec *new,
                             const struct request *example);

#endif
