/* Writes the benchmark's manifests. */
#include "bench/inputs.h"

#include "base/buffer.h"
#include "base/text.h"

enum { GATEWAYS = 100, LISTENERS = 32, ROUTES_PER_GATEWAY = 100 };

#define API "gateway.networking.k8s.io/v1"

static size_t gateways_for(size_t routes)
{
    return routes / ROUTES_PER_GATEWAY < GATEWAYS ? routes / ROUTES_PER_GATEWAY + 1 : GATEWAYS;
}

/* The Gateway and listener that a Route attaches to. */
struct route_parent {
    size_t gateway, team;
};

static struct route_parent parent_of(size_t route, size_t routes)
{
    return (struct route_parent){route % gateways_for(routes), route / gateways_for(routes) % LISTENERS};
}

static void gateway_yaml(struct buffer *text, size_t number)
{
    buffer_format(text,
                  "apiVersion: " API "\nkind: Gateway\nmetadata:\n  name: edge-%zu\n  namespace: infra\nspec:\n"
                  "  gatewayClassName: example\n  addresses:\n  - value: 192.0.2.%zu\n  allowedListeners:\n"
                  "    namespaces:\n      from: All\n  listeners:\n",
                  number, number + 1);
    for (size_t team = 0; team < LISTENERS; team++)
        buffer_format(text,
                      "  - name: team-%zu\n    hostname: '*.team-%zu.edge-%zu.example.com'\n    port: 443\n"
                      "    protocol: HTTPS\n    tls:\n      certificateRefs:\n      - name: edge-%zu-team-%zu\n"
                      "    allowedRoutes:\n      namespaces:\n        from: All\n",
                      team, team, number, number, team);
}

static void route_yaml(struct buffer *text, size_t number, struct route_parent parent, unsigned port)
{
    buffer_format(text,
                  "apiVersion: " API "\nkind: HTTPRoute\nmetadata:\n  name: app-%zu\n  namespace: team-%zu\n  labels:\n"
                  "    app.kubernetes.io/name: app-%zu\n    app.kubernetes.io/managed-by: Helm\nspec:\n  parentRefs:\n"
                  "  - name: edge-%zu\n    namespace: infra\n  hostnames:\n  - app-%zu.team-%zu.edge-%zu.example.com\n"
                  "  rules:\n  - matches:\n    - path:\n        type: PathPrefix\n        value: /api\n"
                  "    backendRefs:\n    - name: app-%zu-api\n      port: 8080\n  - matches:\n    - path:\n"
                  "        type: PathPrefix\n        value: /\n    backendRefs:\n    - name: app-%zu-web\n"
                  "      port: %u\n      weight: 100\n",
                  number, parent.team, number, parent.gateway, number, parent.team, parent.gateway, number, number,
                  port);
}

static void gateway_json(struct buffer *text, size_t number)
{
    buffer_format(text,
                  "{'apiVersion':'" API "','kind':'Gateway','metadata':{'name':'edge-%zu','namespace':'infra'},"
                  "'spec':{'gatewayClassName':'example','listeners':[",
                  number);
    for (size_t team = 0; team < LISTENERS; team++)
        buffer_format(text,
                      "%s{'name':'team-%zu','hostname':'*.team-%zu.edge-%zu.example.com','port':443,'protocol':'HTTPS',"
                      "'tls':{'certificateRefs':[{'name':'edge-%zu-team-%zu'}]},"
                      "'allowedRoutes':{'namespaces':{'from':'All'}}}",
                      team ? "," : "", team, team, number, number, team);
    buffer_add(text, "]}}");
}

/* The Route as it was applied, on one line. */
static void applied_json(struct buffer *text, size_t number, struct route_parent parent)
{
    buffer_format(text,
                  "{'apiVersion':'" API
                  "','kind':'HTTPRoute','metadata':{'annotations':{},'name':'app-%zu','namespace':'team-%zu'},"
                  "'spec':{'hostnames':['app-%zu.team-%zu.edge-%zu.example.com'],"
                  "'parentRefs':[{'name':'edge-%zu','namespace':'infra'}],'rules':["
                  "{'backendRefs':[{'name':'app-%zu-api','port':8080}],'matches':[{'path':{'type':'PathPrefix','value':"
                  "'/api'}}]},"
                  "{'backendRefs':[{'name':'app-%zu-web','port':8080}]}]}}",
                  number, parent.team, number, parent.team, parent.gateway, parent.gateway, number, number);
}

#define STAMP "'2026-01-31T12:00:00Z'"
#define PARENT "{'group':'gateway.networking.k8s.io','kind':'Gateway','name':'edge-%zu','namespace':'infra'}"
#define RULE(name, path)                                                                               \
    "{'backendRefs':[{'group':'','kind':'Service','name':'app-%zu-" name "','port':8080,'weight':1}]," \
    "'matches':[{'path':{'type':'PathPrefix','value':'" path "'}}]}"
