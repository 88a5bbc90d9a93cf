/* Sixteen bytes that are compared at once. A comparison gives a mask: -1 where it holds, and 0 elsewhere. */
#ifndef GWHOST_BASE_SIMD_H
#define GWHOST_BASE_SIMD_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { BLOCK_SIZE = 16 };

/* Bytes past ASCII are negative. */
typedef signed char byte_block __attribute__((vector_size(BLOCK_SIZE)));

static inline byte_block block_at(const char *bytes)
{
    byte_block block;
    memcpy(&block, bytes, sizeof block);
    return block;
}

static inline bool block_any(byte_block mask)
{
    uint64_t halves[2];
    memcpy(halves, &mask, sizeof halves);
    return halves[0] | halves[1];
}

static inline uint32_t block_count(byte_block mask)
{
    const uint64_t ones = UINT64_MAX / 255;
    uint64_t halves[2];
    memcpy(halves, &mask, sizeof halves);
    return (uint32_t)(((halves[0] & ones) + (halves[1] & ones)) * ones >> 56);
}

#endif
