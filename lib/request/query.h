/* A request with what is expected of it, and its answer. */
#ifndef GWHOST_REQUEST_QUERY_H
#define GWHOST_REQUEST_QUERY_H

#include "request/responder.h"

struct expectation {
    const char *text; /* as written, for messages; NULL if nothing is expected */
    int verdict;      /* -1 for any */
    const char *route, *path, *location;
    string_vector backends; /* in the arena */
};

struct query {
    const char *text;
    struct position position; /* no origin for an operand */
    struct request request;
    const char *problem; /* why it is invalid, or NULL */
    struct expectation expected;

    size_t first_routing, routing_count, first_other, other_count;
    bool succeeded;
};

typedef VECTOR(struct query) query_vector;

/* A result from a responder rather than from the router. */
struct other_result {
    struct responder *responder;
    size_t number; /* among its replies */
};

/* Queries with their results. Set the router, and perhaps the responders. */
struct query_batch {
    struct router *router;
    VECTOR(struct responder *) responders; /* anything else that serves requests, such as Ingresses */
    query_vector queries;
    routing_result_vector results;
    VECTOR(struct other_result) others;
    size_t failures;
};

/* Closes its responders too. */
void query_batch_free(struct query_batch *batch);

static inline size_t query_result_count(const struct query *query)
{
    return query->routing_count + query->other_count;
}

/* A query without expectations. The text is not copied. */
struct query query_make(struct arena *arena, const char *text, const struct request_extras *extras);

/* Resolves every query. Warns about each Secret that was needed and does not parse. */
void query_batch_answer(struct query_batch *batch, diagnostic_vector *diagnostics);

/* One of a query's results, from 0, with its detail and its uncertainty. */
struct answer query_answer(const struct query_batch *batch, struct arena *arena, const struct query *query,
                           size_t index);

/* Appends the steps that led to it. */
void query_trace(const struct query_batch *batch, struct arena *arena, const struct query *query, size_t index,
                 step_vector *steps);

/* For a query that did not succeed: "expected ..., got ...". */
const char *query_failure(const struct query_batch *batch, struct arena *arena, const struct query *query);

#endif
