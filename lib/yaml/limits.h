/* Limits on the input. The manual states the same figures. */
#ifndef GWHOST_YAML_LIMITS_H
#define GWHOST_YAML_LIMITS_H

#include <stdint.h>

#define INPUT_MAX (UINT64_C(2) << 30)
#define INPUT_LIMIT_MESSAGE "the input is larger than the limit of 2 GiB"
#define DOCUMENTS_LIMIT_MESSAGE "the input has more than the limit of 2 million documents"
#define ITEMS_LIMIT_MESSAGE "the input has more than the limit of 2 million items of Lists"
#define LOADED_LIMIT_MESSAGE "the input has more than the limit of a million objects and mistakes"
#define INPUT_LIMIT_FIX "give only the kinds that gwhost reads, or one cluster at a time"
#define OBJECT_LIMIT_MESSAGE "this object is larger than the limit of 16 MiB"
#define NESTING_LIMIT_MESSAGE "this value is nested deeper than the limit of 128 levels"
#define ALIAS_LIMIT_MESSAGE "aliases expand this document past the limit of a million nodes"
#define ALIASED_LIMIT_MESSAGE "aliases expand the input past the limit of 2 million nodes plus 256 for each object"
#define FOREIGN_LIMIT_MESSAGE "this object is larger than the limit of 64 MiB for any kind"

/* Evaluating a repository may copy this many bytes, and a multiple of those that it parses. */
#define EVALUATION_FREE (UINT64_C(256) << 20)
#define EVALUATION_FACTOR 64
#define EVALUATION_LIMIT_MESSAGE "here the repository multiplies past the limit of 256 MiB plus 64 times its own size"
#define BASES_LIMIT_MESSAGE "bases and components are nested deeper than the limit of 100 levels"

enum {
    DOCUMENTS_MAX = 2 * 1000 * 1000,
    ITEMS_MAX = 2 * 1000 * 1000,
    LOADED_MAX = 1000 * 1000, /* objects that are read, and diagnostics about them */
    BASES_MAX = 100,
    OBJECT_MAX = 16 << 20,
    FOREIGN_OBJECT_MAX = 64 << 20, /* a skipped kind that must be parsed to find its end: in JSON or a List */
    VALUE_MAX = 8 << 10,           /* a field that gwhost reads; twice the longest that the API allows */
    NESTING_MAX = 128,
    ALIAS_NODES_MAX = 1000 * 1000,
    ALIASED_MAX = 2 * 1000 * 1000, /* nodes that aliases add to all objects, beyond ALIASED_FREE for each */
    ALIASED_FREE = 256,
};

#endif
