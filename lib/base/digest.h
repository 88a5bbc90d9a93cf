/*
 * Hashes a sequence of fields. It uses SHA-256, so that nobody can hide a change behind a collision. Stored
 * fingerprints depend on how the fields are encoded.
 */
#ifndef GWHOST_BASE_DIGEST_H
#define GWHOST_BASE_DIGEST_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stdint.h>

struct digest {
    uint64_t words[2];
};

/* Collects fields. Zeroed, it is ready; one thread uses it at a time. */
struct digester {
    struct buffer fields;
    void *context, *algorithm;
};

/* NULL differs from every text. */
static inline void digester_text(struct digester *digester, const char *text)
{
    buffer_add_byte(&digester->fields, text ? '+' : '-');
    if (text)
        buffer_append(&digester->fields, text, strlen(text) + 1);
}

static inline void digester_number(struct digester *digester, uint64_t number)
{
    memcpy(buffer_reserve(&digester->fields, sizeof number), &number, sizeof number);
    digester->fields.length += sizeof number;
}

static inline void digester_digest(struct digester *digester, struct digest digest)
{
    digester_number(digester, digest.words[0]);
    digester_number(digester, digest.words[1]);
}

/* Returns the digest of the fields so far, and clears them. */
struct digest digester_finish(struct digester *digester);

void digester_free(struct digester *digester);

static inline bool digest_equal(struct digest a, struct digest b)
{
    return a.words[0] == b.words[0] && a.words[1] == b.words[1];
}

#endif
