#include "manifest/gateway/installed_release.h"

#include "base/text.h"
#include "manifest/other/service.h"
#include "repository/api_install.h"

#include <strings.h>

/* What is installed in one cluster or, at index 0, in all. */
struct cluster_installs {
    VECTOR(const struct diagnostic *) installs;
    bool possible; /* something else may install other CRDs */
};

/* The CRD of one kind in one cluster. */
struct installed {
    const struct diagnostic *first; /* NULL if nothing installs it */
    enum api_release release;       /* API_UNSTATED if that is not one known release */
    enum api_channel channel;
    bool doubtful;
};

/* An object whose apiVersion was added in some release rules out all earlier releases. */
static api_releases possible_releases(const struct load_result *loaded)
{
    unsigned first = API_1_1;
    for (size_t i = 0; i < loaded->objects.count; i++)
        if (loaded->objects.items[i]->first_release > first)
            first = loaded->objects.items[i]->first_release;
    return API_FROM(first);
}

static struct cluster_installs *sort_by_cluster(const struct load_result *loaded, size_t count, struct arena *arena)
{
    const diagnostic_vector *diagnostics = &loaded->diagnostics;
    struct cluster_installs *clusters = ARENA_NEW(arena, struct cluster_installs, count + 1);
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *diagnostic = &diagnostics->items[i];
        const struct origin *origin = diagnostic->position.origin;
        if (diagnostic->install && diagnostic->install->possible)
            clusters[origin->cluster].possible = true;
        else if (diagnostic->install && !origin->undeployed)
            ARENA_PUSH(arena, &clusters[origin->cluster].installs, diagnostic);
    }
    for (size_t i = 0; i < loaded->aux_objects.count; i++) {
        const struct object *object = loaded->aux_objects.items[i];
        if (object->kind == KIND_CHART && ((const struct chart *)object)->may_install_api)
            clusters[object->origin->cluster].possible = true;
    }
    return clusters;
}

static bool is_for_kind(const struct api_install *install, const char *object_id)
{
    size_t length = strcspn(object_id, "/");
    return !install->resource ||
           (strncasecmp(install->resource, object_id, length) == 0 && list_has("s, es", install->resource + length));
}

static void add_installs(struct installed *installed, const struct cluster_installs *cluster,
                         const struct diagnostic *finding)
{
    installed->doubtful |= cluster->possible;
    for (size_t i = 0; i < cluster->installs.count; i++) {
        const struct diagnostic *carrier = cluster->installs.items[i];
        if (!is_for_kind(carrier->install, finding->object_id) ||
            position_is_sample(carrier->position, finding->position))
            continue;
        bool later = false;
        enum api_release release = api_release_parse(carrier->install->version, &later);
        bool first = !installed->first;
        installed->release = first || release == installed->release ? release : API_UNSTATED;
        installed->channel =
            first || carrier->install->channel == installed->channel ? carrier->install->channel : CHANNEL_UNKNOWN;
        installed->doubtful |= carrier->uncertain;
        installed->first = first ? carrier : installed->first;
    }
}

static enum tristate accepts(struct installed installed, struct api_channels accepting)
{
    api_releases releases = (installed.channel == CHANNEL_EXPERIMENTAL ? 0 : accepting.standard) |
                            (installed.channel == CHANNEL_STANDARD ? 0 : accepting.experimental);
    return !installed.release ? TRISTATE_UNKNOWN : releases & API_ONLY(installed.release) ? TRISTATE_YES : TRISTATE_NO;
}

/* For an object of every cluster, the answer is known only if they all agree. */
static enum tristate clusters_accept(const struct cluster_installs *clusters, size_t count,
                                     const struct diagnostic *finding, struct installed *installed)
{
    size_t own = finding->position.origin->cluster, first = own ? own : 1, last = own ? own : count;
    enum tristate answer = TRISTATE_UNKNOWN;
    for (size_t i = first; i <= last; i++) {
        *installed = (struct installed){.doubtful = installed->doubtful};
        add_installs(installed, &clusters[0], finding);
        add_installs(installed, &clusters[i], finding);
        enum tristate here = accepts(*installed, finding->accepting);
        if (here == TRISTATE_UNKNOWN || (i > first && here != answer))
            return TRISTATE_UNKNOWN;
        answer = here;
    }
    return answer;
}

static void report_refused(struct diagnostic *finding, struct installed installed, struct arena *arena)
{
    const char *version = installed.first->install->version;
    bool channel_alone = api_either_channel(finding->accepting) & API_ONLY(installed.release);
    const char *channel = !channel_alone                          ? ""
                          : installed.channel == CHANNEL_STANDARD ? "the standard channel of "
                                                                  : "the experimental channel of ";
    finding->related = installed.first->position;
    finding->related_message = arena_format(arena, "installs Gateway API %s", version);
    *finding = diagnostic_format(arena, *finding, "%s; the input installs %s%s, which refuses it%s", finding->message,
                                 channel, version, installed.doubtful ? ", unless other CRDs replace those" : "");
    if (!finding->releases)
        return; /* it is a warning in any case, and its fix holds */
    api_releases standard = finding->accepting.standard;
    finding->fix =
        arena_format(arena, "install the CRDs of %s%s; if the cluster has others, name them with --gateway-api-version",
                     api_releases_describe(arena, standard ? standard : finding->accepting.experimental),
                     standard ? "" : ", of the experimental channel");
    finding->severity = installed.doubtful ? LEVEL_WARNING : LEVEL_ERROR;
    finding->group = version;
    finding->releases = 0;
}

void installed_release_apply(struct load_result *loaded, size_t named, struct arena *arena)
{
    diagnostic_vector *diagnostics = &loaded->diagnostics;
    size_t count = named ? named : 1;
    const struct cluster_installs *clusters = sort_by_cluster(loaded, count, arena);
    api_releases possible = possible_releases(loaded);
    for (size_t i = 0; i < diagnostics->count; i++) {
        struct diagnostic *finding = &diagnostics->items[i];
        struct installed installed = {0};
        enum tristate accepted = finding->severity && finding->object_id && api_either_channel(finding->accepting)
                                     ? clusters_accept(clusters, count, finding, &installed)
                                     : TRISTATE_UNKNOWN;
        installed.doubtful |= !(possible & API_ONLY(installed.release));
        /* An example or a test may be meant for another cluster than the one that the repository sets up. */
        if (accepted == TRISTATE_NO && installed.first && !finding->position.origin->undeployed &&
            !position_is_sample(finding->position, installed.first->position))
            report_refused(finding, installed, arena);
        else if (accepted == TRISTATE_YES || (finding->releases && !(finding->releases & possible)))
            finding->severity = LEVEL_SILENT;
    }
}
