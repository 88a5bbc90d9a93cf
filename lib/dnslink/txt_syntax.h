/* The TXT entries of DNSLink ("dnslink=/NAMESPACE/IDENTIFIER") and dnsaddr ("dnsaddr=/MULTIADDR"). */
#ifndef GWHOST_DNSLINK_TXT_SYNTAX_H
#define GWHOST_DNSLINK_TXT_SYNTAX_H

#include <stdbool.h>
#include <stddef.h>

#define DNSLINK_ANNOTATION "gwhost/dnslink"
#define DNSADDR_ANNOTATION "gwhost/dnsaddr"
#define DNSLINK_PREFIX "dnslink="
#define DNSADDR_PREFIX "dnsaddr="
#define DNSLINK_LABEL "_dnslink."
#define DNSADDR_LABEL "_dnsaddr."

/*
 * Validates the text after the prefix: printable ASCII of the form /NAMESPACE/IDENTIFIER, with neither part empty.
 * Returns NULL, or what is wrong.
 */
const char *dnslink_value_problem(const char *value, size_t length);

#endif
