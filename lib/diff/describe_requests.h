/* The words for the requests of a row. */
#ifndef GWHOST_DIFF_DESCRIBE_REQUESTS_H
#define GWHOST_DIFF_DESCRIBE_REQUESTS_H

#include "diff/find_differences.h"

/* The scheme and the port, and which of the names below a wildcard. */
const char *describe_scheme_port(struct arena *arena, const struct divergence *divergence);

/* What a request must have to meet both matches. */
const char *describe_matches(struct arena *arena, const struct match_spec *old, const struct match_spec *new,
                             const struct request *example);

#endif
