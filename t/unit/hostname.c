/* Hostname validation and the two wildcard matchers, as tables of valid and almost valid cases. */
#include "name/hostname.h"

#include "base/buffer.h"
#include "name/validation_messages.h"
#include "support/tap.h"

#include <string.h>

#define L61 "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"
#define L63 L61 "aa"

static const struct {
    const char *text, *reasons, *usable;
} names[] = {
    {"example.com", "", "example.com"},
    {"*.example.com", "", "*.example.com"},
    {"localhost", "", "localhost"},
    {"3com.com", "", "3com.com"},
    {L63 ".com", "", L63 ".com"},
    {L63 "a.com", "label-too-long", NULL},
    {L63 "." L63 "." L63 "." L61, "", L63 "." L63 "." L63 "." L61},
    {L63 "." L63 "." L63 "." L61 "a", "name-too-long", NULL},
    {"*." L63 "." L63 "." L63 "." L61, "name-too-long", NULL},
    {"Example.COM.", "uppercase trailing-dot", "example.com"},
    {" example.com\t", "bad-character", "example.com"},
    {"faß.de", "non-ascii", "xn--fa-hia.de"},
    {"ａ。example", "non-ascii", "a.example"},
    {"💩.la", "non-ascii idna-disallowed", NULL},
    {"\xc2\xad", "empty-label non-ascii", NULL},
    {"caf\xe9.fr", "bad-character non-ascii", NULL},
    {"", "empty-label", NULL},
    {"a..b", "empty-label", NULL},
    {".a", "empty-label", NULL},
    {"a..", "empty-label trailing-dot", NULL},
    {"a b", "bad-character", NULL},
    {"a_b", "underscore", NULL},
    {"-a.b", "hyphen-edge", NULL},
    {"a.b-", "hyphen-edge", NULL},
    {"*", "wildcard-position", NULL},
    {"*.", "empty-label", NULL},
    {"f*.example.com", "wildcard-position", NULL},
    {"*oo.example.com", "wildcard-position", NULL},
    {"*.*.example.com", "wildcard-position", NULL},
    {"192.0.2.1", "ip-address", NULL},
    {"2001:db8::1", "ip-address", NULL},
    {"[::1]:80", "ip-address port", NULL},
    {"example.com:8443", "port", NULL},
    {"example.com/path", "bad-character", NULL},
    {"https://example.com/a?b", "scheme", NULL},
    {"ab--c.com", "reserved-hyphens", "ab--c.com"},
    {"a--b.com", "", "a--b.com"},
    {"xn--4ca.com", "", "xn--4ca.com"},
    {"xn--ls8h.la", "idna-disallowed", "xn--ls8h.la"},
    {"xn--999999999.com", "bad-punycode", "xn--999999999.com"},
    {"0xcafe", "looks-numeric", "0xcafe"},
    {"1.2.3", "looks-numeric", "1.2.3"},
    {"0xcafe.com", "", "0xcafe.com"},
};

static const struct {
    const char *pattern, *name;
    bool covers, certifies;
} matches[] = {
    {"www.example.com", "www.example.com", true, true},
    {"www.example.com", "foo.example.com", false, false},
    {"example.com", "www.example.com", false, false},
    {"*.example.com", "www.example.com", true, true},
    {"*.example.com", "foo.bar.example.com", true, false},
    {"*.example.com", "example.com", false, false},
    {"*.example.com", "wwwexample.com", false, false},
    {"*.example.com", "www.example.com.evil.net", false, false},
    {"*.example.com", "*.example.com", true, true},
    {"*.example.com", "*.a.example.com", true, false},
    {"*.example.com", "*.com", false, false},
    {"a.example.com", "*.example.com", false, false},
    {"*", "localhost", true, false},
    {"*.com", "*", false, false},
};

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct name_report report;
        struct buffer reasons = {0};
        name_validate_with_risks(names[i].text, strlen(names[i].text), PROFILE_GATEWAY, &report);
        for (uint32_t reason = 1; reason < NAME_REASON_END; reason <<= 1)
            if ((report.faults | report.risks) & reason)
                buffer_join(&reasons, " ", name_reason_code(reason));
        tap_same(buffer_text(&reasons), names[i].reasons, names[i].text);
        tap_same(report.usable ? report.normalised : NULL, names[i].usable, "normalised");
        buffer_free(&reasons);
    }
    for (size_t i = 0; i < COUNT_OF(matches); i++) {
        struct hostname pattern = hostname_of(matches[i].pattern), name = hostname_of(matches[i].name);
        tap_ok(hostname_covers(pattern, name) == matches[i].covers, "%s as a Gateway name, %s", pattern.text,
               name.text);
        tap_ok(hostname_certifies(pattern, name) == matches[i].certifies, "%s in a certificate, %s", pattern.text,
               name.text);
    }
    static const char *const rising[] = {"*", "*.com", "*.example.com", "*.a.long.example.com", "a.io"};
    for (size_t i = 1; i < COUNT_OF(rising); i++)
        tap_ok(hostname_specificity(hostname_of(rising[i - 1])) < hostname_specificity(hostname_of(rising[i])),
               "%s is more specific than %s", rising[i], rising[i - 1]);
    return tap_done();
}
