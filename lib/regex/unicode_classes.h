/* Unicode's classes and cases, read out of PCRE2's tables when they are first needed. */
#ifndef GWHOST_REGEX_UNICODE_CLASSES_H
#define GWHOST_REGEX_UNICODE_CLASSES_H

#include "base/buffer.h"
#include "base/hash_map.h"
#include "regex/char_class.h"

/* What has been read so far. Zeroed, it is ready. */
struct unicode {
    struct arena arena;
    struct buffer all_text, cased_text; /* characters in order, for PCRE2 to search */
    character_set cased;
    struct map classes, cases;
};

/* The normalised set that RE2 means by \p{NAME}, or NULL for an unknown name. `unicode` owns the set. */
const character_set *unicode_class(struct unicode *unicode, const char *name, size_t length, bool folded);

/* Adds the other cases of each member, and normalises the set. */
void unicode_fold(struct unicode *unicode, character_set *set);

void unicode_free(struct unicode *unicode);

#endif
