#include "manifest/gateway/crd_errors.h"

#include "base/variable_syntax.h"

/* A chart chooses the apiVersion itself, and one that nothing serves has a finding of its own. */
static struct api_channels serving_object(const struct decoder *decoder)
{
    struct api_channels serving = api_release_serving(decoder->object.kind, decoder->version);
    return api_either_channel(serving) && !decoder->object.origin->from_chart
               ? serving
               : api_release_serving(decoder->object.kind, NULL);
}

const char *crd_error_set_level(struct decoder *decoder, enum api_feature feature, struct diagnostic *diagnostic)
{
    struct api_channels serving = serving_object(decoder), accepting = api_release_accepting(feature);
    api_releases served = api_either_channel(serving), given = API_ONLY(decoder->options->release) & served;
    api_releases accepted = (accepting.standard & serving.standard) | (accepting.experimental & serving.experimental);
    api_releases refused = served & (api_releases)~accepted, candidates = given ? given : served;
    /* What only earlier releases refuse is valid on most clusters, and certainly on one that has stored the object. */
    api_releases earlier = !given && (accepted & API_ONLY(API_NEWEST)) ? refused : 0;
    bool allowed = !(refused & candidates) || (earlier && decoder->object.created != CREATED_UNKNOWN);
    diagnostic->releases = allowed ? API_NONE : earlier;
    diagnostic->severity = earlier ? LEVEL_NOTE : accepted & candidates ? LEVEL_WARNING : LEVEL_ERROR;
    diagnostic->group = earlier ? "older releases" : NULL;
    if (!decoder->options->release)
        diagnostic->accepting =
            (struct api_channels){accepting.standard & serving.standard, accepting.experimental & serving.experimental};
    if (allowed || !accepted)
        return NULL;
    const char *needed =
        arena_format(decoder->arena, "the CRDs of %s%s", api_releases_describe(decoder->arena, accepted),
                     accepting.standard ? "" : ", of the experimental channel");
    if (earlier)
        diagnostic->fix =
            arena_format(decoder->arena, "name your release with --gateway-api-version; it is valid with %s", needed);
    else if (!diagnostic->fix)
        diagnostic->fix = arena_format(decoder->arena, "it needs %s%s", needed,
                                       given ? "" : ": name your release with --gateway-api-version");
    return api_releases_describe(decoder->arena, refused);
}

static bool first_time(struct decoder *decoder, enum api_feature feature)
{
    uint64_t bit = UINT64_C(1) << feature;
    bool first = decoder->options->for_lint && !(decoder->api_features & bit);
    decoder->api_features |= bit;
    return first;
}

void crd_error_report_some(struct decoder *decoder, enum api_feature feature, struct diagnostic diagnostic,
                           const char *format, ...)
{
    if (!first_time(decoder, feature))
        return;
    const char *releases = crd_error_set_level(decoder, feature, &diagnostic);
    if (diagnostic.releases == API_NONE)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(decoder->arena, format, arguments);
    va_end(arguments);
    if (!diagnostic.fix)
        diagnostic.fix = "it needs a later apiVersion";
    decoder_report(decoder, diagnostic, "%s%s%s", message, releases ? ", which is refused by Gateway API " : "",
                   releases ? releases : "");
}

void crd_error_check_field(struct decoder *decoder, enum api_feature feature, const struct node *mapping,
                           const char *holder, const char *key, const char *fix)
{
    if (!decoder->options->for_lint || !node_get(mapping, key))
        return;
    struct diagnostic diagnostic = {RULE_UNKNOWN_FIELD, .effect = EFFECT_LINT_ONLY,
                                    .position.mark = node_key_mark(mapping, key), .fix = fix};
    crd_error_report_some(decoder, feature, diagnostic, "%s has the field \"%s\"", holder, key);
}

const char *crd_known_text(const struct node *mapping, const char *key)
{
    const char *text = node_get_text(mapping, key);
    return variable_find(text) ? NULL : text;
}
