#include "cli/dnslink_args.h"

#include "base/line_reader.h"
#include "base/text.h"
#include "cli/dns_args.h"

#include <stdlib.h>

enum { DEPTH_MAX = 256, QUERY_MAX = 16 << 10 };

#define FIELD(name) offsetof(struct dnslink_args, name)

const struct option dnslink_args_options[] = {
    {"output", 'o', OPTION_CHOICE, FIELD(format), "FORMAT", .help = "the output format", CHOICES(row_formats)},
    {"zone-file", 0, OPTION_LIST, FIELD(zone_files), "FILE",
     "read records from this zone file, or - for standard input; repeatable", .path = true},
    {"zone", 0, OPTION_TEXT, FIELD(zone), "NAME", .help = "the origin of relative names in those files"},
    {"resolver", 0, OPTION_TEXT, FIELD(resolver_address), "ADDR[:PORT]",
     .help = "without --zone-file, ask this DNS server instead of the system's"},
    {"allow", 0, OPTION_LIST, FIELD(allow), "HOSTNAME",
     .help = "resolve only this name or wildcard, and the hostnames attached in -f; repeatable"},
    {"max-depth", 0, OPTION_NUMBER, FIELD(depth), "N", "give up after this many redirections (default 32)", .min = 1,
     .max = DEPTH_MAX},
    {"explain", 0, OPTION_FLAG, FIELD(explain), .help = "show each look-up"},
    {"links", 0, OPTION_FLAG, FIELD(links), .help = "list a name's DNSLink entries, without following them"},
    {"providers", 0, OPTION_FLAG, FIELD(providers), .help = "list a name's _dnsaddr entries"},
    {0},
};

static bool read_queries(struct dnslink_args *args, struct session *session)
{
    struct line_reader reader = {0};
    struct line line;
    const char *problem = NULL;
    stream_open(&reader.stream, "-");
    while (!problem && line_next(&reader, &line)) {
        if (line.length > QUERY_MAX || strlen(line.text) != line.length)
            problem = line.length > QUERY_MAX ? "is longer than the limit of 16 KiB" : "has a NUL byte";
        bytes_trim(&line.text, &line.length);
        if (line.length && line.text[0] != '#')
            VECTOR_PUSH(&args->queries, arena_text(&session->arena, line.text, line.length));
    }
    if (problem)
        session_fail(session, "line %u of standard input %s; give one query per line", (unsigned)line.number, problem);
    else if (reader.stream.error)
        session_fail(session, "cannot read standard input: %s", strerror(reader.stream.error));
    else if (!args->queries.count)
        session_fail(session, "no query is given; name a host or a URL, as in: gwhost-dnslink docs.example.com/guide");
    bool usable = !problem && !reader.stream.error && args->queries.count;
    line_reader_close(&reader);
    return usable;
}

/* With manifests that attach nothing, nothing is allowed. */
static bool gather_allowed(struct dnslink_args *args, struct session *session)
{
    struct hostnames names;
    struct manifest_args *manifests = &args->manifests;
    bool from_manifests = manifests->files.count;
    for (size_t i = 0; i < manifests->cluster_arguments.count; i++)
        from_manifests |= strchr(manifests->cluster_arguments.items[i], '=') != NULL;
    if (!from_manifests &&
        (manifests->topology.gateways.count || manifests->topology.classes.count || manifests->cluster_arguments.count))
        return session_reject(session,
                              "--cluster, --gateway and --gateway-class choose among manifests; give those with -f");
    if (!session_hostnames(session, "--allow", &args->allow, PROFILE_GATEWAY, &names) ||
        (from_manifests && !manifests_open(manifests, session)))
        return false;
    VECTOR(struct suffix_entry) entries = {0};
    for (size_t i = 0; i < names.count; i++)
        VECTOR_PUSH(&entries, suffix_entry_of(names.items[i], 0));
    for (size_t i = 0; i < manifests->fleet.count; i++) {
        const struct topology *topology = &manifests->fleet.clusters[i];
        for (size_t j = 0; j < topology->attachments.count; j++)
            if (topology->attachments.items[j].hostname.text)
                VECTOR_PUSH(&entries, suffix_entry_of(topology->attachments.items[j].hostname, 0));
    }
    arena_adopt(&session->arena, entries.items);
    args->allowed = (struct suffix_index){entries.items, entries.count};
    suffix_index_sort(&args->allowed);
    args->resolver.allowed = from_manifests || names.count ? &args->allowed : NULL;
    return true;
}

static struct dns_source *open_source(const struct dnslink_args *args, struct session *session)
{
    struct hostname origin = {0};
    const char *problem = args->zone ? hostname_parse(&session->arena, args->zone, PROFILE_DNS, &origin) : NULL;
    if (problem)
        session_fail(session, "--zone: %s", problem);
    else if (args->zone_files.count)
        return source_open_zones(session, &args->zone_files, origin.text, args->manifests.strict);
    else if (args->zone)
        session_fail(session, "--zone names the origin of a zone file; give --zone-file too");
    else
        return source_open_resolver(session, args->resolver_address);
    return NULL;
}

bool dnslink_args_prepare(struct dnslink_args *args, struct session *session)
{
    args->resolver =
        (struct link_resolver){.arena = &session->arena, .depth = args->depth ? args->depth : DNSLINK_DEPTH};
    if (args->links + args->providers + args->explain > 1)
        return session_reject(session, "give only one of --explain, --links and --providers");
    for (size_t i = 0; i < session->operands.count; i++)
        VECTOR_PUSH(&args->queries, session->operands.items[i]);
    if (!session->operands.count && (session_stdin_is_terminal(session) || !session_reserve_input(session, "-")))
        return false;
    if (!gather_allowed(args, session))
        return false;
    args->resolver.source = open_source(args, session);
    return args->resolver.source && (session->operands.count || read_queries(args, session));
}

void dnslink_args_free(struct dnslink_args *args)
{
    dns_source_close(args->resolver.source);
    map_free(&args->resolver.cache);
    manifests_free(&args->manifests);
    free(args->queries.items);
}
