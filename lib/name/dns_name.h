/* Validates DNS names, which may have any octets and are limited only in length (RFC 2181, section 11). */
#ifndef GWHOST_NAME_DNS_NAME_H
#define GWHOST_NAME_DNS_NAME_H

#include "name/validate.h"

/*
 * Reads the presentation form of RFC 1035, section 5.1, with \DDD and \X escapes, into an empty report. The
 * normalised name is in lower case, with \DDD for each octet other than a letter, a digit, '-', '_' or '*'.
 */
void dns_name_validate(const char *text, size_t length, struct name_report *report);

/* The enum name_reason bits for octets that are legal in DNS but break shells and most software. */
uint32_t dns_name_risks(const char *normalised);

#endif
