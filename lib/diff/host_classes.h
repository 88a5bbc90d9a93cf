/* The classes of names for which two versions may answer differently, with one name of each. */
#ifndef GWHOST_DIFF_HOST_CLASSES_H
#define GWHOST_DIFF_HOST_CLASSES_H

#include "request/responder.h"

/* Which of the names that a hostname stands for a class has. */
enum span {
    SPAN_SELF = 1 << 0,      /* a precise name; under "*", any name that nothing else covers */
    SPAN_ONE_LABEL = 1 << 1, /* below a wildcard */
    SPAN_DEEPER = 1 << 2,
    SPAN_ADDRESS = 1 << 3, /* under "*": no name, as when a client asks for an IP address */
};

struct host_class {
    struct hostname hostname; /* as some offer has it */
    enum span span;
    struct host example;
    const struct scheme_port *scheme_ports; /* those at which an offer that covers it differs, in order */
    size_t scheme_port_count;
};

typedef VECTOR(struct host_class) host_class_vector;

/* Appends the classes, by hostname. What they point to is in the arena or in the offers. */
void host_classes_find(const host_digest_vector host_digests[2], struct arena *arena, host_class_vector *classes);

/* The key under which a map of hostnames has this one, so that hostname_next_cover finds it. */
const char *hostname_key(struct hostname name);

/* Steps from one key to that of the next wildcard above it, up to "*". NULL after that. */
const char *hostname_next_cover(const char *key);

/* "any", "any2" and so on, from 0. */
const char *placeholder_word(struct arena *arena, size_t number);

#endif
