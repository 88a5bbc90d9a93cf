/* Finds the classes of hostnames that two versions may answer differently, with an example of each. */
#ifndef GWHOST_DIFF_HOST_CLASSES_H
#define GWHOST_DIFF_HOST_CLASSES_H

#include "request/responder.h"

/* Which of the names that a hostname covers are in a class. */
enum span {
    SPAN_SELF = 1 << 0,      /* a precise name; under "*", any name that nothing else covers */
    SPAN_ONE_LABEL = 1 << 1, /* below a wildcard */
    SPAN_DEEPER = 1 << 2,
    SPAN_ADDRESS = 1 << 3, /* under "*": no name, as when a client asks for an IP address */
};

struct host_class {
    struct hostname hostname; /* as in some host_digest */
    enum span span;
    struct host example;
    const struct scheme_port *scheme_ports; /* those on which a host_digest that covers it differs, sorted */
    size_t scheme_port_count;
};

typedef VECTOR(struct host_class) host_class_vector;

/* Appends the classes, sorted by hostname. They point into the arena and the host digests. */
void host_classes_find(const host_digest_vector host_digests[2], struct arena *arena, host_class_vector *classes);

/* The key of a hostname in a map that is searched with hostname_next_cover. */
const char *hostname_key(struct hostname name);

/* The key of the next wider wildcard, up to that of "*". NULL after that. */
const char *hostname_next_cover(const char *key);

/* "any", "any2" and so on, from 0. Fingerprinted, since examples show in redirects and rewrites. */
const char *placeholder_word(struct arena *arena, size_t number);

#endif
