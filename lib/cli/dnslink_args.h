/* The options of gwhost-dnslink: their table, and the way from them to its queries and its resolver. */
#ifndef GWHOST_CLI_DNSLINK_ARGS_H
#define GWHOST_CLI_DNSLINK_ARGS_H

#include "cli/manifest_args.h"
#include "dnslink/dnslink.h"

struct linking {
    /* From the command line. */
    struct manifests manifests;
    string_vector zone_files, allow;
    const char *zone, *resolver_address;
    uint32_t depth;
    int format;
    bool explain, links, providers;

    /* What they amount to. */
    string_vector queries;
    struct suffix_index allowed;
    struct link_resolver resolver;
};

/* Fills a struct linking. */
extern const struct option linking_options[];

/* False after saying what is wrong. Nothing is asked of the DNS yet. */
bool linking_prepare(struct linking *linking, struct session *session);

void linking_free(struct linking *linking);

#endif
