/* The DNS labels and subdomains of Kubernetes, as k8s.io/apimachinery/pkg/util/validation defines them. */
#ifndef GWHOST_BASE_RFC1123_H
#define GWHOST_BASE_RFC1123_H

#include <stdbool.h>
#include <stddef.h>

/* [a-z0-9]([-a-z0-9]*[a-z0-9])? of any length, with capitals if allowed. */
bool rfc1123_is_label(const char *text, size_t length, bool capitals);

/* Such labels in lower case, joined by dots, in at most 253 bytes. */
bool rfc1123_is_subdomain(const char *text, size_t length);

#endif
