#include "dns/transport.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum {
    TIMEOUT_MILLISECONDS = 2000,
    TYPE_AND_CLASS_SIZE = 4,
    LENGTH_SIZE = 2, /* before a message on TCP */
};

struct exchange {
    const struct server_address *server;
    uint8_t *query;
    size_t query_size, question_size;
    int descriptor;
    int64_t deadline;
    uint8_t message[LENGTH_SIZE + UINT16_MAX];
};

static int64_t milliseconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* The deadline is for the whole exchange, so that no stream of stray datagrams can prolong it. */
static bool wait_for(const struct exchange *exchange, short event)
{
    for (int64_t left = 0; (left = exchange->deadline - milliseconds_now()) > 0;) {
        int ready = poll(&(struct pollfd){exchange->descriptor, event}, 1, (int)left);
        if (ready >= 0 || errno != EINTR)
            return ready > 0;
    }
    return false;
}

static bool may_try_again(void)
{
    return errno == EINTR || errno == EAGAIN;
}

/* Connecting a UDP socket makes the kernel drop what comes from any other address. */
static bool open_socket(struct exchange *exchange, int type)
{
    const struct server_address *server = exchange->server;
    exchange->deadline = milliseconds_now() + TIMEOUT_MILLISECONDS;
    exchange->descriptor = socket(server->socket.ss_family, type, 0);
    return exchange->descriptor >= 0 && fcntl(exchange->descriptor, F_SETFL, O_NONBLOCK) == 0 &&
           (connect(exchange->descriptor, (const struct sockaddr *)&server->socket, server->length) == 0 ||
            errno == EINPROGRESS);
}

static void close_socket(const struct exchange *exchange)
{
    if (exchange->descriptor >= 0)
        close(exchange->descriptor);
}

/* RFC 5452, section 9.1. It reads bytes, since a truncated reply may end anywhere, and then does not parse. */
static bool is_reply(const struct exchange *exchange, size_t size)
{
    const uint8_t *message = exchange->message;
    if (size < LDNS_HEADER_SIZE || !LDNS_QR_WIRE(message) || LDNS_ID_WIRE(message) != LDNS_ID_WIRE(exchange->query))
        return false;
    size_t end = LDNS_HEADER_SIZE + exchange->question_size;
    if (!LDNS_QDCOUNT(message)) /* a server may leave the question out when it gives no answer */
        return LDNS_TC_WIRE(message) ||
               (LDNS_RCODE_WIRE(message) != LDNS_RCODE_NOERROR && LDNS_RCODE_WIRE(message) != LDNS_RCODE_NXDOMAIN);
    for (size_t i = LDNS_HEADER_SIZE; i < end && i < size; i++)
        if (ascii_lower((char)message[i]) != ascii_lower((char)exchange->query[i]))
            return false;
    return size >= end || LDNS_TC_WIRE(message);
}

static ldns_pkt *parse(const struct exchange *exchange, size_t size)
{
    ldns_pkt *reply = NULL;
    return ldns_wire2pkt(&reply, exchange->message, size) == LDNS_STATUS_OK ? reply : NULL;
}

/* Returns NULL without a problem for a truncated reply. */
static ldns_pkt *over_udp(struct exchange *exchange, const char **problem)
{
    *problem = "did not answer in time";
    bool ok =
        open_socket(exchange, SOCK_DGRAM) && send(exchange->descriptor, exchange->query, exchange->query_size, 0) >= 0;
    while (ok && wait_for(exchange, POLLIN)) {
        ssize_t size = recv(exchange->descriptor, exchange->message, UINT16_MAX, 0);
        if (size < 0) {
            ok = may_try_again();
        } else if (!is_reply(exchange, (size_t)size)) {
            *problem = "did not answer in time, and sent a reply to another question";
        } else if (LDNS_TC_WIRE(exchange->message)) {
            *problem = NULL;
            return NULL;
        } else {
            ldns_pkt *reply = parse(exchange, (size_t)size);
            *problem = reply ? NULL : "sent a malformed reply";
            if (reply)
                return reply;
        }
    }
    if (!ok)
        *problem = "cannot be reached, and did not answer";
    return NULL;
}

/* Sends the first `size` bytes of the message for POLLOUT, and receives them for POLLIN. */
static bool transfer(struct exchange *exchange, short event, size_t size)
{
    for (size_t done = 0; done < size;) {
        if (!wait_for(exchange, event))
            return false;
        ssize_t step = event == POLLIN
                           ? recv(exchange->descriptor, exchange->message + done, size - done, 0)
                           : send(exchange->descriptor, exchange->message + done, size - done, MSG_NOSIGNAL);
        if (step > 0)
            done += (size_t)step;
        else if (!step || !may_try_again())
            return false;
    }
    return true;
}

static ldns_pkt *over_tcp(struct exchange *exchange, const char **problem)
{
    *problem = "truncated its reply, and did not answer over TCP";
    ldns_write_uint16(exchange->message, (uint16_t)exchange->query_size);
    memcpy(exchange->message + LENGTH_SIZE, exchange->query, exchange->query_size);
    if (!open_socket(exchange, SOCK_STREAM) || !transfer(exchange, POLLOUT, LENGTH_SIZE + exchange->query_size))
        return NULL;
    while (transfer(exchange, POLLIN, LENGTH_SIZE)) {
        size_t size = ldns_read_uint16(exchange->message);
        if (!transfer(exchange, POLLIN, size))
            break;
        if (is_reply(exchange, size)) {
            ldns_pkt *reply = LDNS_TC_WIRE(exchange->message) ? NULL : parse(exchange, size);
            *problem = reply ? NULL : "sent a malformed reply over TCP";
            return reply;
        }
    }
    return NULL;
}

ldns_pkt *transport_exchange(const struct server_address *server, const ldns_pkt *query, const char **problem)
{
    struct exchange *exchange = memory_zeroed(1, sizeof *exchange);
    exchange->server = server;
    exchange->question_size =
        ldns_rdf_size(ldns_rr_owner(ldns_rr_list_rr(ldns_pkt_question(query), 0))) + TYPE_AND_CLASS_SIZE;
    if (ldns_pkt2wire(&exchange->query, query, &exchange->query_size) != LDNS_STATUS_OK)
        memory_exhausted();
    ldns_pkt *reply = over_udp(exchange, problem);
    close_socket(exchange);
    if (!reply && !*problem) {
        reply = over_tcp(exchange, problem);
        close_socket(exchange);
    }
    free(exchange->query);
    free(exchange);
    return reply;
}
