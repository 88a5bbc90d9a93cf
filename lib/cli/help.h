/* --help, from the tables of options. */
#ifndef GWHOST_CLI_HELP_H
#define GWHOST_CLI_HELP_H

#include "cli/session.h"

void help_write_usage(FILE *stream, const struct tool *tool);
void help_write(FILE *stream, struct session *session);

#endif
