/* The shell command that renders a release with Helm, and checks the result against the repository. */
#ifndef GWHOST_REPOSITORY_HELM_RENDER_COMMAND_H
#define GWHOST_REPOSITORY_HELM_RENDER_COMMAND_H

#include "repository/helm/release.h"

/* Both texts are in the evaluation's arena. Neither has a value that may be secret, or the credentials of a URL. */
struct render_command {
    const char *text; /* it ends with the options of gwhost-lint, so more can be appended */
    const char *hint; /* explains its placeholders, and what it leaves out; or NULL */
};

/* `tests_api_versions`: the chart may ask whether the cluster has Gateway API. */
struct render_command render_command_of(struct evaluation *evaluation, const struct release *release,
                                        bool tests_api_versions);

#endif
