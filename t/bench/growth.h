/* Writes the inputs that are measured at two sizes: shapes in which a careless tool would compare all pairs. */
#ifndef GWHOST_T_BENCH_GROWTH_H
#define GWHOST_T_BENCH_GROWTH_H

#include "bench/inputs.h"

/*
 * Clusters of 100 Routes, which all have the same hostnames and each their own address: with plain records, and with a
 * DNSPolicy in one of many geos. The manifests go to a folder, and the file gets the arguments that name them.
 */
input_writer write_plain_clusters, write_balanced_clusters;

/* Names in one Certificate, each with a Route: on one listener, and on ListenerSets that share the Secret. */
input_writer write_certificate, write_shared_certificate;

/* Preview environments on one hostname, and a query for each: by header, parameter, cookie or path regex. */
input_writer write_header_matches, write_parameter_matches, write_cookie_matches, write_path_regexes;
input_writer write_other_header_matches;               /* each with another value */
input_writer write_look_aheads, write_ingress_regexes; /* for the queries by path */
input_writer write_header_queries, write_parameter_queries, write_cookie_queries, write_path_queries;

/* Gateways with a plain listener for all names, a Certificate and a Route; and the same merged into one proxy. */
input_writer write_gateways, write_merged_gateways;

/* Routes whose backends are in another namespace, each with a ReferenceGrant of its own. */
input_writer write_grants;

/* Namespaces with a Route each, and a selector that lists every second one. */
input_writer write_selector;

/* Ports of one Gateway that each redirect all names, and a query for each. */
input_writer write_ports, write_port_queries;

/* Ingresses, each with the Route that replaces it. */
input_writer write_migration;

/* One request for each name of the certificates, the Gateways or the grants. */
input_writer write_site_queries;

#endif
