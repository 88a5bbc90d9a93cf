/* The names and TTLs that external-dns takes from Routes; see source/gateway.go of kubernetes-sigs/external-dns. */
#ifndef GWHOST_PLAN_EXTERNAL_DNS_NAMES_H
#define GWHOST_PLAN_EXTERNAL_DNS_NAMES_H

#include "topology/attachment_report.h"

struct external_names {
    attachment_vector attachments;       /* sorted by hostname, in the arena; none is "*" or without a name */
    const struct object *variable_route; /* a Route whose annotations have a variable without a value, or NULL */
};

/* Whether the controller annotation of a Route, ListenerSet or Gateway hides it from external-dns. */
bool external_dns_skips(const struct object *object);

/* The same for an attachment, through any of the three. */
bool external_dns_skips_attachment(const struct attachment *attachment);

/* Whether external-dns reads the Route's hostname annotation, if it has one. */
bool external_dns_reads_hostnames(const struct object *route);

/* Whether some annotation affects the name or the TTL of an attachment. */
bool external_dns_annotated(const struct attachment *attachment);

/* Warns about each annotation, or name in one, that external-dns ignores. */
struct external_names external_dns_names(const struct fleet *fleet, struct arena *arena,
                                         diagnostic_vector *diagnostics);

/* The seconds of a Route's ttl annotation; 0 if it has no valid one. */
uint32_t external_dns_ttl(const struct object *route);

/* One item of a hostname annotation. */
struct annotated_name {
    const char *text;     /* as written, without spaces; an empty item means each listener's own hostname */
    struct hostname name; /* in lower case and without a final dot; no text if the item is not a hostname */
    bool dotted;          /* it has a final dot, so only a listener without a hostname matches it */
};

typedef VECTOR(struct annotated_name) annotated_name_vector;

/* Parses the value of a hostname annotation. The result is in the arena. */
annotated_name_vector external_dns_parse_hostnames(struct arena *arena, const char *value);

/* The message and the fix for an item that is not a hostname, or that no listener of the Route matches. */
struct diagnostic external_dns_explain_ignored(struct arena *arena, const struct annotated_name *item);

#endif
