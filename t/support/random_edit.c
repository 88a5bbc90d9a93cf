/* Writes a small random cluster and a slightly edited copy of it. */
#include "support/random_edit.h"

#include "base/text.h"
#include "support/tap.h"

enum { GATEWAYS = 2, LISTENERS = 4, ROUTES = 5, RULES = 2, MATCHES = 2, CELLS = 400 };

/* Each field always takes the same cell, so that another number in one cell is an edit of one field. */
struct tape {
    uint32_t cells[CELLS];
    size_t next;
    struct buffer *text;
};

static size_t draw(struct tape *tape, size_t limit)
{
    return tape->cells[tape->next++] % limit;
}

#define DRAW(tape, array) ((array)[draw(tape, COUNT_OF(array))])
#define ADD(tape, ...) buffer_add((tape)->text, DRAW(tape, ((const char *const[]){__VA_ARGS__})))
#define HEAD(kind) "---\napiVersion: gateway.networking.k8s.io/v1\nkind: " kind "\n"

static const char *const hostnames[] = {"a.t", "b.t", "*.t", "a.a.t", "*.a.t", "t"};

/* Takes back what was added since `start`, one time in `odds`. */
static void perhaps_drop(struct tape *tape, size_t start, size_t odds)
{
    tape->text->length = draw(tape, odds) ? tape->text->length : start;
}

static void add_listener(struct tape *tape, size_t number)
{
    static const struct {
        const char *fields;
        bool named;
    } kinds[] = {{"protocol: HTTP, port: 80", true},
                 {"protocol: HTTP, port: 80", true},
                 {"protocol: HTTP, port: 8080", true},
                 {"protocol: HTTPS, port: 443, tls: {certificateRefs: [{name: one}]}", true},
                 {"protocol: HTTPS, port: 443, tls: {certificateRefs: [{name: two}]}", true},
                 {"protocol: HTTPS, port: 443, tls: {certificateRefs: [{name: unseen}]}", true},
                 {"protocol: TLS, port: 443, tls: {mode: Passthrough}", true},
                 {"protocol: TCP, port: 9000", false},
                 {"protocol: UDP, port: 9000", false}};
    size_t start = tape->text->length, kind = draw(tape, COUNT_OF(kinds));
    const char *hostname = DRAW(tape, hostnames);
    buffer_format(tape->text, "  - {name: l%zu, %s", number, kinds[kind].fields);
    if (draw(tape, 2) && kinds[kind].named)
        buffer_format(tape->text, ", hostname: '%s'", hostname);
    buffer_add(tape->text, "}\n");
    perhaps_drop(tape, number ? start : tape->text->length, 4);
}

static void add_parents(struct tape *tape)
{
    for (size_t i = 0; i < GATEWAYS; i++) {
        size_t start = tape->text->length;
        buffer_format(tape->text,
                      HEAD("Gateway") "metadata: {name: g%zu}\nspec:\n  gatewayClassName: c\n"
                                      "  allowedListeners: {namespaces: {from: %s}}\n  listeners:\n",
                      i, draw(tape, 4) ? "Same" : "None");
        for (size_t j = 0; j < LISTENERS; j++)
            add_listener(tape, j);
        perhaps_drop(tape, start, i ? 2 : 20);
    }
    size_t start = tape->text->length;
    buffer_add(tape->text, HEAD("ListenerSet") "metadata: {name: set}\nspec:\n  parentRef: {name: g0}\n  listeners:\n");
    add_listener(tape, 0);
    add_listener(tape, 1);
    perhaps_drop(tape, start, 2);
}

static void add_surroundings(struct tape *tape)
{
    buffer_add(tape->text, HEAD("GatewayClass") "metadata: {name: c}\nspec:\n  controllerName: ");
    ADD(tape, "example.com/plain", "example.com/plain", "gateway.envoyproxy.io/gatewayclass-controller",
        "istio.io/gateway-controller", "io.cilium/gateway-controller", "traefik.io/gateway-controller",
        "gateway.nginx.org/nginx-gateway-controller", "konghq.com/kic-gateway-controller");
    for (size_t i = 0; i < 2; i++) {
        const char *first = DRAW(tape, hostnames), *second = DRAW(tape, hostnames), *name = i ? "two" : "one";
        buffer_format(tape->text,
                      "\n---\napiVersion: cert-manager.io/v1\nkind: Certificate\nmetadata: {name: %s}\n"
                      "spec: {secretName: %s, dnsNames: ['%s', '%s']}",
                      name, name, first, second);
    }
    buffer_format(tape->text,
                  "\n---\napiVersion: v1\nkind: Service\nmetadata: {name: k}\nspec: {ports: [{port: %d}]}\n",
                  draw(tape, 4) ? 80 : 81);
}

