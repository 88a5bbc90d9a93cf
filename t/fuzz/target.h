/* The entry point that libFuzzer calls, and that t/fuzz/replay.c calls with the inputs kept as tests. */
#ifndef GWHOST_T_FUZZ_TARGET_H
#define GWHOST_T_FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A property that must hold for every input. */
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

#endif
