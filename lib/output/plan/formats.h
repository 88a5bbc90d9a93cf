/* The formats of gwhost-plan. */
#ifndef GWHOST_OUTPUT_PLAN_FORMATS_H
#define GWHOST_OUTPUT_PLAN_FORMATS_H

#include "output/json.h"
#include "plan/drift.h"
#include "plan/plan_all.h"

enum { ROUTE53_WEIGHT_MAX = 255 };

typedef void plan_writer(struct writer *writer, const struct plan *plan, struct arena *arena);

/* Adds an error for what the format cannot express, and a warning for what its consumer will not accept. */
typedef void plan_checker(const struct plan *plan, struct arena *arena, diagnostic_vector *diagnostics);

struct plan_format {
    const char *name;
    plan_writer *write;
    enum plan_half applied; /* the half that gets applied; such a format prints all or nothing */
    plan_checker *check;    /* or NULL */
};

/* Starts with table and tsv, and ends with an entry that has no name. */
extern const struct plan_format plan_formats[];

plan_writer plan_write_json, plan_write_tree, plan_write_zone, plan_write_dnsendpoint, plan_write_dnsrecord,
    plan_write_certificate;
plan_checker plan_check_zone, plan_check_dnsendpoint, plan_check_dnsrecord;

/* The JSON records of the plan. The caller owns them. */
json_t *dns_record(const struct record *record);
json_t *certificate_record(struct arena *arena, const struct planned_certificate *certificate);

void drift_write(struct writer *writer, const struct drift *drift, bool clusters);
void drift_write_json(struct writer *writer, const struct drift *drift, bool clusters);

/* A TXT value as quoted strings of at most 255 bytes each (RFC 1035, section 3.3.14). */
const char *txt_quoted(struct arena *arena, const char *value);

#endif
