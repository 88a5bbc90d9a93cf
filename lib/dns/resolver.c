#include "dns/resolver.h"

#include "base/text.h"
#include "dns/transport.h"
#include "name/url.h"

#include <stdlib.h>

enum {
    TRIES = 2,
    UDP_PAYLOAD = 1232, /* the largest that is never fragmented on the Internet */
};

struct server {
    struct server_address address;
    const char *description;
    bool without_edns;
};

struct resolver {
    struct dns_source source;
    VECTOR(struct server) servers;
    size_t first; /* the last that answered, so that a dead server is waited for only once */
};

static ldns_pkt *exchange(struct server *server, const ldns_rdf *name, enum record_type type, const char **problem)
{
    ldns_pkt *query = ldns_pkt_query_new(ldns_rdf_clone(name), wire_type(type), LDNS_RR_CLASS_IN, LDNS_RD);
    if (!query)
        memory_exhausted();
    ldns_pkt_set_random_id(query);
    if (!server->without_edns)
        ldns_pkt_set_edns_udp_size(query, UDP_PAYLOAD);
    ldns_pkt *reply = transport_exchange(&server->address, query, problem);
    ldns_pkt_free(query);
    if (!reply || ldns_pkt_get_rcode(reply) != LDNS_RCODE_FORMERR || server->without_edns)
        return reply;
    server->without_edns = true; /* RFC 6891, section 7 */
    ldns_pkt_free(reply);
    return exchange(server, name, type, problem);
}

/* Follows the name through the answer section. Records about other names are ignored. */
static void read_answers(const ldns_rr_list *records, struct arena *arena, const char *name, enum record_type type,
                         struct dns_answer *answer)
{
    while (name && answer->aliases.count <= ALIASES_MAX) {
        const char *alias = NULL;
        for (size_t i = 0; !alias && i < ldns_rr_list_rr_count(records); i++) {
            const ldns_rr *record = ldns_rr_list_rr(records, i);
            enum record_type found = wire_record_type(record);
            if ((found != type && found != RECORD_CNAME) || !text_equal(wire_name(arena, ldns_rr_owner(record)), name))
                continue;
            struct answer_value value = wire_value(arena, record);
            if (found == type)
                answer_add_value(answer, value);
            else
                answer_add_alias(answer, alias = value.text, value.ttl);
        }
        name = alias;
    }
}

static bool has_authority(const ldns_pkt *reply, ldns_rr_type type)
{
    for (size_t i = 0; i < ldns_rr_list_rr_count(ldns_pkt_authority(reply)); i++)
        if (ldns_rr_get_type(ldns_rr_list_rr(ldns_pkt_authority(reply), i)) == type)
            return true;
    return false;
}

/* Returns true if the reply ends at an alias and says nothing about it. */
static bool read_reply(const ldns_pkt *reply, struct arena *arena, const char *name, enum record_type type,
                       struct dns_answer *answer)
{
    ldns_pkt_rcode code = ldns_pkt_get_rcode(reply);
    size_t aliases = answer->aliases.count;
    if (code != LDNS_RCODE_NOERROR && code != LDNS_RCODE_NXDOMAIN) {
        const ldns_lookup_table *known = ldns_lookup_by_id(ldns_rcodes, (int)code);
        answer->status = code == LDNS_RCODE_REFUSED ? ANSWER_ELSEWHERE : ANSWER_FAILED;
        answer->problem = known ? arena_format(arena, "answered %s", known->name)
                                : arena_format(arena, "answered with RCODE %d", (int)code);
        return false;
    }
    answer->status = code == LDNS_RCODE_NXDOMAIN ? ANSWER_NO_NAME : ANSWER_NO_DATA;
    read_answers(ldns_pkt_answer(reply), arena, name, type, answer);
    if (answer->status != ANSWER_NO_DATA || has_authority(reply, LDNS_RR_TYPE_SOA))
        return false;
    if (answer->aliases.count == aliases && !ldns_pkt_aa(reply) && has_authority(reply, LDNS_RR_TYPE_NS)) {
        answer->status = ANSWER_ELSEWHERE;
        answer->problem = "referred to other servers";
    }
    return answer->aliases.count > aliases;
}