/* A prefix can be replaced only where it is the rule's one match. */
static void add_match(struct tape *tape, bool call, bool prefix)
{
    static const char *const prefixes[] = {"/", "/", "/a", "/a/", "/a/b", "/b", "/s"};
    static const char *const others[] = {"Exact, value: /",
                                         "Exact, value: /a",
                                         "Exact, value: /a/",
                                         "Exact, value: /a/b",
                                         "RegularExpression, value: '/a.*'",
                                         "RegularExpression, value: '/a/[0-9]+'",
                                         "RegularExpression, value: '(?i)/a'",
                                         "RegularExpression, value: '.*/b/?'"};
    static const char *const calls[] = {"service: s", "service: s, method: m", "method: m", "service: a, method: b",
                                        "type: RegularExpression, service: '[as]', method: '.*'"};
    const char *start = DRAW(tape, prefixes), *other = DRAW(tape, others), *named = DRAW(tape, calls);
    bool plain = draw(tape, 3) || prefix;
    if (call)
        buffer_format(tape->text, "{method: {%s}", named);
    else
        buffer_format(tape->text, "{path: {type: %s%s}", plain ? "PathPrefix, value: " : other, plain ? start : "");
    ADD(tape, "", "", "", "", "", ", headers: [{name: x, value: '1'}]", ", headers: [{name: X, value: '2'}]",
        ", headers: [{name: 'y', value: '1'}]", ", headers: [{name: x, value: '1'}, {name: 'y', value: '1'}]",
        ", headers: [{name: x, type: RegularExpression, value: '[12]'}]");
    size_t length = tape->text->length;
    ADD(tape, "", "", "", "", "", "", ", method: GET", ", method: POST");
    ADD(tape, "", "", "", "", "", "", ", queryParams: [{name: q, value: '1'}]");
    tape->text->length = call ? length : tape->text->length;
    buffer_add(tape->text, "}, ");
}

static void add_backends(struct tape *tape)
{
    const char *first = DRAW(tape, ((const char *const[]){"h", "i", "j", "k"}));
    size_t weight = draw(tape, 6), other = draw(tape, 3);
    buffer_format(tape->text, "    backendRefs: [{name: %s, port: 80, weight: %zu}", first, weight > 2 ? 1 : weight);
    if (!draw(tape, 3))
        buffer_format(tape->text, ", {name: z, port: 80, weight: %zu}", other);
    buffer_add(tape->text, "]\n");
}

static void add_rule(struct tape *tape, const char *kind)
{
    static const char *const filters[] = {
        "RequestHeaderModifier, requestHeaderModifier: {remove: [a]}",
        "RequestHeaderModifier, requestHeaderModifier: {remove: [b]}",
        "RequestRedirect, requestRedirect: {scheme: https}",
        "RequestRedirect, requestRedirect: {hostname: a.t, statusCode: 301}",
        "RequestRedirect, requestRedirect: {path: {type: ReplacePrefixMatch, replacePrefixMatch: /a}}",
        "URLRewrite, urlRewrite: {hostname: a.t}",
        "URLRewrite, urlRewrite: {path: {type: ReplaceFullPath, replaceFullPath: /a}}",
        "URLRewrite, urlRewrite: {path: {type: ReplacePrefixMatch, replacePrefixMatch: /}}",
        "URLRewrite, urlRewrite: {path: {type: ReplacePrefixMatch, replacePrefixMatch: /a}}"};
    bool http = text_equal(kind, "HTTPRoute"), call = text_equal(kind, "GRPCRoute");
    const char *filter = DRAW(tape, filters);
    filter = !draw(tape, 3) && http ? filter : "";
    buffer_add(tape->text, "  -\n");
    size_t start = tape->text->length;
    buffer_add(tape->text, "    matches: [");
    for (size_t i = 0; i < MATCHES; i++) {
        size_t before = tape->text->length;
        add_match(tape, call, strstr(filter, "Prefix"));
        tape->text->length = (draw(tape, 3) || strstr(filter, "Prefix")) && i ? before : tape->text->length;
    }
    buffer_add(tape->text, "]\n");
    tape->text->length = http || call ? tape->text->length : start;
    if (*filter)
        buffer_format(tape->text, "    filters: [{type: %s}]\n", filter);
    start = tape->text->length;
    add_backends(tape);
    tape->text->length = strstr(filter, "Redirect") ? start : tape->text->length;
}

