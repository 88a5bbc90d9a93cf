/*
 * What gwhost does with each field of another program's format. A field that its table does not list is not evaluated,
 * so one that a later release adds is reported instead of being ignored. t/upstream/ has the fields of each format.
 */
#ifndef GWHOST_YAML_FIELD_TABLE_H
#define GWHOST_YAML_FIELD_TABLE_H

#include "yaml/node.h"

/*
 * The fields of the mapping at one path, as lists with commas. A path joins keys with dots; "" is the top, and the
 * items of a list have the path of the list. The name "*" is for any other key, as in a map whose keys users choose.
 * "name=a|b" is for only those values, in any case of letters. The fields inside an evaluated one are examined only if
 * it has a row.
 */
struct field_row {
    const char *path;
    const char *evaluated;
    const char *harmless;    /* these cannot affect routing */
    const char *unevaluated; /* these may; they are listed only to show that they were considered */
};

struct field_table {
    const struct field_row *rows; /* the first is the top, and the last has no path */
    bool ignore_case;             /* of keys */
};

enum field_class { FIELD_UNLISTED, FIELD_UNEVALUATED, FIELD_HARMLESS, FIELD_EVALUATED };

/* For a path with dots, such as the name of a flag. `value` may be NULL, and then any value fits. */
enum field_class field_classify(const struct field_table *table, const char *path, const char *value);

/* `path` is as the input spells it, and is valid during the call. The value of the field follows `key`. */
typedef void field_visitor(void *context, const char *path, const struct node *key);

/* Visits each field below `node` that is neither evaluated nor harmless. A null or empty value counts as absent. */
void fields_visit_unevaluated(const struct field_table *table, const struct node *node, field_visitor *visit,
                              void *context);

#endif
