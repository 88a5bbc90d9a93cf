/* Completion scripts, from the tables of options. `make generate` puts them in completions/. */
#ifndef GWHOST_CLI_COMPLETION_H
#define GWHOST_CLI_COMPLETION_H

#include "cli/session.h"

typedef void completion_writer(FILE *stream, const struct session *session);

struct shell {
    const char *name;
    completion_writer *write;
};

/* Ends with an entry that has no name. */
extern const struct shell shells[];

completion_writer completion_write_bash, completion_write_zsh, completion_write_fish;

/* Steps through all options of the session; NULL after the last. Start `index` at 0. */
const struct option *completion_next(const struct session *session, size_t *index);

void completion_write_choices(FILE *stream, const struct option *option, const char *separator);
void completion_write_words(FILE *stream, const char *const *words, const char *separator);

/* Whether the argument is a comma-separated list, or of the form A=B. */
bool option_takes_list(const struct option *option);
bool option_takes_pair(const struct option *option);

#endif
