#include "dns/resolver.h"

#include "base/text.h"
#include "dns/wire.h"
#include "name/url.h"

#include <stdlib.h>

enum {
    TIMEOUT_SECONDS = 2,
    TRIES = 2,
    UDP_PAYLOAD = 1232, /* the largest that is never fragmented on the Internet */
};

struct resolver {
    struct dns_source source;
    ldns_resolver *servers;
    const char *description;
};

static bool answers(const ldns_pkt *reply, const ldns_pkt *query)
{
    const ldns_rr *asked = ldns_rr_list_rr(ldns_pkt_question(query), 0);
    const ldns_rr *echoed =
        ldns_rr_list_rr_count(ldns_pkt_question(reply)) ? ldns_rr_list_rr(ldns_pkt_question(reply), 0) : NULL;
    return ldns_pkt_qr(reply) && ldns_pkt_id(reply) == ldns_pkt_id(query) &&
           (!echoed || (ldns_rr_get_type(echoed) == ldns_rr_get_type(asked) &&
                        ldns_dname_compare(ldns_rr_owner(echoed), ldns_rr_owner(asked)) == 0));
}

/* Returns the reply, or NULL with what the server did instead. */
static ldns_pkt *exchange(struct resolver *resolver, const ldns_rdf *name, enum record_type type, bool tcp,
                          const char **problem)
{
    ldns_pkt *query = NULL, *reply = NULL;
    ldns_resolver_set_usevc(resolver->servers, tcp);
    if (ldns_resolver_prepare_query_pkt(&query, resolver->servers, name, wire_type(type), LDNS_RR_CLASS_IN, LDNS_RD) !=
        LDNS_STATUS_OK)
        memory_exhausted();
    ldns_status status = ldns_send(&reply, resolver->servers, query);
    *problem = NULL;
    if (status == LDNS_STATUS_OK && reply && !answers(reply, query))
        *problem = "sent a reply to another question";
    else if (status == LDNS_STATUS_NETWORK_ERR || status == LDNS_STATUS_RES_NO_NS ||
             status == LDNS_STATUS_SOCKET_ERROR || status == LDNS_STATUS_ERR)
        *problem = tcp ? "truncated its reply, and did not answer over TCP" : "did not answer in time";
    else if (status != LDNS_STATUS_OK || !reply)
        *problem = "sent a malformed reply";
    ldns_pkt_free(query);
    if (*problem)
        ldns_pkt_free(reply);
    return *problem ? NULL : reply;
}

static ldns_pkt *converse(struct resolver *resolver, const ldns_rdf *name, enum record_type type, const char **problem)
{
    ldns_pkt *reply = exchange(resolver, name, type, false, problem);
    if (reply && ldns_pkt_get_rcode(reply) == LDNS_RCODE_FORMERR && ldns_resolver_edns_udp_size(resolver->servers)) {
        ldns_resolver_set_edns_udp_size(resolver->servers, 0); /* a server from before EDNS */
        ldns_pkt_free(reply);
        reply = exchange(resolver, name, type, false, problem);
    }
    if (reply && ldns_pkt_tc(reply)) {
        ldns_pkt_free(reply);
        reply = exchange(resolver, name, type, true, problem);
    }
    return reply;
}

/* Follows the name through the answer section. Records about other names are not believed. */
static void read_answers(const ldns_rr_list *records, struct arena *arena, const char *name, enum record_type type,
                         struct answer *answer)
{
    while (name && answer->aliases.count <= ALIASES_MOST) {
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
                       struct answer *answer)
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

static bool resolver_ask(struct dns_source *source, struct arena *arena, const char *name, enum record_type type,
                         struct answer *answer)
{
    struct resolver *resolver = (struct resolver *)source;
    ldns_rdf *wire = ldns_dname_new_frm_str(name);
    answer->status = ANSWER_NO_NAME; /* a name too long to ask about does not exist */
    if (!wire)
        return false;
    ldns_pkt *reply = converse(resolver, wire, type, &answer->problem);
    bool again = reply && read_reply(reply, arena, name, type, answer);
    if (!reply)
        answer->status = ANSWER_FAILED;
    if (answer->problem)
        answer->problem = arena_format(arena, "%s %s for %s %s", resolver->description, answer->problem, name,
                                       record_type_name(type));
    ldns_pkt_free(reply);
    ldns_rdf_deep_free(wire);
    return again;
}

static void resolver_close(struct dns_source *source)
{
    ldns_resolver_deep_free(((struct resolver *)source)->servers);
}

static ldns_resolver *one_server(const char *address, struct arena *arena)
{
    struct url url;
    if (url_parse(arena, address, &url) || url.scheme || *url.path || url.query || strchr(address, '#') ||
        !host_is_address(url.host))
        return NULL;
    bool six = url.host.text[0] == '[';
    ldns_rdf *server =
        ldns_rdf_new_frm_str(six ? LDNS_RDF_TYPE_AAAA : LDNS_RDF_TYPE_A,
                             six ? arena_text(arena, url.host.text + 1, strlen(url.host.text) - 2) : url.host.text);
    ldns_resolver *servers = ldns_resolver_new();
    if (!server || !servers || ldns_resolver_push_nameserver(servers, server) != LDNS_STATUS_OK)
        memory_exhausted();
    ldns_rdf_deep_free(server);
    if (url.port)
        ldns_resolver_set_port(servers, url.port);
    return servers;
}

struct dns_source *resolver_open(const char *address, struct arena *arena, const char **problem)
{
    ldns_resolver *servers = address ? one_server(address, arena) : NULL;
    if (address && !servers) {
        *problem = arena_format(
            arena,
            "--resolver cannot be \"%s\"; write an IP address and perhaps a port, as in 127.0.0.1:5353 or [::1]:5353",
            address);
        return NULL;
    }
    if (!address && ldns_resolver_new_frm_file(&servers, NULL) != LDNS_STATUS_OK) {
        *problem = "cannot read the system's resolvers from /etc/resolv.conf; give --resolver";
        return NULL;
    }
    ldns_resolver_set_timeout(servers, (struct timeval){.tv_sec = TIMEOUT_SECONDS});
    ldns_resolver_set_retry(servers, TRIES);
    ldns_resolver_set_retrans(servers, 0);
    ldns_resolver_set_random(servers, false);
    ldns_resolver_set_edns_udp_size(servers, UDP_PAYLOAD);
    struct resolver resolver = {{resolver_ask, resolver_close},
                                servers,
                                address ? arena_format(arena, "the server %s", address) : "the system's resolver"};
    return arena_duplicate(arena, &resolver, sizeof resolver);
}
