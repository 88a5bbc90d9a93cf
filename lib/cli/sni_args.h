/* From the command line of gwhost-sni to its queries. */
#ifndef GWHOST_CLI_SNI_ARGS_H
#define GWHOST_CLI_SNI_ARGS_H

#include "cli/session.h"
#include "request/query.h"

struct query_options {
    string_vector headers, files;
    const char *method;
    bool no_sni;
};

/* By enum sni_mode; ends with NULL. */
extern const char *const sni_modes[];

/* Adds the operands, then the lines of the files. False, after saying why, if there is none or one is malformed. */
bool queries_gather(struct session *session, const struct query_options *options, query_vector *queries);

#endif
