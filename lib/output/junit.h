/* JUnit XML reports, as CI systems read them. */
#ifndef GWHOST_OUTPUT_JUNIT_H
#define GWHOST_OUTPUT_JUNIT_H

#include "output/writer.h"

struct junit_case {
    const char *group, *name;
    struct position position; /* may have no origin */
    const char *failure_type; /* NULL for a case that passed */
    const char *message;      /* of the failure; for a case that passed, a note or NULL */
};

void junit_start(struct writer *writer, const char *suite, size_t tests, size_t failures);
void junit_case(struct writer *writer, const struct junit_case *test);
void junit_finish(struct writer *writer);

#endif
