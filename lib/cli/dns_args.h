/* Opens the sources of DNS answers that a command line names. Each returns NULL after printing an error. */
#ifndef GWHOST_CLI_DNS_ARGS_H
#define GWHOST_CLI_DNS_ARGS_H

#include "cli/session.h"
#include "dns/lookup.h"

/* `address` is NULL for the system's resolver. */
struct dns_source *source_open_resolver(struct session *session, const char *address);

/* `origin` is for relative names before any $ORIGIN, and may be NULL. With `strict`, no file may be empty. */
struct dns_source *source_open_zones(struct session *session, const string_vector *paths, const char *origin,
                                     bool strict);

#endif
