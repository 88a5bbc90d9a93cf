/* Writes the benchmark's inputs. */
#ifndef GWHOST_T_BENCH_INPUTS_H
#define GWHOST_T_BENCH_INPUTS_H

#include <stddef.h>
#include <stdio.h>

/* Each takes the number of Routes, ListenerSets or queries. */
typedef void input_writer(FILE *file, size_t count);

/* Routes of about 600 bytes over up to 100 Gateways of 32 listeners. */
input_writer write_routes;

/* The same after a change to one Route, and to all. */
input_writer write_routes_one_edited, write_routes_all_edited;

/* Those Routes as kubectl lists them: with defaults, status and the last-applied annotation. */
input_writer write_yaml_list, write_json_list;

/* Those Routes as an eighth of a stream of Deployments, their Services and ConfigMaps. */
input_writer write_release;

/* ListenerSets on one Gateway, with one Route each. */
input_writer write_listener_sets;

/* One request for each of the Routes, in a scattered order. */
input_writer write_queries;

#endif
