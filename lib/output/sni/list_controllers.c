/* The table of controllers, from which doc/controllers.md is made. */
#include "output/json.h"
#include "output/sni/formats.h"
#include "output/table.h"

static const char *effect_of(struct arena *arena, const struct quirk_row *row)
{
    const char *effect = quirk_effects[row->quirk];
    return row->value ? arena_format(arena, "%s: %s", effect, row->value) : effect;
}

void controllers_write_list(struct writer *writer, bool json, struct arena *arena)
{
    struct json_writer list = {.writer = writer};
    struct table table;
    if (json)
        json_list(&list, "departures");
    else
        table_start(&table, writer, "CONTROLLER EFFECT SOURCE VERSION TITLE NAMES CLASSES", false);
    for (const struct quirk_row *row = quirk_rows; row->source; row++) {
        const struct controller *controller = &gateway_controllers[row->controller];
        const char *cells[] = {controller->name,       effect_of(arena, row), row->source,
                               controller->version,    controller->title,     controller->controller_names,
                               controller->class_names};
        if (json)
            json_record(&list, json_pack("{ss ss ss ss ss ss so}", "controller", cells[0], "effect", cells[1], "source",
                                         cells[2], "version", cells[3], "title", cells[4], "names", cells[5], "classes",
                                         json_text(cells[6])));
        for (size_t i = 0; !json && i < COUNT_OF(cells); i++)
            table_cell(&table, cells[i]);
    }
    if (json)
        json_finish(&list);
    else
        table_finish(&table);
}
