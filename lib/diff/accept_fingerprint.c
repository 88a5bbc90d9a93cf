#include "diff/accept_fingerprint.h"

#include <inttypes.h>

enum { PLAN_FIELDS = 6 }; /* a plan change has only the columns */

/* FROZEN: hashed and never printed. Each text is followed by one detail of the cause, if it has any. */
static const char *const format_1_causes[CAUSE_KINDS][CAUSE_DETAILS] = {
    [CAUSE_HTTP_NOT_SERVED] = {"redirects HTTP to HTTPS, and the Gateway does not answer it"},
    [CAUSE_HTTP_NOT_REDIRECTED] = {"redirects HTTP to HTTPS, and the Gateway serves it"},
    [CAUSE_HTTP_NOW_REDIRECTED] = {"serves plain HTTP where the Gateway redirects to HTTPS"},
    [CAUSE_UNMATCHED_NOW_REDIRECTED] = {"has no rule for some paths that the Gateway redirects to HTTPS"},
    [CAUSE_HTTPS_REDIRECT_STATUS] = {"redirects to HTTPS with ", ", and the Gateway with "},
    [CAUSE_HTTPS_REDIRECT_DROPS_SLASH] = {"drops a final slash when it redirects to HTTPS"},
    [CAUSE_WWW_REDIRECT_DROPS_SLASH] = {"drops a final slash when it redirects a name's twin"},
    [CAUSE_REDIRECT_DROPS_QUERY] = {"drops the query when an annotation redirects, and the Gateway keeps it"},
    [CAUSE_REDIRECT_ORDER] = {"makes its other redirects before the one to HTTPS, and the Gateway after"},
    [CAUSE_NO_CERTIFICATE] = {"has no fitting certificate for a name that the Gateway serves"},
    [CAUSE_DEFAULT_CERTIFICATE] = {"answers HTTPS for a host without tls, with its default certificate"},
    [CAUSE_OTHER_CERTIFICATES] = {"presents other certificates than the Gateway"},
    [CAUSE_IGNORES_CASE] = {"ignores case in the paths of a host with use-regex or rewrite-target"},
    [CAUSE_CONTROLLER_SETTINGS] = {"has the settings "},
    [CAUSE_ONE_OF_SEVERAL_GATEWAYS] = {"hands over to "},
};

static const char *fingerprint(struct arena *arena, const char *const *fields, size_t count)
{
    struct buffer text = {0};
    for (size_t i = 0; i < count; i++)
        buffer_format(&text, "%zu:%s", fields[i] ? strlen(fields[i]) + 1 : 0, fields[i] ? fields[i] : "");
    return fingerprint_make(arena, DIFF_LETTER, buffer_finish(&text, arena));
}

const char *change_fingerprint(const struct change *change, struct arena *arena)
{
    if (change->general) {
        const struct cause *cause = change->cause;
        const char *const *words = format_1_causes[cause->kind];
        /* ARENA_JOIN stops at the first NULL. */
        const char *text =
            ARENA_JOIN(arena, cause->subject, " ", words[0], cause->details[0], words[1], cause->details[1]);
        return fingerprint(arena, (const char *const[]){change_names[change->kind], change->cluster, text}, 3);
    }
    const char *const fields[] = {change_names[change->kind],
                                  change->cluster,
                                  change->hostname,
                                  change->requests,
                                  change->answers[SIDE_OLD],
                                  change->answers[change->new_answer_unknown ? SIDE_OLD : SIDE_NEW],
                                  change->frontends[SIDE_OLD],
                                  change->frontends[SIDE_NEW],
                                  change->hidden_key,
                                  change->added_key};
    return fingerprint(arena, fields,
                       is_plan_change(change->kind) ? PLAN_FIELDS : COUNT_OF(fields) - !change->added_key);
}

bool change_is_accepted(const struct change *change, struct acceptances *acceptances, struct arena *arena)
{
    bool accepted = acceptances_match(acceptances, change_fingerprint(change, arena), LEVEL_NOTE);
    const enum change_kind kinds[] = {CHANGE_UNDECIDED, change->likely_kind};
    struct change former = *change;
    former.added_key = NULL;
    for (size_t i = 0; change->added_key && i < COUNT_OF(kinds); i++) {
        former.kind = kinds[i];
        accepted |= acceptances_match(acceptances, change_fingerprint(&former, arena), LEVEL_NOTE);
    }
    for (size_t i = 0; i < change->former_fingerprints.count; i++)
        accepted |= acceptances_match(acceptances, change->former_fingerprints.items[i], LEVEL_NOTE);
    return accepted;
}

const char *unknown_fingerprint_field(const struct unknown *unknown, struct arena *arena)
{
    const char *hex = arena_format(arena, "%" PRIx64, unknown->digest.words[0]);
    return unknown->object ? ARENA_JOIN(arena, unknown->object->id, " ", hex) : hex;
}
