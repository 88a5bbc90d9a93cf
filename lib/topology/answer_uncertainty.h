/*
 * Whether something that was not evaluated may change an answer. Each function returns the reason, as a sentence in the
 * arena, or NULL. The answer itself stays the best that is known.
 */
#ifndef GWHOST_TOPOLOGY_ANSWER_UNCERTAINTY_H
#define GWHOST_TOPOLOGY_ANSWER_UNCERTAINTY_H

#include "topology/topology.h"

enum answer_topic {
    TOPIC_ATTACHMENT, /* and what follows from it alone, such as a planned record */
    TOPIC_REQUEST,
    TOPIC_EXTERNAL_DNS, /* a record that external-dns makes */
};

/* What an answer rests on. Every pointer but the first may be NULL. */
struct answer_basis {
    const struct topology *topology;
    enum answer_topic topic;
    struct hostname hostname; /* no text for TCP and UDP */
    const struct object *route;
    const struct parent *parent;
    const struct listener *listener; /* of that parent */
    const char *ingress_class;       /* the id of the class, if an Ingress controller answers */
    bool unserved;                   /* the answer is that nothing serves the name */
};

const char *answer_uncertainty(struct arena *arena, const struct answer_basis *basis);

/* The same for an attachment, and for a parentRef that was refused. */
const char *attachment_uncertainty(struct arena *arena, const struct attachment *attachment, enum answer_topic topic);
const char *rejection_uncertainty(struct arena *arena, const struct topology *topology,
                                  const struct attach_attempt *attempt);

/* Only the part of it that is about the settings of the listener's controller. */
const char *listener_settings_uncertainty(struct arena *arena, const struct listener *listener);

/* False if none of these can give a reason. */
bool fleet_has_unknowns(const struct fleet *fleet);

#endif
