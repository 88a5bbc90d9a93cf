#include "manifest/ingress/nginx_settings.h"

#include "base/text.h"
#include "manifest/ingress/nginx_annotations.h"
#include "manifest/unevaluated_settings.h"
#include "repository/helm/release.h"

bool nginx_setting_guards(const char *key)
{
    return list_has("global-auth-url, allowlist-source-range, whitelist-source-range, denylist-source-range, "
                    "block-cidrs, block-user-agents, block-referers",
                    key);
}

bool nginx_setting_filters(const char *key)
{
    return (text_starts(key, "global-auth-") && !nginx_setting_guards(key)) ||
           list_has("add-headers, proxy-set-headers, hide-headers, custom-http-errors, enable-modsecurity, "
                    "enable-owasp-modsecurity-crs, modsecurity-snippet",
                    key);
}

static bool affects_answers(const char *key)
{
    return text_ends(key, "-snippet") || nginx_setting_guards(key) || nginx_setting_filters(key) ||
           list_has("ssl-redirect, force-ssl-redirect, preserve-trailing-slash, http-redirect-code, "
                    "no-tls-redirect-locations, "
                    "use-port-in-redirects, use-forwarded-headers, no-auth-locations",
                    key);
}

static struct object *finish(struct decoder *decoder, struct nginx_settings settings, const struct node *config)
{
    settings.config = decoder_pairs(decoder, config, affects_answers);
    settings.incomplete |= decoder->object.origin->uncertain;
    return arena_duplicate(decoder->arena, &settings, sizeof settings);
}

/* As its chart labels it, or as its manifests name it. The ConfigMaps for TCP, UDP and headers have other endings. */
struct object *nginx_config_decode(struct decoder *decoder)
{
    const char *name = decoder->object.name,
               *label = node_get_text(node_at(decoder->root, "metadata.labels"), "app.kubernetes.io/name");
    bool ours =
        text_compare(label, "ingress-nginx") == 0 || strstr(name, "ingress-nginx") || strstr(name, "nginx-ingress");
    if ((ours && text_ends(name, "-controller")) ||
        list_has("nginx-configuration, ingress-nginx, nginx-load-balancer-conf, nginx-load-balancer-microk8s-conf",
                 name))
        return finish(decoder, (struct nginx_settings){0}, node_get(decoder->root, "data"));
    return NULL;
}

/* [NAMESPACE/]NAME, where the namespace may be a variable for the workload's own. */
static struct reference reference_in(struct decoder *decoder, const char *kind, const char *text, struct mark mark)
{
    const char *slash = strchr(text, '/');
    return (struct reference){"", kind,
                              slash && !text_starts(text, "$(")
                                  ? arena_text(decoder->arena, text, (size_t)(slash - text))
                                  : decoder->object.namespace,
                              *text ? arena_string(decoder->arena, slash ? slash + 1 : text) : NULL, mark};
}

static void read_flag(struct decoder *decoder, struct nginx_settings *settings, const char *name, const char *value,
                      struct mark mark)
{
    if (text_equal(name, "enable-ssl-passthrough"))
        settings->passthrough = nginx_parse_bool(value, true);
    else if (text_equal(name, "watch-ingress-without-class"))
        settings->classless |= nginx_parse_bool(value, true);
    else if (text_equal(name, "ingress-class"))
        settings->class_name = arena_string(decoder->arena, value);
    else if (text_equal(name, "configmap"))
        settings->config_map = reference_in(decoder, "ConfigMap", value, mark).name;
    else if (text_equal(name, "default-ssl-certificate"))
        settings->certificate = reference_in(decoder, "Secret", value, mark);
    else if (text_equal(name, "default-backend-service"))
        settings->backend = reference_in(decoder, "Service", value, mark);
}

static void read_flags(struct decoder *decoder, struct nginx_settings *settings, const flag_vector *flags)
{
    for (size_t i = 0; i < flags->count; i++)
        read_flag(decoder, settings, flags->items[i].name, flags->items[i].value ? flags->items[i].value : "",
                  flags->items[i].mark);
    unevaluated_flag_vector others = flags_find_unevaluated(decoder->arena, flags, &nginx_flags);
    for (size_t i = 0; i < others.count; i++) {
        settings->incomplete |= !others.items[i].listed;
        decoder_report_setting(decoder, &others.items[i], (struct unknown_setting){0}, "ingress-nginx",
                               "how requests are routed");
    }
}

static bool names_program(const struct node *words)
{
    for (size_t i = 0; i < node_length(words); i++)
        if (node_is_scalar(&words->items[i]) && text_ends(words->items[i].text, "/" NGINX_MARKER))
            return true;
    return false;
}

struct object *nginx_workload_decode(struct decoder *decoder)
{
    const struct node *containers = node_at(decoder->root, "spec.template.spec.containers");
    for (size_t i = 0; i < node_length(containers); i++) {
        const struct node *container = &containers->items[i];
        if (!names_program(node_get(container, "command")) && !names_program(node_get(container, "args")))
            continue;
        struct nginx_settings settings = {.class_name = "nginx"};
        flag_vector flags = flags_of_container(decoder->arena, container);
        read_flags(decoder, &settings, &flags);
        return finish(decoder, settings, NULL);
    }
    return NULL;
}

/* From charts/ingress-nginx/templates/_params.tpl of kubernetes/ingress-nginx. */
static const struct chart_flag chart_flags[] = {
    {"controller.scope.enabled", "watch-namespace"},
    {"controller.scope.namespaceSelector", "watch-namespace-selector"},
    {"tcp", "tcp-services-configmap"},
    {"udp", "udp-services-configmap"},
    {0},
};

struct object *nginx_chart_decode(struct decoder *decoder)
{
    const char *chart = decoder->release->chart;
    const struct node *controller = node_get(&decoder->release->values, "controller");
    const struct node *class = node_get(controller, "ingressClassResource");
    if (!chart || (!text_equal(chart, "ingress-nginx") && !text_ends(chart, "/ingress-nginx")))
        return NULL;
    struct nginx_settings settings = {.classless = node_true(node_get(class, "default")) ||
                                                   node_true(node_get(controller, "watchIngressWithoutClass"))};
    flag_vector flags = {0};
    flags_add_chart_values(&flags, decoder->arena, &decoder->release->values, chart_flags);
    flags_add(&flags, decoder->arena, node_get(controller, "extraArgs"));
    read_flags(decoder, &settings, &flags);
    settings.class_name = decoder_text(decoder, class, "name", "nginx"); /* whatever --ingress-class says */
    return finish(decoder, settings, node_get(controller, "config"));
}
