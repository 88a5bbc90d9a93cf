/* The names and expiry of a certificate, from a Secret's tls.crt or from the Certificate that will write it. */
#ifndef GWHOST_CERT_CERTIFICATE_H
#define GWHOST_CERT_CERTIFICATE_H

#include "manifest/other/cert_manager.h"
#include "manifest/other/namespace_secret.h"
#include "name/suffix_index.h"

enum certificate_state { CERTIFICATE_UNKNOWN, CERTIFICATE_INVALID, CERTIFICATE_KNOWN };

struct certificate {
    enum certificate_state state;
    const struct object *source;
    struct mark mark;
    const char *problem, *fix; /* if it is invalid; they never quote the value */
    struct hostnames names;    /* those that a client would match */
    struct suffix_index index; /* values index `names` */
    struct hostnames common_names;
    struct hostnames broad_names; /* wildcards on one label, which OpenSSL and browsers refuse and Go accepts */
    bool only_common_name;        /* there is no DNS SAN, so `names` are the common names */
    int64_t expires;              /* INT64_MAX if it is not issued yet */
};

/* Reads the first certificate of the chain, which is the leaf. An encrypted, templated or empty value is unknown. */
struct certificate certificate_from_secret(struct arena *arena, const struct secret *secret);

struct certificate certificate_from_order(struct arena *arena, const struct certificate_object *order);

/* Whether one of the names matches by the rules for certificates. It is linear; for `names`, use the index. */
bool names_certify(struct hostnames names, struct hostname name);

/* "a.example.com, b.example.com and 3 more", or a phrase that says that there is none. */
const char *names_summary(struct arena *arena, struct hostnames names);

#endif
