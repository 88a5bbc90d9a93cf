#include "repository/git_record.h"

#include "base/path.h"
#include "yaml/node_edit.h"

void git_records_add(const uncompared_vector *parts, size_t side, struct arena *arena, diagnostic_vector *diagnostics)
{
    for (size_t i = 0; i < parts->count; i++) {
        const struct uncompared *part = &parts->items[i];
        if (!part->ids[side])
            continue;
        struct node id = node_string(part->ids[side], (struct mark){0});
        struct unknown unknown = {
            .cause = part->cause, .evidence = EVIDENCE_GATEWAY_API, .inputs = arena_duplicate(arena, &id, sizeof id)};
        const char *path = path_relative(arena, part->real);
        diagnostic_add(diagnostics, arena,
                       (struct diagnostic){.position = path_position(arena, path),
                                           .fix = part->fix,
                                           .key = path,
                                           .unknown = arena_duplicate(arena, &unknown, sizeof unknown)},
                       "%s", part->message);
    }
}
