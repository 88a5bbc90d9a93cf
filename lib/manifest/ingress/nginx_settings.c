#include "manifest/ingress/nginx_settings.h"

#include "base/text.h"
#include "manifest/ingress/nginx_annotations.h"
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

/* Returns whether a word names the program. */
static bool read_arguments(struct decoder *decoder, struct nginx_settings *settings, const struct node *list)
{
    bool named = false;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *word = &list->items[i];
        const char *text = node_is_scalar(word) ? word->text : "", *equals = strchr(text, '=');
        named |= text_ends(text, "/" NGINX_MARKER);
        if (text_starts(text, "--"))
            read_flag(decoder, settings, arena_text(decoder->arena, text + 2, strcspn(text + 2, "=")),
                      equals                                            ? equals + 1
                      : i + 1 < list->count && node_is_scalar(word + 1) ? word[1].text
                                                                        : "",
                      word->mark);
    }
    return named;
}

struct object *nginx_workload_decode(struct decoder *decoder)
{
    const struct node *containers = node_at(decoder->root, "spec.template.spec.containers");
    for (size_t i = 0; i < node_length(containers); i++) {
        struct nginx_settings settings = {.class_name = "nginx"};
        bool named = read_arguments(decoder, &settings, node_get(&containers->items[i], "command"));
        if (read_arguments(decoder, &settings, node_get(&containers->items[i], "args")) || named)
            return finish(decoder, settings, NULL);
    }
    return NULL;
}

struct object *nginx_chart_decode(struct decoder *decoder)
{
    const char *chart = decoder->release->chart;
    const struct node *controller = node_get(&decoder->release->values, "controller"),
                      *flags = node_get(controller, "extraArgs");
    const struct node *class = node_get(controller, "ingressClassResource");
    if (!chart || (!text_equal(chart, "ingress-nginx") && !text_ends(chart, "/ingress-nginx")))
        return NULL;
    struct nginx_settings settings = {.class_name = decoder_text(decoder, class, "name", "nginx"),
                                      .classless = node_true(node_get(class, "default")) ||
                                                   node_true(node_get(controller, "watchIngressWithoutClass"))};
    for (size_t i = 0; i < node_pairs(flags); i++)
        if (node_is_scalar(node_key(flags, i)) && node_is_scalar(node_value(flags, i)) &&
            !node_is(node_key(flags, i), "ingress-class"))
            read_flag(decoder, &settings, node_key(flags, i)->text, node_value(flags, i)->text,
                      node_key(flags, i)->mark);
    return finish(decoder, settings, node_get(controller, "config"));
}
