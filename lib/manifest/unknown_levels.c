#include "manifest/unknown_levels.h"

#include "manifest/unevaluated_settings.h"

void unknown_levels_set(struct load_result *loaded, bool reads_ingresses)
{
    unsigned wanted = EVIDENCE_GATEWAY_API | (reads_ingresses ? EVIDENCE_INGRESS : 0U);
    for (size_t i = 0; i < loaded->diagnostics.count; i++) {
        struct diagnostic *diagnostic = &loaded->diagnostics.items[i];
        const struct unknown *unknown = diagnostic->unknown;
        if (!unknown)
            continue;
        bool evidence = unknown->evidence & wanted;
        diagnostic->rule = evidence ? RULE_NOT_RENDERED : diagnostic->rule;
        diagnostic->level = evidence ? LEVEL_WARNING : unknown->routine ? LEVEL_SILENT : LEVEL_NOTE;
        diagnostic->severity = diagnostic->level && diagnostic->rule ? LEVEL_NOTE : LEVEL_SILENT; /* lint raises it */
        diagnostic->group = diagnostic->level == LEVEL_NOTE ? unknown_causes[unknown->cause].name : NULL;
        loaded->unrendered |= !unknown_as_setting(unknown) && diagnostic->severity != LEVEL_SILENT;
    }
}
