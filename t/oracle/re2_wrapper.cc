/* C functions around the real RE2, for t/unit/re2.c. */
extern "C" {
#include "re2_wrapper.h"
}

#include <cstring>
#include <re2/re2.h>

struct oracle {
    RE2 expression;
};

struct oracle *oracle_compile(const char *pattern)
{
    auto *made = new oracle{{pattern, RE2::Quiet}};
    if (made->expression.ok())
        return made;
    delete made;
    return nullptr;
}

bool oracle_match(const struct oracle *oracle, const char *subject, bool at_start, bool at_end)
{
    RE2::Anchor anchor = !at_start ? RE2::UNANCHORED : at_end ? RE2::ANCHOR_BOTH : RE2::ANCHOR_START;
    return oracle->expression.Match(subject, 0, std::strlen(subject), anchor, nullptr, 0);
}

void oracle_free(struct oracle *oracle)
{
    delete oracle;
}
