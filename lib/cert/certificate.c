#include "cert/certificate.h"

#include "base/base64.h"
#include "base/buffer.h"
#include "base/text.h"
#include "base/timestamp.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>
#include <time.h>

#define PEM_START "-----BEGIN"

enum { NAMES_SHOWN = 4 };

typedef VECTOR(struct hostname) name_vector;

/* Drops a name that no request can match. A wildcard such as *.com goes to `broad`, unless that is NULL. */
static void add_name(struct arena *arena, name_vector *names, name_vector *broad, const char *text, size_t length)
{
    struct name_report report;
    name_validate(text, length, PROFILE_CERT, &report);
    name_vector *to = report.faults ? NULL : text[0] == '*' && !strchr(report.normalised + 2, '.') ? broad : names;
    if (to)
        ARENA_PUSH(arena, to, hostname_from_report(arena, &report));
}

static struct hostnames read_common_names(struct arena *arena, const X509 *leaf)
{
    name_vector names = {0};
    X509_NAME *subject = X509_get_subject_name(leaf);
    for (int i = -1; (i = X509_NAME_get_index_by_NID(subject, NID_commonName, i)) >= 0;) {
        unsigned char *text = NULL;
        int length = ASN1_STRING_to_UTF8(&text, X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, i)));
        if (length > 0)
            add_name(arena, &names, NULL, (const char *)text, (size_t)length);
        OPENSSL_free(text);
    }
    return (struct hostnames){names.items, names.count};
}

/* `names` are the DNS names; without any, the common names count. */
static void set_names(struct arena *arena, struct certificate *certificate, name_vector *names)
{
    certificate->names =
        certificate->only_common_name ? certificate->common_names : (struct hostnames){names->items, names->count};
    size_t count = certificate->names.count;
    certificate->index = (struct suffix_index){ARENA_NEW(arena, struct suffix_entry, count), .count = count};
    for (size_t i = 0; i < count; i++)
        certificate->index.entries[i] = suffix_entry_of(certificate->names.items[i], i);
    suffix_index_sort(&certificate->index);
}

static void read_leaf(struct arena *arena, const X509 *leaf, struct certificate *certificate)
{
    name_vector names = {0}, broad = {0};
    GENERAL_NAMES *alternatives = X509_get_ext_d2i(leaf, NID_subject_alt_name, NULL, NULL);
    certificate->only_common_name = true;
    for (int i = 0; i < sk_GENERAL_NAME_num(alternatives); i++) {
        const GENERAL_NAME *name = sk_GENERAL_NAME_value(alternatives, i);
        if (name->type != GEN_DNS)
            continue;
        certificate->only_common_name = false;
        if (ASN1_STRING_length(name->d.dNSName) > 0)
            add_name(arena, &names, &broad, (const char *)ASN1_STRING_get0_data(name->d.dNSName),
                     (size_t)ASN1_STRING_length(name->d.dNSName));
    }
    GENERAL_NAMES_free(alternatives);
    certificate->state = CERTIFICATE_KNOWN;
    certificate->broad_names = (struct hostnames){broad.items, broad.count};
    certificate->common_names = read_common_names(arena, leaf);
    set_names(arena, certificate, &names);

    struct tm end;
    if (ASN1_TIME_to_tm(X509_get0_notAfter(leaf), &end))
        certificate->expires = timestamp_of_date(end.tm_year + 1900, end.tm_mon + 1, end.tm_mday) +
                               (end.tm_hour * 3600 + end.tm_min * 60 + end.tm_sec);
}

/* Only PEM blocks are read, and nothing is decrypted, so libcrypto never asks for a password. */
static X509 *parse_leaf(const char *text, size_t length)
{
    BIO *input = BIO_new_mem_buf(text, (int)length);
    X509 *leaf = NULL;
    char *name = NULL, *header = NULL;
    unsigned char *data = NULL;
    long size = 0;
    for (bool found = false; input && !found && PEM_read_bio(input, &name, &header, &data, &size);) {
        const unsigned char *next = data;
        found = text_ends(name, "CERTIFICATE");
        leaf = found ? d2i_X509(NULL, &next, size) : NULL;
        OPENSSL_free(name);
        OPENSSL_free(header);
        OPENSSL_clear_free(data, (size_t)size);
    }
    BIO_free(input);
    ERR_clear_error();
    return leaf;
}

/* Recognises the placeholders of SOPS, Helm, envsubst, Flux, vals, Ansible Vault, Bank-Vaults and the Argo CD Vault
 * plugin. */
