/* The command line of gwhost-dnslink. */
#ifndef GWHOST_CLI_DNSLINK_ARGS_H
#define GWHOST_CLI_DNSLINK_ARGS_H

#include "cli/manifest_args.h"
#include "dnslink/dnslink.h"

struct dnslink_args {
    /* From the command line. */
    struct manifest_args manifests;
    string_vector zone_files, allow;
    const char *zone, *resolver_address;
    uint32_t depth;
    int format;
    bool explain, links, providers;

    /* Derived from those. */
    string_vector queries;
    struct suffix_index allowed;
    struct link_resolver resolver;
};

/* Fills a struct dnslink_args. */
extern const struct option dnslink_args_options[];

/* False after printing an error. No DNS query is sent yet. */
bool dnslink_args_prepare(struct dnslink_args *args, struct session *session);

void dnslink_args_free(struct dnslink_args *args);

#endif
