/* The generators of an ApplicationSet. */
#ifndef GWHOST_REPOSITORY_ARGO_GENERATOR_H
#define GWHOST_REPOSITORY_ARGO_GENERATOR_H

#include "repository/argo/parameters.h"
#include "repository/resource.h"

typedef VECTOR(struct parameters) parameters_vector;

struct set_expansion {
    struct evaluation *evaluation;
    const struct resource *set;
    enum template_syntax syntax;
    parameters_vector *rejected; /* gains the parameters that a selector filters out */
};

/*
 * Appends, in the arena, the parameters of each Application that an item of `generators` makes. A generator that is not
 * evaluated is recorded, and gives one incomplete set, so that what does not depend on it is still read.
 */
void generator_run(const struct set_expansion *expansion, const struct node *generator, parameters_vector *sets);

/* The same for the settings of a git generator, without its `values`. False if its repository is not this one. */
bool git_generator_run(const struct set_expansion *expansion, const struct node *git, parameters_vector *sets);

/* Records a part of the set that is not evaluated. Its inputs are all of the spec that may affect routing. */
void set_report(const struct set_expansion *expansion, enum unknown_cause cause, struct mark mark, const char *key,
                const char *message);

#endif
