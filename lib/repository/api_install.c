#include "repository/api_install.h"

#include "base/text.h"
#include "kind/kind.h"

#define UPSTREAM "kubernetes-sigs/gateway-api"
#define CRD_FOLDER "config/crd"

/* The text after the first `marker`, up to one of `ends`; NULL if there is no marker. */
static const char *part_after(struct arena *arena, const char *text, const char *marker, const char *ends)
{
    const char *start = strstr(text, marker);
    return start ? arena_text(arena, start + strlen(marker), strcspn(start + strlen(marker), ends)) : NULL;
}

/* What follows the name of the repository in a URL; NULL for another, such as gateway-api-inference-extension. */
static const char *after_upstream(const char *url)
{
    const char *rest = url ? strstr(url, UPSTREAM) : NULL;
    rest = rest ? rest + strlen(UPSTREAM) : NULL;
    rest = rest && text_starts(rest, ".git") ? rest + strlen(".git") : rest;
    return rest && (!*rest || ascii_among(*rest, "/?")) ? rest : NULL;
}

/* The kustomization in config/crd lists the standard channel. */
static const struct api_install *install_at(struct arena *arena, const char *path, const char *version)
{
    return ARENA_MAKE(arena, struct api_install, version ? version : "", part_after(arena, path, "k8s.io_", ".?"),
                      strstr(path, "experimental")                           ? CHANNEL_EXPERIMENTAL
                      : strstr(path, "standard") || strstr(path, CRD_FOLDER) ? CHANNEL_STANDARD
                                                                             : CHANNEL_UNKNOWN);
}

const struct api_install *api_install_of_url(struct arena *arena, const char *url)
{
    static const char *const markers[] = {"?ref=",       "&ref=", "?version=", "&version=", "/releases/download/",
                                          "/refs/tags/", "/raw/"};
    const char *rest = after_upstream(url), *version = NULL;
    if (!rest)
        return strstr(url, "envoyproxy/gateway/") || strstr(url, "projectcontour") ||
                       strstr(url, "nginx-gateway-fabric/config/crd/gateway-api")
                   ? ARENA_MAKE(arena, struct api_install, "", .possible = true)
                   : NULL;
    if (!strstr(rest, CRD_FOLDER) && !strstr(rest, "/standard-install.yaml") &&
        !strstr(rest, "/experimental-install.yaml"))
        return NULL;
    for (size_t i = 0; !version && i < COUNT_OF(markers); i++)
        version = part_after(arena, rest, markers[i], "/&");
    if (!version && strstr(url, "raw.githubusercontent.com/"))
        version = part_after(arena, rest, "/", "/");
    return install_at(arena, rest, version);
}

/* A source without a path is cut down to one channel by its `ignore`. */
const struct api_install *api_install_of_source(struct arena *arena, const char *url, const char *path,
                                                const char *revision)
{
    if (!after_upstream(url) || (path[strspn(path, "./")] && !strstr(path, CRD_FOLDER)))
        return NULL;
    return install_at(arena, path,
                      revision && text_starts(revision, "refs/tags/") ? revision + strlen("refs/tags/") : revision);
}

/* The word after `key` and a colon, in YAML or JSON, or NULL. Sets `where` to the key. */
static const char *value_in(struct arena *arena, const char *text, size_t length, const char *key, const char **where)
{
    const char *end = text + length, *start = *where = bytes_find(text, length, key);
    if (!start)
        return NULL;
    for (start += strlen(key); start < end && ascii_among(*start, "\\\"': ");)
        start++;
    const char *stop = start;
    while (stop < end && !ascii_among(*stop, "\\\"', }\r\n"))
        stop++;
    return arena_text(arena, start, (size_t)(stop - start));
}

const struct diagnostic *api_install_of_document(struct arena *arena, const struct document *document)
{
    const char *text = document->text, *where, *other;
    const char *version = text_equal(document->summary.kind, "CustomResourceDefinition")
                              ? value_in(arena, text, document->length, GATEWAY_GROUP "/bundle-version", &where)
                              : NULL;
    const char *resource = version ? value_in(arena, text, document->length, "plural", &other) : NULL;
    if (!resource)
        return NULL;
    const char *channel = value_in(arena, text, document->length, GATEWAY_GROUP "/channel", &other);
    return ARENA_MAKE(arena, struct diagnostic, .message = "a CRD of Gateway API",
                      .position.mark = {document->start.line + bytes_count_lines(text, (size_t)(where - text)), 1},
                      .install = ARENA_MAKE(arena, struct api_install, version, resource,
                                            text_compare(channel, "standard") == 0       ? CHANNEL_STANDARD
                                            : text_compare(channel, "experimental") == 0 ? CHANNEL_EXPERIMENTAL
                                                                                         : CHANNEL_UNKNOWN));
}

/* Some version of a chart with each of these names has the CRDs. Naming too many only turns an error into a warning. */
bool chart_may_install_api(const char *name)
{
    static const char *const parts[] = {"gateway-api",      "gateway-crds", "gateway-helm", "envoy-gateway",
                                        "gateway-operator", "traefik",      "contour",      "linkerd",
                                        "consul",           "kong",         "apisix"};
    for (size_t i = 0; name && i < COUNT_OF(parts); i++)
        if (strstr(name, parts[i]))
            return true;
    return false;
}
