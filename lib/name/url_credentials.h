/* Hides the passwords and tokens of URLs in a text that will be printed. */
#ifndef GWHOST_NAME_URL_CREDENTIALS_H
#define GWHOST_NAME_URL_CREDENTIALS_H

#include "base/diagnostic.h"

/*
 * Replaces what is before the "@" of each URL, unless it is the user "git". With `queries`, also the values in its
 * query, except those that Kustomize defines. The quotes of a shell command stay balanced. The result is in the arena,
 * or is `text`, which may be NULL.
 */
const char *urls_hide_credentials(struct arena *arena, const char *text, bool queries);

/*
 * One URL for a command that must work: without its query, password and user, in the arena. Only the user of SSH is
 * kept, since any other may be a token.
 */
const char *url_without_credentials(struct arena *arena, const char *url);

/* Hides them in all that a diagnostic prints. Do it last, since some messages go into stored fingerprints. */
struct diagnostic diagnostic_hide_credentials(struct arena *arena, struct diagnostic diagnostic);

#endif
