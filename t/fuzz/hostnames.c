/* Fuzzes the validator: under each profile, a normalised name is valid and stays as it is. */
#include "base/text.h"
#include "fuzz/target.h"
#include "name/unicode_convert.h"
#include "name/validation_messages.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct arena arena = {0};
    const char *text = (const char *)data, *string = arena_text(&arena, text, size);
    for (enum name_profile profile = PROFILE_GATEWAY; profile < PROFILE_COUNT; profile++) {
        struct name_report report, again;
        name_validate_with_risks(text, size, profile, &report);
        REQUIRE(report.usable || report.faults);
        if (report.faults)
            REQUIRE(*name_problem(&arena, string, &report) && *name_fix(&arena, string, profile, &report));
        if (!report.usable)
            continue;
        name_validate(report.normalised, report.length, profile, &again);
        REQUIRE(!again.faults && text_equal(again.normalised, report.normalised));
        REQUIRE(profile == PROFILE_DNS || report.normalised[0] != '*' || strstr(string, "*."));
    }
    struct buffer converted = {0};
    name_convert(text, size, size % 2, &converted);
    buffer_free(&converted);
    arena_free(&arena);
    return 0;
}
