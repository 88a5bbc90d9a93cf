/* DNSLink: looks up the TXT entries of a name, and follows them from a Host and path to a content path. */
#ifndef GWHOST_DNSLINK_DNSLINK_H
#define GWHOST_DNSLINK_DNSLINK_H

#include "base/hash_map.h"
#include "dns/lookup.h"
#include "name/suffix_index.h"

enum { DNSLINK_DEPTH = 32 };

struct link_entry {
    const char *value;   /* after "dnslink=" or "dnsaddr=" */
    const char *problem; /* why it is not valid, or NULL */
    uint32_t ttl;
};

struct link_set {
    const char *name;
    const char *owner; /* the last name that was queried for TXT records */
    string_vector aliases;
    bool exists;                       /* whether `owner` exists */
    const char *failure;               /* a DNS error, or NULL */
    VECTOR(struct link_entry) entries; /* the valid ones first, by namespace and identifier */
    size_t valid;
};

/* Set the source, arena and depth; `allowed` only to limit the names. Free the cache with map_free. */
struct link_resolver {
    struct dns_source *source;
    struct arena *arena;
    size_t depth; /* the redirection at which a walk gives up */
    const struct suffix_index *allowed;
    struct map cache;
};

/* The entries at _dnslink.NAME, or, only if that name does not exist, at NAME. */
const struct link_set *dnslink_entries(struct link_resolver *resolver, const char *name);

/* The entries at _dnsaddr.NAME. */
const struct link_set *dnsaddr_entries(struct link_resolver *resolver, const char *name);

/* Parses a host, a URL or any DNS name into the name to look up. Returns NULL, or what is wrong. */
const char *link_name_parse(struct arena *arena, const char *text, const char **name);

bool link_name_allowed(const struct link_resolver *resolver, const char *name);

enum walk_verdict {
    WALK_RESOLVED,
    WALK_IPNS_KEY,
    WALK_NO_DNSLINK,
    WALK_NOT_ALLOWED,
    WALK_RECURSION_LIMIT,
    WALK_INVALID
};

struct walk_step {
    const struct link_set *set;
    const struct link_entry *taken; /* NULL if it has none for IPFS or IPNS */
};

struct link_walk {
    const char *query;
    enum walk_verdict verdict;
    const char *path;    /* NULL unless it resolved or ended at a key */
    const char *message; /* why not, or NULL */
    const char *failure; /* a DNS error; if set, the other fields are meaningless */
    uint32_t ttl;        /* the lowest of all entries used */
    VECTOR(struct walk_step) steps;
};

/* All of the result is in the resolver's arena. */
struct link_walk dnslink_walk(struct link_resolver *resolver, const char *query);

const char *walk_verdict_name(enum walk_verdict verdict);

/* The HTTP status that an IPFS gateway would return. */
unsigned walk_verdict_status(enum walk_verdict verdict);

#endif
