#include "controller/controller.h"

#include "base/text.h"

void controller_quirks_init(struct controller_quirks *quirks, enum controller_id id)
{
    *quirks = (struct controller_quirks){.controller = &gateway_controllers[id]};
    for (const struct quirk_row *row = quirk_rows; row->source; row++)
        if (row->controller == id)
            quirks->rows[row->quirk] = row;
}

enum controller_id controller_recognise(const char *controller_name, const char *class_name)
{
    for (enum controller_id id = CONTROLLER_SPEC; id < CONTROLLER_COUNT; id++)
        if (controller_name ? list_has(gateway_controllers[id].controller_names, controller_name)
                            : list_has(gateway_controllers[id].class_names, class_name))
            return id;
    return CONTROLLER_SPEC;
}

bool quirk_lists(const struct controller_quirks *quirks, enum quirk quirk, const char *word)
{
    return has_quirk(quirks, quirk) && list_has(quirks->rows[quirk]->value, word);
}
