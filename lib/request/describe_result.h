/* Describes a routing result: its backends, its redirect, or why the request fails. */
#ifndef GWHOST_REQUEST_DESCRIBE_RESULT_H
#define GWHOST_REQUEST_DESCRIBE_RESULT_H

#include "request/answer.h"

/* One line, for any verdict but invalid. */
const char *routing_detail(struct router *router, struct arena *arena, const struct request *request,
                           const struct routing_result *result, const struct answer *answer);

#endif
