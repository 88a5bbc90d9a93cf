/* Checks what the CRDs require of a Gateway's spec, beyond the schema and its listeners. Only for gwhost-lint. */
#include "manifest/gateway/crd_checks.h"

#include "base/text.h"
#include "manifest/gateway/crd_errors.h"
#include "manifest/gateway/string_patterns.h"
#include "manifest/other/service.h"
#include "name/ip_address.h"

enum { ADDRESSES_MAX = 16, PORTS_MAX = 64, AUTHORITIES_MAX = 16, EARLY_AUTHORITIES_MAX = 8 };

static const char *const validation_modes[] = {"AllowValidOnly", "AllowInsecureFallback", NULL};

static const struct field authority_fields[] = {
    {"group", SHAPE_TEXT, .required = true, .pattern = PATTERN_GROUP, .wrong_names = "apiGroup"},
    {"kind", SHAPE_TEXT, .required = true, .pattern = PATTERN_KIND},
    {"name", SHAPE_TEXT, .required = true, .pattern = PATTERN_OBJECT_NAME},
    {"namespace", SHAPE_TEXT, .pattern = PATTERN_NAMESPACE},
    {0},
};

static const struct field validation_fields[] = {
    {"caCertificateRefs", SHAPE_PARTIAL, .required = true, .list = true, .nonempty = true, .max_items = AUTHORITIES_MAX,
     .fields = authority_fields},
    {"mode", SHAPE_TEXT, .choices = validation_modes},
    {0},
};

static const struct field settings_fields[] = {
    {"validation", SHAPE_PARTIAL, .fields = validation_fields, .wrong_names = "frontendValidation, caCertificateRefs"},
    {0},
};

static const struct field port_fields[] = {
    {"port", SHAPE_INTEGER, .required = true, PORT_RANGE},
    {"tls", SHAPE_PARTIAL, .required = true, .fields = settings_fields, .wrong_names = "validation"},
    {0},
};

static const struct field frontend_fields[] = {
    {"default", SHAPE_PARTIAL, .required = true, .fields = settings_fields, .wrong_names = "validation"},
    {"perPort", SHAPE_PARTIAL, .list = true, .max_items = PORTS_MAX, .fields = port_fields},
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
    const char *type = address_type(address), *value = node_get_nonempty(address, "value"), *fix = NULL;
    bool ip = text_equal(type, "IPAddress"), named = !ip && !text_equal(type, "Hostname");
    if (!value) {
        crd_error_report_some(decoder, named ? API_FEATURE_NO_NAMED_ADDRESS_VALUE : API_FEATURE_NO_ADDRESS_VALUE,
                              crd_error_at(address->mark, NULL), "an address has no value");
        return;
    }
    if (named || strpbrk(value, "${")) /* a template can only be checked once it is filled in */
        return;
    struct mark mark = node_get(address, "value")->mark;
    const char *host = text_starts(value, "*.") ? value + strlen("*.") : value;
    if (!ip)
        fix = pattern_mismatch(PATTERN_SUBDOMAIN, host, strlen(host));
    else if (!address_parse(value, strlen(value), NULL))
        fix = "write an IP address, or set type: Hostname or NamedAddress";
    if (fix) {
        crd_error_report(decoder, mark, fix, "an address of type %s cannot be \"%s\"", type, value);
        return;
    }
    for (size_t i = 0; i < index && i < ADDRESSES_MAX; i++) {
        const struct node *other = &list->items[i];
        if (text_equal(address_type(other), type) && text_compare(node_get_text(other, "value"), value) == 0) {
            crd_error_report(decoder, mark, "keep one of them", "spec.addresses has %s twice", value);
            return;
        }
    }
}

static void check_authorities(struct decoder *decoder, const struct node *settings)
{
    const struct node *list = node_at(settings, "validation.caCertificateRefs");
    if (node_length(list) > EARLY_AUTHORITIES_MAX && list->count <= AUTHORITIES_MAX)
        crd_error_report_some(decoder, API_FEATURE_MANY_AUTHORITIES,
                              crd_error_at(list->items[EARLY_AUTHORITIES_MAX].mark, NULL),
                              "caCertificateRefs has more than %d entries", EARLY_AUTHORITIES_MAX);
}

static void check_frontend(struct decoder *decoder, const struct node *frontend)
{
    const struct node *list = node_get(frontend, "perPort");
    check_authorities(decoder, node_get(frontend, "default"));
    for (size_t i = 0; i < node_length(list) && i < PORTS_MAX; i++) {
        const struct node *entry = &list->items[i];
        uint16_t port = port_of_node(node_get(entry, "port"));
        check_authorities(decoder, node_get(entry, "tls"));
        size_t first = 0;
        while (port_of_node(node_get(&list->items[first], "port")) != port)
            first++;
        if (port && first != i)
            crd_error_report(decoder, node_key_mark(entry, "port"), "merge the two entries, or correct the port",
                             "spec.tls.frontend.perPort has the port %u twice", (unsigned)port);
    }
}

void gateway_check(struct decoder *decoder, const struct node *spec)
{
    const struct node *addresses = node_get(spec, "addresses");
    for (size_t i = 0; i < node_length(addresses); i++)
        check_address(decoder, addresses, i);
    check_frontend(decoder, node_at(spec, "tls.frontend"));
    crd_error_check_field(decoder, API_FEATURE_ALLOWED_LISTENERS, spec, "spec", "allowedListeners", NULL);
    crd_error_check_field(decoder, API_FEATURE_DEFAULT_GATEWAYS, spec, "spec", "defaultScope", NULL);
    crd_error_check_field(
        decoder, API_FEATURE_GATEWAY_TLS, spec, "spec", "tls",
        decoder->options->release
            ? "before 1.4, the experimental channel has it as a listener's tls.frontendValidation and, "
              "from 1.2, spec.backendTLS"
            : NULL);
    crd_error_check_field(decoder, API_FEATURE_BACKEND_TLS, spec, "spec", "backendTLS",
                          "it came in 1.2, and from 1.4 on it belongs in spec.tls.backend");
}
