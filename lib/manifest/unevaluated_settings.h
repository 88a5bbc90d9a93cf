/* Records the flags and fields of a controller that may affect routing or DNS records and are not evaluated. */
#ifndef GWHOST_MANIFEST_UNEVALUATED_SETTINGS_H
#define GWHOST_MANIFEST_UNEVALUATED_SETTINGS_H

#include "manifest/controller_flags.h"
#include "manifest/decode_fields.h"
#include "yaml/field_table.h"

/* The record of one setting. Its `unknown.object` has the controller's settings, and its kind says whose they are. */
struct unknown_setting {
    struct unknown unknown;
    uint16_t port;      /* of the only listeners that it may affect, or 0 */
    bool requests_only; /* it may change where a request goes, but not what attaches */
};

/* NULL if it is another record, or none. A setting hides no objects, and its line may have a password. */
static inline const struct unknown_setting *unknown_as_setting(const struct unknown *unknown)
{
    return unknown && unknown->cause == UNKNOWN_FIELD && unknown->object ? (const struct unknown_setting *)unknown
                                                                         : NULL;
}

struct unevaluated_flag {
    struct flag flag; /* the first with its name */
    bool listed;      /* the table knows it; nothing can be said of what another one leaves unchanged */
    struct node values;
};

typedef VECTOR(struct unevaluated_flag) unevaluated_flag_vector;

/* The flags that the table neither evaluates nor calls harmless, each name once. In the arena. */
unevaluated_flag_vector flags_find_unevaluated(struct arena *arena, const flag_vector *flags,
                                               const struct field_table *table);

/* The same for the fields below a node. Their paths are their names. */
unevaluated_flag_vector fields_find_unevaluated(struct arena *arena, const struct node *node,
                                                const struct field_table *table);

/*
 * Makes the record from `setting`, unless this tool routes no requests and it affects only those. It is dropped if the
 * decoder then returns NULL. `effect` is what it may change.
 */
void decoder_report_setting(struct decoder *decoder, const struct unevaluated_flag *flag,
                            struct unknown_setting setting, const char *program, const char *effect);

#endif
