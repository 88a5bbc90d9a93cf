/* Numbers as kubectl reads them, which is neither YAML 1.1 nor 1.2: see resolve() in go-yaml 2. */
#ifndef GWHOST_YAML_NUMBER_H
#define GWHOST_YAML_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* Decimal, 0x, 0o, 0b, or octal after a zero, within 64 bits. A value past the range of int64_t becomes the nearest. */
bool number_integer(const char *text, int64_t *value);

/* A finite decimal, perhaps with a point or an exponent. 080 is one, since it is not octal; base 60 is not. */
bool number_decimal(const char *text, double *value);

bool number_is_inf_or_nan(const char *text);

#endif
