#include "topology/controller_status.h"

const struct status_condition *status_visible(const struct topology *topology, const struct status_condition *condition)
{
    return topology->options->status == STATUS_IGNORE ? NULL : condition;
}

bool status_accepts(const struct topology *topology, const struct status_condition *condition)
{
    return status_visible(topology, condition) && condition->accepted;
}

bool status_refuses(const struct topology *topology, const struct status_condition *condition)
{
    return status_visible(topology, condition) && !condition->accepted;
}

bool status_excludes(const struct topology *topology, const struct status_condition *condition)
{
    return topology->options->status == STATUS_REQUIRE ? !status_accepts(topology, condition)
                                                       : status_refuses(topology, condition);
}
