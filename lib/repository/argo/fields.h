/* The fields of Argo CD's objects. Sources and generators occur at several paths, so each has a table of its own. */
#ifndef GWHOST_REPOSITORY_ARGO_FIELDS_H
#define GWHOST_REPOSITORY_ARGO_FIELDS_H

#include "yaml/field_table.h"

extern const struct field_table argo_application_fields, argo_source_fields;

/* The items of syncPolicy.syncOptions, which have the form NAME=VALUE. */
extern const struct field_table argo_sync_options;

extern const struct field_table argo_application_set_fields, argo_generator_fields;

#endif
