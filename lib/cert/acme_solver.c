#include "cert/acme_solver.h"

#include "base/text.h"
#include "base/variable_syntax.h"

#include <stdlib.h>

/* With more solvers than this, the choice is unknown, which limits the cost. */
enum { SOLVERS_MAX = 256 };

/* How specific a matching selector is. The fields are compared in this order, and a tie goes to the first solver. */
struct selector_score {
    bool name;
    size_t zone; /* the length of the longest zone that contains the name */
    size_t labels;
};

static bool score_higher(struct selector_score a, struct selector_score b)
{
    return a.name != b.name ? a.name : a.zone != b.zone ? a.zone > b.zone : a.labels > b.labels;
}

/* An annotation's Certificate gets the labels of the annotated object. Those of a ListenerSet are not read. */
static enum tristate has_labels(const struct issuance *issuance, struct pairs wanted)
{
    const struct parent *parent = issuance->parent;
    if (parent && parent->gateway != parent)
        return wanted.count ? TRISTATE_UNKNOWN : TRISTATE_YES;
    struct pairs own =
        parent ? parent_gateway(parent)->labels : ((const struct certificate_object *)issuance->object)->labels;
    enum tristate answer = TRISTATE_YES;
    for (size_t i = 0; i < wanted.count; i++) {
        const struct pair *label = pairs_find(own, wanted.items[i].key);
        if (label && variable_find(label->value))
            answer = TRISTATE_UNKNOWN;
        else if (!label || !text_equal(label->value, wanted.items[i].value))
            return TRISTATE_NO;
    }
    return answer;
}

static enum tristate selects(const struct solver *solver, const struct issuance *issuance,
                             const struct wanted_name *name, struct selector_score *score)
{
    if (solver->has_variable || solver->type == SOLVER_OTHER ||
        (name->has_variable && (solver->names.count || solver->zones.count)))
        return TRISTATE_UNKNOWN;
    *score = (struct selector_score){strings_find(&solver->names, name->name.text, true) != 0,
                                     .labels = solver->labels.count};
    for (struct hostname zone = name->name; solver->zones.count && !score->zone && zone.length;
         zone = hostname_parent(zone))
        score->zone = strings_find(&solver->zones, zone.text, true) != 0 ? zone.length : 0;
    if ((solver->names.count && !score->name) || (solver->zones.count && !score->zone))
        return TRISTATE_NO;
    return has_labels(issuance, solver->labels);
}

static struct solver_choice choose(const struct issuer *issuer, const struct issuance *issuance,
                                   const struct wanted_name *name)
{
    struct solver_choice choice = {CHOICE_NO_SOLVER, .issuer = issuer};
    struct selector_score best = {0};
    for (const struct solver *solver = issuer->solvers; solver < issuer->solvers + issuer->solver_count; solver++) {
        if (hostname_is_wildcard(name->name) && solver->type != SOLVER_DNS && solver->type != SOLVER_OTHER)
            continue;
        struct selector_score score = {0};
        enum tristate answer = selects(solver, issuance, name, &score);
        if (answer == TRISTATE_UNKNOWN)
            return (struct solver_choice){CHOICE_UNKNOWN, .issuer = issuer};
        if (answer == TRISTATE_YES && (!choice.solver || score_higher(score, best))) {
            choice = (struct solver_choice){CHOICE_SOLVER, issuer, solver};
            best = score;
        }
    }
    return choice;
}

struct solver_choice issuance_choose_solver(const struct topology *topology, const struct issuance *issuance,
                                            const struct wanted_name *name)
{
    const struct issuer_choice *choice = &issuance->issuer;
    if (!choice->name || variable_find(choice->group) || variable_find(choice->kind))
        return (struct solver_choice){.state = CHOICE_UNKNOWN};
    if (!text_equal(choice->group, kind_group(KIND_ISSUER)))
        return (struct solver_choice){.state = CHOICE_NOT_ACME}; /* an external issuer has none of these solvers */
    const struct object *found = issuer_find(topology, choice, issuance->object->namespace);
    if (!found)
        return (struct solver_choice){.state = variable_find(choice->name) ? CHOICE_UNKNOWN : CHOICE_NO_ISSUER};
    const struct issuer *issuer = (const struct issuer *)found;
    if (!issuer->acme)
        return (struct solver_choice){CHOICE_NOT_ACME, .issuer = issuer};
    /* A CA that has validated a domain beforehand needs no solver. */
    if (!issuer->solver_count || issuer->solver_count > SOLVERS_MAX ||
        map_get(&topology->inventory.overridden, found->id))
        return (struct solver_choice){CHOICE_UNKNOWN, .issuer = issuer};
    return choose(issuer, issuance, name);
}