static void add_route(struct tape *tape, size_t number)
{
    static const char *const kinds[] = {"HTTPRoute", "HTTPRoute", "HTTPRoute", "HTTPRoute", "HTTPRoute",
                                        "HTTPRoute", "GRPCRoute", "TLSRoute",  "TCPRoute",  "UDPRoute"};
    const char *kind = DRAW(tape, kinds), *first = DRAW(tape, hostnames), *second = DRAW(tape, hostnames);
    size_t start = tape->text->length, names = draw(tape, 3), letter = draw(tape, 3);
    bool stream = kind[2] == 'P' && kind[0] != 'G', tls = text_equal(kind, "TLSRoute");
    buffer_format(tape->text, HEAD("%s") "metadata: {name: %c%zu}\nspec:\n  parentRefs: [", kind, (char)('p' + letter),
                  number);
    ADD(tape, "{name: g0}", "{name: g0}", "{name: g0}, {kind: ListenerSet, name: set}", "{name: g0}, {name: g1}",
        "{name: g1}", "{name: g0, sectionName: l0}", "{kind: ListenerSet, name: set}");
    buffer_add(tape->text, "]\n");
    if (!stream && (names || tls))
        buffer_format(tape->text, "  hostnames: ['%s', '%s']\n", first, names > 1 ? second : first);
    buffer_add(tape->text, "  rules:\n");
    for (size_t i = 0; i < RULES; i++) {
        size_t before = tape->text->length;
        add_rule(tape, kind);
        tape->text->length = (draw(tape, 2) || stream || tls) && i ? before : tape->text->length;
    }
    perhaps_drop(tape, start, 6);
}

static void write_cluster(struct tape *tape, struct buffer *text)
{
    tape->next = text->length = 0;
    tape->text = text;
    add_surroundings(tape);
    add_parents(tape);
    for (size_t i = 0; i < ROUTES; i++)
        add_route(tape, i);
}

#define NGINX "    nginx.ingress.kubernetes.io/"

static void add_ingress(struct tape *tape, size_t number)
{
    size_t start = tape->text->length;
    buffer_format(tape->text,
                  "---\napiVersion: networking.k8s.io/v1\nkind: Ingress\nmetadata:\n  name: i%zu\n  annotations:\n",
                  number);
    ADD(tape, "", "", "", NGINX "use-regex: 'true'\n", NGINX "rewrite-target: /a\n", NGINX "app-root: /b\n",
        NGINX "ssl-passthrough: 'true'\n", NGINX "permanent-redirect: http://b.t/\n", NGINX "auth-type: basic\n",
        NGINX "force-ssl-redirect: 'true'\n");
    ADD(tape, "", "", "", "", NGINX "server-alias: 'b.t, *.a.t'\n", NGINX "ssl-redirect: 'false'\n",
        NGINX "canary: 'true'\n" NGINX "canary-weight: '50'\n",
        NGINX "canary: 'true'\n" NGINX "canary-by-header: x\n" NGINX "canary-by-header-value: '1'\n");
    buffer_add(tape->text, "spec:\n");
    ADD(tape, "", "", "  tls: [{hosts: [a.t, '*.t'], secretName: one}]\n", "  tls: [{secretName: two}]\n");
    ADD(tape, "", "", "", "  defaultBackend: {service: {name: z, port: {number: 80}}}\n");
    const char *host = DRAW(tape, hostnames);
    buffer_format(tape->text, "  rules:\n  - host: '%s'\n    http:\n      paths:\n", draw(tape, 6) ? host : "");
    for (size_t i = 0; i < MATCHES; i++) {
        buffer_add(tape->text, "      - {path: ");
        ADD(tape, "/", "/", "/a", "/a/", "/a/b", "/b", "/a/b/", "'/a/[0-9]'");
        ADD(tape, ", pathType: Prefix", ", pathType: Prefix", ", pathType: Exact");
        buffer_format(tape->text, ", backend: {service: {name: %c, port: {number: 80}}}}\n",
                      (char)('h' + draw(tape, 4)));
    }
    perhaps_drop(tape, start, 6);
}

static void write_ingresses(struct tape *tape, struct buffer *text)
{
    tape->next = text->length = 0;
    tape->text = text;
    add_surroundings(tape);
    buffer_add(text, "---\napiVersion: networking.k8s.io/v1\nkind: IngressClass\nmetadata:\n  name: c\n"
                     "  annotations: {ingressclass.kubernetes.io/is-default-class: 'true'}\nspec:\n  controller: ");
    ADD(tape, "k8s.io/ingress-nginx\n", "k8s.io/ingress-nginx\n", "k8s.io/ingress-nginx\n", "example.com/plain\n");
    for (size_t i = 0; i < ROUTES; i++)
        add_ingress(tape, i);
}

typedef void cluster_writer(struct tape *tape, struct buffer *text);

static void write_both(cluster_writer *write_old, struct buffer *old, cluster_writer *write_new, struct buffer *new,
                       size_t edits_max)
{
    struct tape tape = {0};
    for (size_t i = 0; i < CELLS; i++)
        tape.cells[i] = random_below(UINT16_MAX);
    write_old(&tape, old);
    do {
        for (size_t edits = 1 + random_below(edits_max); edits; edits--)
            tape.cells[random_below(tape.next)] = random_below(UINT16_MAX);
        write_new(&tape, new);
    } while (text_equal(buffer_text(old), buffer_text(new)));
}

void random_edit(struct buffer *old, struct buffer *new)
{
    write_both(write_cluster, old, write_cluster, new, 12);
}

void random_ingress_edit(struct buffer *old, struct buffer *new, bool migration)
{
    write_both(write_ingresses, old, migration ? write_cluster : write_ingresses, new, 3);
}
