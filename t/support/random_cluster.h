/* Random clusters for property tests, and functions that load a text with the library. */
#ifndef GWHOST_T_SUPPORT_RANDOM_CLUSTER_H
#define GWHOST_T_SUPPORT_RANDOM_CLUSTER_H

#include "base/buffer.h"
#include "manifest/load.h"
#include "topology/build_clusters.h"

struct loaded_input {
    struct arena arena;
    struct load_result loaded;
    struct topology_options options;
    struct clusters clusters;
    struct fleet fleet;
};

/* From so few labels that names often meet. Wildcards and "*" are among them. */
const char *random_hostname(struct arena *arena);

/* Adds Gateways, ListenerSets, Routes and Namespaces with distinct identities, one document to a string. */
void random_documents(struct arena *arena, string_vector *documents);

/* The same as one text. */
void random_cluster(struct arena *arena, struct buffer *text);

/* Reads a text from a file, or through a pipe in pieces of random size, and builds its fleet. */
void input_load(struct loaded_input *input, struct buffer *text, struct read_options options, bool through_pipe);

/* The same for a directory. In the text, a line "# PATH" starts each file. */
void input_load_files(struct loaded_input *input, const struct buffer *text, struct read_options options);

/* The JSON of gwhost-intersect and every diagnostic, in the world's arena. */
char *input_describe(struct loaded_input *input);

void input_free(struct loaded_input *input);

#endif
