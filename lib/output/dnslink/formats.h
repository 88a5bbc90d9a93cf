/* The formats of gwhost-dnslink. */
#ifndef GWHOST_OUTPUT_DNSLINK_FORMATS_H
#define GWHOST_OUTPUT_DNSLINK_FORMATS_H

#include "dnslink/dnslink.h"
#include "output/writer.h"

typedef VECTOR(struct link_walk) walk_vector;
typedef VECTOR(const struct link_set *) link_set_vector;

void walks_write_rows(struct writer *writer, const walk_vector *walks);
void walks_write_json(struct writer *writer, const walk_vector *walks);
void walks_write_explanation(struct writer *writer, const walk_vector *walks);

/* What --links and --providers print. `key` names the JSON list. */
void link_sets_write_rows(struct writer *writer, const link_set_vector *sets);
void link_sets_write_json(struct writer *writer, const link_set_vector *sets, const char *key);

#endif
