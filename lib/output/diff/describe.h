/* The English sentences for changes and their causes. None of them goes into a fingerprint. */
#ifndef GWHOST_OUTPUT_DIFF_DESCRIBE_H
#define GWHOST_OUTPUT_DIFF_DESCRIBE_H

#include "diff/change.h"

/* Appends text that comes from the input, escaped as the format needs. buffer_add is the one for plain text. */
typedef void text_quoter(struct buffer *text, const char *input);

/* Each appends one sentence. That of a change names its cluster, but not its cause. */
void cause_describe(const struct cause *cause, struct buffer *text, text_quoter *quote);
void change_describe(const struct change *change, struct buffer *text, text_quoter *quote);

/* The same for a sentence that follows that of `previous`, which may be NULL, and need not repeat it. */
void change_describe_after(const struct change *change, const struct change *previous, struct buffer *text,
                           text_quoter *quote);

/* Appends " (in CLUSTER)", unless the cluster is NULL. */
void cluster_describe(const char *cluster, struct buffer *text, text_quoter *quote);

/* The same sentences as plain text in the arena. */
const char *cause_message(const struct cause *cause, struct arena *arena);
const char *change_message(const struct change *change, struct arena *arena);

#endif
