#include "name/validation_messages.h"

#include "base/buffer.h"
#include "base/text.h"

static const struct {
    const char *code, *clause;
} reason_texts[] = {
    {"empty-label", "has an empty label"},
    {"label-too-long", "has a label longer than 63 characters"},
    {"name-too-long", "is longer than 253 characters"},
    {"bad-character", "has a character other than letters, digits, hyphens and dots"},
    {"underscore", "has an underscore"},
    {"hyphen-edge", "has a label that starts or ends with a hyphen"},
    {"wildcard-position", "has a wildcard where none is allowed"},
    {"ip-address", "is an IP address"},
    {"scheme", "is a URL with a scheme"},
    {"port", "includes a port"},
    {"uppercase", "has upper-case letters"},
    {"trailing-dot", "has a trailing dot"},
    {"non-ascii", "has non-ASCII characters"},
    {"reserved-hyphens", "has hyphens in the third and fourth place of a label, which IDNA reserves"},
    {"bad-punycode", "has an xn-- label that is not valid Punycode"},
    {"idna-disallowed", "has a character that IDNA2008 does not allow"},
    {"looks-numeric", "looks like a numeric address to resolvers and URL parsers"},
};

const char *name_reason_code(uint32_t reason)
{
    return reason_texts[__builtin_ctz(reason)].code;
}

const char *name_reasons_describe(struct arena *arena, uint32_t reasons)
{
    struct buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(reason_texts); i++)
        if (reasons >> i & 1)
            buffer_format(&text, "%s %s", text.length ? " and" : "it", reason_texts[i].clause);
    return buffer_finish(&text, arena);
}

static bool templated(const char *text)
{
    return strstr(text, "{{") || strstr(text, "${") || strstr(text, "$(");
}

const char *name_problem(struct arena *arena, const char *text, const struct name_report *report)
{
    if (!*text)
        return "it is empty";
    if (templated(text))
        return "it holds an unrendered template";
    if (strstr(text, UTF8_REPLACEMENT))
        return "it has bytes that are not UTF-8";
    if (report->usable && report->faults == NAME_BAD_CHARACTER)
        return "it has spaces around it";
    return name_reasons_describe(arena, report->faults);
}

/* Guesses the intended name by fixing underscores, extra dots and hyphens, and a partial wildcard. */
static void guess_name(const char *text, enum name_profile profile, struct buffer *name)
{
    for (size_t size = 0; *text; text += size + (text[size] == '.')) {
        size = strcspn(text, ".");
        const char *label = text;
        size_t length = size;
        if (memchr(label, '*', length)) {
            name->length = 0;
            buffer_add(name, profile == PROFILE_GATEWAY ? "*" : "");
            continue;
        }
        for (; length && ascii_among(*label, "-_"); length--)
            label++;
        while (length && ascii_among(label[length - 1], "-_"))
            length--;
        if (length && name->length)
            buffer_add_byte(name, '.');
        for (size_t i = 0; i < length; i++)
            buffer_add_byte(name, (char)(label[i] == '_' ? '-' : label[i]));
    }
}

const char *name_fix(struct arena *arena, const char *text, enum name_profile profile, const struct name_report *report)
{
    if (report->length)
        return arena_format(arena, "write \"%s\"", report->normalised);
    if (templated(text))
        return "render the template first, with helm template or envsubst";
    if (report->faults & NAME_IP_ADDRESS)
        return "write a DNS name; a Gateway's IP addresses belong in spec.addresses";
    if (strchr(text, ','))
        return "write one name for each entry";
    if (report->faults & (NAME_TOO_LONG | NAME_LABEL_TOO_LONG))
        return "shorten it";

    struct buffer name = {0};
    struct name_report guessed;
    guess_name(text, profile, &name);
    name_validate(buffer_text(&name), name.length, profile, &guessed);
    buffer_free(&name);
    if (guessed.length)
        return arena_format(arena, "write \"%s\" if that is what you mean", guessed.normalised);
    return profile == PROFILE_GATEWAY ? "write a name such as shop.example.com or \"*.example.com\""
                                      : "write a name such as shop.example.com";
}
