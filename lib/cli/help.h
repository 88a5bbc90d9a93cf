/* --help, from the tables of options. */
#ifndef GWHOST_CLI_HELP_H
#define GWHOST_CLI_HELP_H

#include "cli/session.h"

void help_write_usage(struct writer *writer, const struct tool *tool);
void help_write(struct session *session);

#endif
