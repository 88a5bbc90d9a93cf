/* Reads the queries of gwhost-sni from its command line and from query files. */
#ifndef GWHOST_CLI_SNI_ARGS_H
#define GWHOST_CLI_SNI_ARGS_H

#include "cli/session.h"
#include "request/query.h"

struct query_options {
    string_vector headers, files;
    const char *method;
    bool no_sni;
};

/* gwhost-diff has these two options as well. */
#define SNI_MATCH_HELP "how a wildcard matches an SNI when no certificate is known"
#define NO_ISOLATION_HELP "turn listener isolation off: choose the listener by its Routes' hostnames"

/* By enum sni_mode; ends with NULL. */
extern const char *const sni_modes[];

/* Adds the operands, then the lines of the files. False, after printing an error, if there is none or one is malformed.
 */
bool queries_gather(struct session *session, const struct query_options *options, query_vector *queries);

#endif
