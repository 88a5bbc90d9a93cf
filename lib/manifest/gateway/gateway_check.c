#include "manifest/gateway/gateway_check.h"

#include "base/text.h"
#include "manifest/gateway/crd_errors.h"
#include "manifest/gateway/string_patterns.h"
#include "manifest/other/service.h"
#include "name/ip_address.h"

enum { ADDRESSES_MOST = 16, PORTS_MOST = 64, AUTHORITIES_MOST = 16, EARLY_AUTHORITIES_MOST = 8 };

static const char *const validation_modes[] = {"AllowValidOnly", "AllowInsecureFallback", NULL};

static const struct field authority_fields[] = {
    {"group", SHAPE_TEXT, .required = true, .pattern = PATTERN_GROUP, .mistaken = "apiGroup"},
    {"kind", SHAPE_TEXT, .required = true, .pattern = PATTERN_KIND},
    {"name", SHAPE_TEXT, .required = true, .pattern = PATTERN_OBJECT_NAME},
    {"namespace", SHAPE_TEXT, .pattern = PATTERN_NAMESPACE},
    {0},
};

static const struct field validation_fields[] = {
    {"caCertificateRefs", SHAPE_PARTIAL, .required = true, .list = true, .nonempty = true,
     .most_items = AUTHORITIES_MOST, .fields = authority_fields},
    {"mode", SHAPE_TEXT, .choices = validation_modes},
    {0},
};

static const struct field settings_fields[] = {
    {"validation", SHAPE_PARTIAL, .fields = validation_fields, .mistaken = "frontendValidation, caCertificateRefs"},
    {0},
};

static const struct field port_fields[] = {
    {"port", SHAPE_INTEGER, .required = true, PORT_RANGE},
    {"tls", SHAPE_PARTIAL, .required = true, .fields = settings_fields, .mistaken = "validation"},
    {0},
};

static const struct field frontend_fields[] = {
    {"default", SHAPE_PARTIAL, .required = true, .fields = settings_fields, .mistaken = "validation"},
    {"perPort", SHAPE_PARTIAL, .list = true, .most_items = PORTS_MOST, .fields = port_fields},
    {0},
};

const struct field gateway_tls_fields[] = {
    {"frontend", SHAPE_PARTIAL, .fields = frontend_fields},
    {.name = "backend"},
    {0},
};

static const char *address_type(const struct node *address)
{
    const char *type = node_get_text(address, "type");
    return type ? type : "IPAddress";
}

static void check_address(struct decoder *decoder, const struct node *list, size_t index)
{
    const struct node *address = &list->items[index];
    const char *type = address_type(address), *value = node_get_word(address, "value"), *fix = NULL;
    bool ip = text_equal(type, "IPAddress"), named = !ip && !text_equal(type, "Hostname");
    if (!value) {
        refusal_report_some(decoder, named ? DIFFERENCE_NO_NAMED_ADDRESS_VALUE : DIFFERENCE_NO_ADDRESS_VALUE,
                            refusal_at(address->mark, NULL), "an address has no value");
        return;
    }
    if (named || strpbrk(value, "${")) /* a template is for whatever substitutes it to judge */
        return;
    struct mark mark = node_get(address, "value")->mark;
    const char *host = text_starts(value, "*.") ? value + strlen("*.") : value;
    if (!ip)
        fix = pattern_mismatch(PATTERN_SUBDOMAIN, host, strlen(host));
    else if (!address_parse(value, strlen(value), NULL))
        fix = "write an IP address, or set type: Hostname or NamedAddress";
    if (fix) {
        refusal_report(decoder, mark, fix, "an address of type %s cannot be \"%s\"", type, value);
        return;
    }
    for (size_t i = 0; i < index && i < ADDRESSES_MOST; i++) {
        const struct node *other = &list->items[i];
        if (text_equal(address_type(other), type) && text_compare(node_get_text(other, "value"), value) == 0) {
            refusal_report(decoder, mark, "keep one of them", "spec.addresses has %s twice", value);
            return;
        }
    }
}

static void check_authorities(struct decoder *decoder, const struct node *settings)
{
    const struct node *list = node_at(settings, "validation.caCertificateRefs");
    if (node_length(list) > EARLY_AUTHORITIES_MOST && list->count <= AUTHORITIES_MOST)
        refusal_report_some(decoder, DIFFERENCE_MANY_AUTHORITIES,
                            refusal_at(list->items[EARLY_AUTHORITIES_MOST].mark, NULL),
                            "caCertificateRefs has more than %d entries", EARLY_AUTHORITIES_MOST);
}

static void check_frontend(struct decoder *decoder, const struct node *frontend)
{
    const struct node *list = node_get(frontend, "perPort");
    check_authorities(decoder, node_get(frontend, "default"));
    for (size_t i = 0; i < node_length(list) && i < PORTS_MOST; i++) {
        const struct node *entry = &list->items[i];
        uint16_t port = port_of_node(node_get(entry, "port"));
        check_authorities(decoder, node_get(entry, "tls"));
        size_t first = 0;
        while (port_of_node(node_get(&list->items[first], "port")) != port)
            first++;
        if (port && first != i)
            refusal_report(decoder, node_key_mark(entry, "port"), "merge the two entries, or correct the port",
                           "spec.tls.frontend.perPort has the port %u twice", (unsigned)port);
    }
}

void gateway_check(struct decoder *decoder, const struct node *spec)
{
    const struct node *addresses = node_get(spec, "addresses");
    for (size_t i = 0; i < node_length(addresses); i++)
        check_address(decoder, addresses, i);
    check_frontend(decoder, node_at(spec, "tls.frontend"));
    refusal_check_field(decoder, DIFFERENCE_ALLOWED_LISTENERS, spec, "spec", "allowedListeners", NULL);
    refusal_check_field(decoder, DIFFERENCE_DEFAULT_GATEWAYS, spec, "spec", "defaultScope", NULL);
    refusal_check_field(decoder, DIFFERENCE_GATEWAY_TLS, spec, "spec", "tls",
                        decoder->options->release
                            ? "before 1.4, the experimental channel has it as a listener's tls.frontendValidation and, "
                              "from 1.2, spec.backendTLS"
                            : NULL);
    refusal_check_field(decoder, DIFFERENCE_BACKEND_TLS, spec, "spec", "backendTLS",
                        "it came in 1.2, and from 1.4 on its place is spec.tls.backend");
}