#define CONDITION(type, message)                                                      \
    "{'lastTransitionTime':" STAMP ",'message':'" message "','observedGeneration':1," \
    "'reason':'" type "','status':'True','type':'" type "'}"

/* The Route as a cluster returns it. The @ is a placeholder for the last-applied annotation. */
static void stored_json(struct buffer *text, size_t number, struct route_parent parent)
{
    buffer_format(
        text,
        "{'apiVersion':'" API "','kind':'HTTPRoute','metadata':{'annotations':"
        "{'kubectl.kubernetes.io/last-applied-configuration':@},'creationTimestamp':" STAMP ",'generation':1,"
        "'name':'app-%zu','namespace':'team-%zu','resourceVersion':'%zu','uid':'a%07zx-5c1e-4b7a-9d02-3f6e8b1c4a70'},"
        "'spec':{'hostnames':['app-%zu.team-%zu.edge-%zu.example.com'],'parentRefs':[" PARENT "],"
        "'rules':[" RULE("api", "/api") "," RULE("web", "/") "]},'status':{'parents':[{'conditions':[" CONDITION(
            "Accepted",
            "Route is accepted") "," CONDITION("ResolvedRefs",
                                               "All references are resolved") "],'controllerName':'example.com/"
                                                                              "gateway','parentRef':" PARENT "}]}}",
        number, parent.team, 1000000 + number, number, number, parent.team, parent.gateway, parent.gateway, number,
        number, parent.gateway);
}

enum layout { STREAM, RELEASE, YAML_LIST, JSON_LIST };

static void write_applied(FILE *file, const char *applied, const char *quote)
{
    for (size_t run = 0; *applied; applied += run + (applied[run] != 0)) {
        run = strcspn(applied, "'");
        fprintf(file, "%.*s%s", (int)run, applied, applied[run] ? quote : "");
    }
}

/* Writes compact, single-quoted JSON as block YAML, as kubectl does. Returns the end of the value. */
static const char *write_yaml_value(FILE *file, const char *text, int indent, bool item, const char *applied)
{
    if (*text == '@') {
        fprintf(file, " |\n%*s", indent, "");
        write_applied(file, applied, "\"");
        fputc('\n', file);
        return text + 1;
    }
    if (*text != '{' && *text != '[') {
        bool string = *text == '\'';
        size_t length = strcspn(text + string, string ? "'" : ",}]");
        const char *quote =
            string && (!length || ascii_digit(text[1]) || text_starts(text, "'True'") || text[1] == '*') ? "\"" : "";
        fprintf(file, " %s%.*s%s\n", quote, (int)length, text + string, quote);
        return text + length + 2 * (size_t)string;
    }
    bool mapping = *text == '{';
    fputs(item ? "" : "\n", file);
    for (bool first = item; *text != '}' && *text != ']'; first = false) {
        size_t length = mapping ? strcspn(text + 2, "'") : 0;
        if (mapping)
            fprintf(file, "%*s%.*s:", first ? 1 : indent, "", (int)length, text + 2);
        else
            fprintf(file, "%*s-", indent - 2, "");
        text =
            write_yaml_value(file, text + (mapping ? length + 4 : 1), mapping ? indent + 2 : indent, !mapping, applied);
    }
    return text + 1;
}

/* The same with the indentation of kubectl's JSON. */
static void write_json_item(FILE *file, const char *text, const char *applied)
{
    int indent = 8;
    bool quoted = false;
    fprintf(file, "%*s", indent, "");
    for (; *text; text++) {
        quoted ^= *text == '\'';
        if (*text == '}' || *text == ']')
            fprintf(file, "\n%*s", indent -= 4, "");
        fputc(*text == '\'' || *text == '@' ? '"' : *text, file);
        if (*text == '@') {
            write_applied(file, applied, "\\\"");
            fputs("\\n\"", file);
        } else if (*text == ':' && !quoted) {
            fputc(' ', file);
        } else if (*text == '{' || *text == '[' || *text == ',') {
            fprintf(file, "\n%*s", indent += *text == ',' ? 0 : 4, "");
        }
    }
}

