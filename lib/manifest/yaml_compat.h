/* Reports YAML that kubectl, Helm and Kustomize read differently from each other, or not as it looks. */
#ifndef GWHOST_MANIFEST_YAML_COMPAT_H
#define GWHOST_MANIFEST_YAML_COMPAT_H

#include "manifest/decode_fields.h"
#include "yaml/merge_keys.h"

/* A key with two values leaves the object out, unless it is a label or an annotation. */
void yaml_compat_check_repeats(struct decoder *decoder, const struct repeat *repeats, size_t count);

/* Labels and annotations must be strings. Call after the kind's decoder, so that its reports are not repeated. */
void yaml_compat_check_metadata(struct decoder *decoder);

/* Whether it is a word such as no or on: a boolean to kubectl, and text to Kustomize. */
bool yaml_compat_is_boolean_word(const struct node *node);

static inline bool yaml_compat_has_leading_zero(const struct node *number)
{
    const char *digits = number->text + (*number->text == '-' || *number->text == '+');
    return digits[0] == '0' && digits[1] >= '0' && digits[1] <= '9';
}

/* For such a number, which is read as `value`. */
void yaml_compat_report_zero(struct decoder *decoder, const struct node *number, const char *field, int64_t value);

#endif