static bool is_placeholder(const char *text, size_t length)
{
    static const char *const anywhere[] = {"{{", "${", "$(", "{%", "ENC["};
    static const char *const first[] = {"$", "<", "ref+", "vault:", "op://", "-----BEGIN AGE", "-----BEGIN PGP"};
    bytes_trim(&text, &length);
    if (memchr(text, '\0', length))
        return false;
    for (size_t i = 0; i < COUNT_OF(anywhere); i++)
        if (bytes_find(text, length, anywhere[i]))
            return true;
    for (size_t i = 0; i < COUNT_OF(first); i++)
        if (bytes_start(text, length, first[i]))
            return true;
    return length == 0;
}

/* `pem` is NULL if the value is not base64. */
static void explain_invalid(struct arena *scratch, const struct secret *secret, const char *pem,
                            struct certificate *certificate)
{
    size_t length = 0;
    const char *again = pem ? base64_decode(scratch, pem, &length) : NULL;
    certificate->state = CERTIFICATE_INVALID;
    certificate->problem = "it contains no valid PEM certificate";
    certificate->fix = "put the whole certificate there, from its BEGIN CERTIFICATE line to its END line";
    if (!pem) {
        certificate->problem = "it is not base64";
        certificate->fix =
            strchr(secret->certificate, ' ') && !strstr(secret->certificate, PEM_START)
                ? "write it on one line, without spaces; YAML turns a line break into a space except after |"
                : "encode it with base64, or move it from data to stringData";
    } else if (again && text_starts(again, PEM_START)) {
        certificate->problem = "it is encoded with base64 once too often";
        certificate->fix = secret->encoded ? "encode it only once" : "move it from stringData to data";
    }
}

struct certificate certificate_from_secret(struct arena *arena, const struct secret *secret)
{
    struct certificate certificate = {
        .source = &secret->object, .mark = secret->certificate_mark, .expires = INT64_MAX};
    if (!secret->certificate)
        return certificate;
    struct arena scratch = {0};
    size_t length = strlen(secret->certificate);
    bool unknown = secret->encrypted || is_placeholder(secret->certificate, length);
    const char *pem = secret->encoded ? base64_decode(&scratch, secret->certificate, &length) : secret->certificate;
    X509 *leaf = pem ? parse_leaf(pem, length) : NULL;
    if (leaf)
        read_leaf(arena, leaf, &certificate);
    else if (!unknown && !(pem && is_placeholder(pem, length)))
        explain_invalid(&scratch, secret, pem, &certificate);
    X509_free(leaf);
    arena_free(&scratch);
    return certificate;
}

struct certificate certificate_from_order(struct arena *arena, const struct certificate_object *order)
{
    struct certificate certificate = {CERTIFICATE_KNOWN, &order->object, order->names_mark, .expires = INT64_MAX};
    name_vector names = {0}, common_names = {0}, broad = {0};
    for (size_t i = 0; i <= order->dns_name_count; i++) {
        const char *text = i < order->dns_name_count ? order->dns_names[i] : order->common_name;
        if (!text || !*text)
            continue;
        if (is_placeholder(text, strlen(text)))
            certificate.state = CERTIFICATE_UNKNOWN;
        add_name(arena, i < order->dns_name_count ? &names : &common_names, &broad, text, strlen(text));
    }
    if (!order->dns_name_count && !order->common_name) /* it has a literalSubject, or names of other types */
        certificate.state = CERTIFICATE_UNKNOWN;
    certificate.only_common_name = !order->dns_name_count;
    certificate.broad_names = (struct hostnames){broad.items, broad.count};
    certificate.common_names = (struct hostnames){common_names.items, common_names.count};
    set_names(arena, &certificate, &names);
    return certificate;
}

bool names_certify(struct hostnames names, struct hostname name)
{
    for (size_t i = 0; i < names.count; i++)
        if (hostname_certifies(names.items[i], name))
            return true;
    return false;
}

const char *names_summary(struct arena *arena, struct hostnames names)
{
    struct buffer text = {0};
    for (size_t i = 0; i < names.count && i < NAMES_SHOWN; i++)
        buffer_join(&text, ", ", names.items[i].text);
    if (names.count > NAMES_SHOWN)
        buffer_format(&text, " and %zu more", names.count - NAMES_SHOWN);
    return names.count ? buffer_finish(&text, arena) : "no DNS name that all clients accept";
}