/* After a failure, a refusal or a referral, the other servers are asked (RFC 1034, section 5.3.3). */
static bool resolver_ask(struct dns_source *source, struct arena *arena, const char *name, enum record_type type,
                         struct dns_answer *answer)
{
    struct resolver *resolver = (struct resolver *)source;
    ldns_rdf *wire = ldns_dname_new_frm_str(name);
    answer->status = ANSWER_NO_NAME; /* a name too long to ask about does not exist */
    if (!wire)
        return false;
    bool again = false;
    const char *failure = NULL;
    size_t count = resolver->servers.count;
    for (size_t turn = 0; turn < count * (failure ? TRIES : 1); turn++) {
        size_t index = (resolver->first + turn) % count;
        struct server *server = &resolver->servers.items[index];
        ldns_pkt *reply = exchange(server, wire, type, &answer->problem);
        answer->status = ANSWER_FAILED;
        again = reply && read_reply(reply, arena, name, type, answer);
        ldns_pkt_free(reply);
        if (!answer->problem) {
            resolver->first = index;
            failure = NULL;
            break;
        }
        answer->problem =
            arena_format(arena, "%s %s for %s %s", server->description, answer->problem, name, record_type_name(type));
        if (answer->status == ANSWER_FAILED)
            failure = answer->problem;
    }
    if (failure) {
        answer->status = ANSWER_FAILED;
        answer->problem = failure;
    }
    ldns_rdf_deep_free(wire);
    return again;
}

static void add_server(struct resolver *resolver, const ldns_rdf *address, uint16_t port, const char *description)
{
    size_t length = 0;
    struct sockaddr_storage *native = address ? ldns_rdf2native_sockaddr_storage(address, port, &length) : NULL;
    if (!native)
        memory_exhausted();
    VECTOR_PUSH(&resolver->servers, (struct server){{*native, (socklen_t)length}, description});
    free(native);
}

static bool add_named_server(struct resolver *resolver, const char *address, struct arena *arena)
{
    struct url url;
    if (url_parse(arena, address, &url) || url.scheme || *url.path || url.query || strchr(address, '#') ||
        !host_is_address(url.host))
        return false;
    bool ipv6 = url.host.text[0] == '[';
    ldns_rdf *server =
        ldns_rdf_new_frm_str(ipv6 ? LDNS_RDF_TYPE_AAAA : LDNS_RDF_TYPE_A,
                             ipv6 ? arena_text(arena, url.host.text + 1, strlen(url.host.text) - 2) : url.host.text);
    add_server(resolver, server, url.port ? url.port : LDNS_PORT, arena_format(arena, "the server %s", address));
    ldns_rdf_deep_free(server);
    return true;
}

static bool add_named_servers(struct resolver *resolver, const char *addresses, struct arena *arena)
{
    const char *item = NULL;
    for (size_t length = 0; list_next(&addresses, &item, &length);)
        if (!add_named_server(resolver, arena_text(arena, item, length), arena))
            return false;
    return resolver->servers.count > 0;
}

static bool add_system_servers(struct resolver *resolver)
{
    ldns_resolver *system = NULL;
    if (ldns_resolver_new_frm_file(&system, NULL) != LDNS_STATUS_OK)
        return false;
    for (size_t i = 0; i < ldns_resolver_nameserver_count(system); i++)
        add_server(resolver, ldns_resolver_nameservers(system)[i], LDNS_PORT, "the system's resolver");
    ldns_resolver_deep_free(system);
    return resolver->servers.count > 0;
}

struct dns_source *resolver_open(const char *addresses, struct arena *arena, const char **problem)
{
    struct resolver resolver = {{resolver_ask, .live = true}};
    bool ok = addresses ? add_named_servers(&resolver, addresses, arena) : add_system_servers(&resolver);
    VECTOR_FINISH(&resolver.servers, arena);
    if (ok)
        return arena_duplicate(arena, &resolver, sizeof resolver);
    *problem = addresses ? arena_format(arena,
                                        "--resolver cannot be \"%s\"; write an IP address and perhaps a port, as in "
                                        "127.0.0.1:5353 or [::1]:5353",
                                        addresses)
                         : "cannot read the system's resolvers from /etc/resolv.conf; give --resolver";
    return NULL;
}
