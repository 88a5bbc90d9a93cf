/* The command line of gwhost-plan. */
#ifndef GWHOST_CLI_PLAN_ARGS_H
#define GWHOST_CLI_PLAN_ARGS_H

#include "cli/session.h"
#include "output/plan/formats.h"

struct plan_args {
    /* From the command line. */
    int format, strategy, layout;
    bool dns_only, certificates_only, resolve, check_dns, quote_text;
    string_vector addresses, zones, check_zones;
    const char *gateway_host, *resolver, *issuer_name, *managed_zone;

    /* Derived from those. */
    struct dns_options dns;
    struct issuer_choice issuer;
    enum plan_half half;
    struct address_lookup lookup;  /* its source is the resolver, if one is needed */
    struct dns_source *actual_dns; /* the zone or resolver to compare the plan with, or NULL */
};

#define PLAN_ARGS_DEFAULTS                                                                   \
    {                                                                                        \
        .format = FORMAT_DEFAULT, .strategy = STRATEGY_AUTO, .layout = LAYOUT_AUTO, .dns = { \
            .ttl = ADDRESS_TTL,                                                              \
            .cname_ttl = CNAME_TTL                                                           \
        }                                                                                    \
    }

/* Fills a struct plan_args. */
extern const struct option plan_args_options[];

/* Checks the options against each other and reads any zone files. False after printing an error. */
bool plan_args_prepare(struct plan_args *args, struct session *session, bool strict);

void plan_args_free(struct plan_args *args);

#endif
