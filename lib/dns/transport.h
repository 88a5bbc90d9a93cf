/* One question to one server, over UDP and then, if the reply is truncated, over TCP (RFC 7766, section 5). */
#ifndef GWHOST_DNS_TRANSPORT_H
#define GWHOST_DNS_TRANSPORT_H

#include "dns/ldns_convert.h"

#include <sys/socket.h>

struct server_address {
    struct sockaddr_storage socket;
    socklen_t length;
};

/*
 * Returns the complete reply to this query, which the caller frees; unrelated datagrams are ignored. On failure returns
 * NULL, and `problem` says what the server did.
 */
ldns_pkt *transport_exchange(const struct server_address *server, const ldns_pkt *query, const char **problem);

#endif
