/* Runs a fuzz target over the files that it is given, with any compiler, and prints TAP. A failure is a crash. */
#include "base/buffer.h"
#include "fuzz/target.h"

#include <stdio.h>

int main(int count, char **arguments)
{
    printf("1..%d\n", count - 1);
    for (int i = 1; i < count; i++) {
        struct buffer input = {0};
        FILE *file = fopen(arguments[i], "rb");
        REQUIRE(file);
        while (!feof(file) && !ferror(file))
            input.length += fread(buffer_reserve(&input, BUFSIZ), 1, BUFSIZ, file);
        fclose(file);
        LLVMFuzzerTestOneInput((const uint8_t *)buffer_text(&input), input.length);
        buffer_free(&input);
        printf("ok %d - %s\n", i, arguments[i]);
    }
    return count < 2;
}
