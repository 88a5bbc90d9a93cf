/* Writes the benchmark's repositories. */
#ifndef GWHOST_T_BENCH_REPOSITORY_H
#define GWHOST_T_BENCH_REPOSITORY_H

#include <stdbool.h>
#include <stddef.h>

/* Twenty files for each application, three of them kustomizations. False if a file cannot be written. */
bool write_repository(const char *top, size_t applications);

/* The same in git, beside 30,000 files of source code. Its last commit edits a Route. False if git fails, too. */
bool write_clone(const char *top, size_t applications);

/* Overlays of one base, and for every three of them two plain Routes with a Service, a Secret and a Namespace each. */
bool write_overlays(const char *top, size_t overlays);

/* The same with the Gateway in the base. */
bool write_gateway_overlays(const char *top, size_t overlays);

#endif