/* About seven times the size of a Route. */
static void write_workloads(FILE *file, size_t number, size_t team)
{
    static const char head[] = "---\n# Source: app/templates/workload.yaml\napiVersion: ";
    fprintf(file,
            "%sapps/v1\nkind: Deployment\nmetadata:\n  name: app-%zu\nspec:\n  replicas: 3\n  template:\n    spec:\n"
            "      containers:\n      - name: app\n        image: app:1.0\n        env:\n",
            head, number);
    for (size_t i = 0; i < 42; i++)
        fprintf(file, "        - name: SETTING_%zu\n          value: \"value-%zu\"\n", i, number);
    fprintf(file, "%sv1\nkind: Service\nmetadata:\n  name: app-%zu-api\n  namespace: team-%zu\nspec:\n  ports:\n", head,
            number, team);
    for (size_t i = 0; i < 6; i++)
        fprintf(file, "  - name: port-%zu\n    port: 808%zu\n    protocol: TCP\n", i, i);
    fprintf(file, "%sv1\nkind: ConfigMap\nmetadata:\n  name: app-%zu\ndata:\n  app.conf: |\n", head, number);
    for (size_t i = 0; i < 24; i++)
        fprintf(file, "    option_%zu = a value of ordinary size\n", i);
}

/* Unless `edit_step` is 0, one Route in that many has another backend port. */
static void write_objects(FILE *file, size_t routes, enum layout layout, size_t edit_step)
{
    struct buffer text = {0}, applied = {0};
    size_t gateways = gateways_for(routes);
    bool list = layout == YAML_LIST || layout == JSON_LIST;
    for (size_t i = 0; i < gateways + routes; i++, text.length = applied.length = 0) {
        size_t route = i - gateways;
        struct route_parent parent = parent_of(route, routes);
        if (i < gateways) {
            (list ? gateway_json : gateway_yaml)(&text, i);
        } else if (list) {
            stored_json(&text, route, parent);
            applied_json(&applied, route, parent);
        } else {
            route_yaml(&text, route, parent, edit_step && (i + routes / 2) % edit_step == 0 ? 9090 : 8080);
            if (layout == RELEASE)
                write_workloads(file, route, parent.team);
        }
        if (layout == JSON_LIST) {
            fputs(i ? ",\n" : "", file);
            write_json_item(file, buffer_text(&text), buffer_text(&applied));
        } else if (layout == YAML_LIST) {
            fputc('-', file);
            write_yaml_value(file, buffer_text(&text), 2, true, buffer_text(&applied));
        } else {
            fprintf(file, "---\n%s%s", layout == RELEASE ? "# Source: app/templates/route.yaml\n" : "",
                    buffer_text(&text));
        }
    }
    buffer_free(&text);
    buffer_free(&applied);
}

void write_routes(FILE *file, size_t count)
{
    write_objects(file, count, STREAM, 0);
}

void write_routes_one_edited(FILE *file, size_t count)
{
    write_objects(file, count, STREAM, count);
}

void write_routes_all_edited(FILE *file, size_t count)
{
    write_objects(file, count, STREAM, 1);
}

void write_release(FILE *file, size_t count)
{
    write_objects(file, count, RELEASE, 0);
}

void write_yaml_list(FILE *file, size_t count)
{
    fputs("apiVersion: v1\nitems:\n", file);
    write_objects(file, count, YAML_LIST, 0);
    fputs("kind: List\nmetadata:\n  resourceVersion: \"\"\n", file);
}

void write_json_list(FILE *file, size_t count)
{
    fputs("{\n    \"apiVersion\": \"v1\",\n    \"items\": [\n", file);
    write_objects(file, count, JSON_LIST, 0);
    fputs("\n    ],\n    \"kind\": \"List\",\n    \"metadata\": {\n        \"resourceVersion\": \"\"\n    }\n}\n",
          file);
}

void write_listener_sets(FILE *file, size_t count)
{
    write_objects(file, 0, STREAM, 0);
    for (size_t i = 0; i < count; i++)
        fprintf(file,
                "---\napiVersion: " API "\nkind: ListenerSet\nmetadata:\n  name: site-%zu\n  namespace: sites\nspec:\n"
                "  parentRef:\n    name: edge-0\n    namespace: infra\n  listeners:\n  - name: https\n"
                "    hostname: site-%zu.example.org\n    port: 443\n    protocol: HTTPS\n    tls:\n"
                "      certificateRefs:\n      - name: site-%zu\n"
                "---\napiVersion: " API "\nkind: HTTPRoute\nmetadata:\n  name: site-%zu\n  namespace: sites\nspec:\n"
                "  parentRefs:\n  - kind: ListenerSet\n    name: site-%zu\n  rules:\n  - backendRefs:\n"
                "    - name: site-%zu\n      port: 8080\n",
                i, i, i, i, i, i);
}

void write_queries(FILE *file, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t route = i * 7919 % count;
        struct route_parent parent = parent_of(route, count);
        fprintf(file, "https://app-%zu.team-%zu.edge-%zu.example.com/api/items\n", route, parent.team, parent.gateway);
    }
}
