/* The options that say which manifests to read, and the steps that load them and build each cluster's topology. */
#ifndef GWHOST_CLI_MANIFEST_ARGS_H
#define GWHOST_CLI_MANIFEST_ARGS_H

#include "cli/session.h"
#include "ingress/controller.h"
#include "manifest/load.h"
#include "topology/build_clusters.h"

struct manifest_args {
    /* From the command line. */
    string_vector files, cluster_arguments, context, assignments, variable_files;
    const char *namespace;
    uint32_t jobs;
    int status, controller;
    bool strict, raw;
    struct topology_options topology;
    struct ingress_options ingresses;
    int ingress_dialect;
    bool has_ingress_options;

    bool complete;                       /* --complete was given */
    struct read_options read;            /* a tool sets what it needs */
    struct shared_filter *shared_filter; /* or NULL */
    struct load_result loaded;
    struct variables variables;
    struct clusters clusters;
    struct fleet fleet;
};

/* Both fill a struct manifest_args: what to read, and which Gateways to select. */
extern const struct option manifest_options[], gateway_options[];

/* Adds the options that say how to read Ingresses, for a tool that can. */
void manifest_args_add_ingress_options(struct manifest_args *manifests, struct session *session);

/* Reads the input into `loaded`. False after a usage error; other errors are in the session's diagnostics. */
bool manifests_read(struct manifest_args *manifests, struct session *session);

/* Its two halves, for a tool that finds its inputs itself. The second prints nothing, and needs the --with inputs
 * first. */
bool manifests_configure(struct manifest_args *manifests, struct session *session);
void manifests_load_inputs(struct manifest_args *manifests, struct session *session, const input_vector *inputs);

/* Builds the fleet from what was read, and adds its warnings and notes to the session's diagnostics. */
void manifests_resolve(struct manifest_args *manifests, struct session *session);

/* Both steps, with the diagnostics printed. False if the tool must end with EXIT_TROUBLE. */
bool manifests_open(struct manifest_args *manifests, struct session *session);

void manifests_free(struct manifest_args *manifests);

#endif
