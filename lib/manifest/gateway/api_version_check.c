/* The findings of the rule api-version: whether the CRDs serve an object as it is written. */
#include "manifest/gateway/crd_checks.h"

#include "base/variable_syntax.h"

/* The version that the newest release serves, and since when. */
static const char *advise_newest(struct arena *arena, enum kind kind)
{
    bool renamed = kind == KIND_X_LISTENER_SET;
    kind = renamed ? KIND_LISTENER_SET : kind;
    const char *version = api_release_advise(kind, API_NEWEST);
    api_releases serving = api_release_serving(kind, version).standard;
    if (serving == API_ALL)
        return arena_format(arena, "write apiVersion: %s/%s, which every release from 1.1 on serves", GATEWAY_GROUP,
                            version);
    return arena_format(arena,
                        "once your CRDs are from Gateway API %s or later and your controller has it, write "
                        "apiVersion: %s/%s%s",
                        api_releases_first(serving), GATEWAY_GROUP, version, renamed ? " and kind: ListenerSet" : "");
}

/* `served` are the releases that serve the version as written. */
static const char *advise_for(struct arena *arena, enum kind kind, enum api_release release, api_releases served)
{
    if (kind == KIND_X_LISTENER_SET && api_release_advise(KIND_LISTENER_SET, release))
        return "write apiVersion: " GATEWAY_GROUP "/v1 and kind: ListenerSet";
    const char *version = api_release_advise(kind, release);
    if (!version)
        return arena_format(arena, "it needs the CRDs of %s",
                            api_releases_describe(arena, api_either_channel(api_release_serving(kind, NULL))));
    bool standard = api_release_serving(kind, version).standard & API_ONLY(release);
    api_releases later = served & API_FROM(release);
    return arena_format(arena, "write apiVersion: %s/%s%s%s", kind_group(kind), version,
                        standard ? "" : ", of its experimental channel",
                        later ? arena_format(arena, ", or move to %s or later", api_releases_first(later)) : "");
}

void api_version_check(struct decoder *decoder, const char *api_version)
{
    enum kind kind = decoder->object.kind;
    enum api_release release = decoder->options->release;
    struct api_channels serving = api_release_serving(kind, decoder->version);
    api_releases served = api_either_channel(serving);
    decoder->object.first_release = (uint8_t)(served && !decoder->object.origin->from_chart ? api_first(served) : 0);
    if ((release ? served & API_ONLY(release) : serving.standard & API_ONLY(API_NEWEST)) ||
        decoder->object.origin->from_chart || variable_find(api_version))
        return;
    struct diagnostic diagnostic = {RULE_API_VERSION, .effect = EFFECT_LINT_ONLY,
                                    .position.mark = node_key_mark(decoder->root, "apiVersion"),
                                    .severity = served && !release ? LEVEL_WARNING : LEVEL_ERROR};
    diagnostic.group = arena_string(decoder->arena, api_version);
    diagnostic.accepting = release ? (struct api_channels){0} : serving;
    diagnostic.fix = release ? advise_for(decoder->arena, kind, release, served) : advise_newest(decoder->arena, kind);
    if (release)
        decoder_report(decoder, diagnostic, "Gateway API %s does not serve %s as %s", api_release_name(release),
                       kind_name(kind), api_version);
    else if (served)
        decoder_report(decoder, diagnostic,
                       "its apiVersion is experimental\nthe current standard CRDs do not serve %s as %s; "
                       "only the experimental CRDs of %s do",
                       kind_name(kind), api_version, api_releases_describe(decoder->arena, served));
    else
        decoder_report(decoder, diagnostic, "no release of Gateway API from 1.1 on serves %s as %s", kind_name(kind),
                       api_version);
}

struct diagnostic api_version_retired(struct decoder *decoder)
{
    struct diagnostic fields = {RULE_API_VERSION,
                                .level = LEVEL_NOTE,
                                .severity = LEVEL_WARNING,
                                .group = RETIRED_GROUP,
                                .position.mark = node_key_mark(decoder->root, "apiVersion"),
                                .fix = "rewrite the object for " GATEWAY_GROUP ", whose fields differ"};
    return diagnostic_format(decoder->arena, object_diagnostic(&decoder->object, fields),
                             "%s: %s is the group of Gateway API's first alpha, which gwhost does not read",
                             decoder->object.id, RETIRED_GROUP);
}
