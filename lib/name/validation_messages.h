/* Messages for the validator's results. Stored fingerprints of left-out objects include them: do not reword. */
#ifndef GWHOST_NAME_VALIDATION_MESSAGES_H
#define GWHOST_NAME_VALIDATION_MESSAGES_H

#include "base/arena.h"
#include "name/validate.h"

/* The stable name of one reason, such as "hyphen-edge". */
const char *name_reason_code(uint32_t reason);

/* A clause that gives all the reasons: "it has upper-case letters and ends in a dot". */
const char *name_reasons_describe(struct arena *arena, uint32_t reasons);

/* Why `text`, which has faults, is not valid. */
const char *name_problem(struct arena *arena, const char *text, const struct name_report *report);

/* What to write instead: the corrected name where there is one. */
const char *name_fix(struct arena *arena, const char *text, enum name_profile profile,
                     const struct name_report *report);

#endif
