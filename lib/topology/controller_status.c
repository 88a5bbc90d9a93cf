#include "topology/controller_status.h"

const struct status_condition *status_visible(const struct topology *topology, const struct status_condition *verdict)
{
    return topology->options->status == STATUS_IGNORE ? NULL : verdict;
}

bool status_accepts(const struct topology *topology, const struct status_condition *verdict)
{
    return status_visible(topology, verdict) && verdict->accepted;
}

bool status_refuses(const struct topology *topology, const struct status_condition *verdict)
{
    return status_visible(topology, verdict) && !verdict->accepted;
}

bool status_excludes(const struct topology *topology, const struct status_condition *verdict)
{
    return topology->options->status == STATUS_REQUIRE ? !status_accepts(topology, verdict)
                                                       : status_refuses(topology, verdict);
}

const struct gateway_class *status_refused_class(const struct parent *gateway)
{
    const struct topology *topology = gateway->topology;
    const struct gateway_class *found = (const struct gateway_class *)inventory_find(
        &topology->inventory, KIND_GATEWAY_CLASS, NULL, parent_gateway(gateway)->class_name);
    return found && status_refuses(topology, found->verdict) ? found : NULL;
}
