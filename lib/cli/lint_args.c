#include "cli/lint_args.h"

#include "base/text.h"
#include "base/timestamp.h"

#include <time.h>

static const char *const levels[] = {"error", "warning", "note", NULL};
static const char *const thresholds[] = {"error", "warning", "note", "never", NULL};

#define FIELD(name) offsetof(struct lint_args, name)

const struct option lint_args_options[] = {
    {"output", 'o', OPTION_CHOICE, FIELD(format), "FORMAT", .help = "the output format (default text)",
     CHOICES(lint_formats)},
    {"with", 0, OPTION_LIST, FIELD(manifests.context), "PATH",
     "also read these objects, but report nothing about them; repeatable", .path = true},
    {"complete", 0, OPTION_FLAG, FIELD(lint.complete),
     .help = "the input is a whole cluster, so a missing object is an error"},
    {"fail-on", 0, OPTION_CHOICE, FIELD(fail_on), "LEVEL", .help = "exit 1 for findings of this level or higher",
     CHOICES(thresholds)},
    {"disable", 0, OPTION_LIST, FIELD(disabled), "RULE,...", .help = "turn rules off; repeatable", CHOICES(lint_rules)},
    {"severity", 0, OPTION_LIST, FIELD(severities), "RULE=LEVEL",
     .help = "make a rule an error, a warning or a note; repeatable", CHOICES(lint_rules), .after_equals = levels},
    {"accept", 0, OPTION_LIST, FIELD(accept_files), "FILE",
     "skip the findings listed in a file from -o accept; repeatable", .path = true},
    {"all", 0, OPTION_FLAG, FIELD(lint.all), .help = "list every finding and unchecked part, not one for each cause"},
    {"now", 0, OPTION_TEXT, FIELD(now), "TIME", .help = "check certificate expiry at this date or time"},
    {"gateway-api-version", 0, OPTION_TEXT, FIELD(release), "X.Y", .help = "check against the CRDs of this release"},
    {"list-rules", 0, OPTION_FLAG, FIELD(list_rules), .help = "list the rules"},
    {"explain", 0, OPTION_TEXT, FIELD(explain), "RULE", .help = "describe a rule, with examples", CHOICES(lint_rules)},
    {0},
};

static const char *read_severity(struct lint_options *options, struct arena *arena, const char *item, size_t length)
{
    const char *equals = memchr(item, '=', length);
    size_t name_length = equals ? (size_t)(equals - item) : length;
    const struct lint_rule *rule = lint_rule_find(item, name_length);
    if (!rule && equals)
        return lint_rule_unknown(arena, item, name_length);
    for (enum level level = LEVEL_NOTE; equals && level <= LEVEL_ERROR; level++) {
        if (text_equal(arena_text(arena, equals + 1, length - name_length - 1), level_name(level))) {
            options->levels[rule - lint_rules] = level;
            return NULL;
        }
    }
    return arena_format(arena, "--severity cannot be \"%.*s\"; write RULE=error, RULE=warning or RULE=note",
                        (int)length, item);
}

static const char *read_disabled(struct lint_options *options, struct arena *arena, const char *item, size_t length)
{
    const struct lint_rule *rule = lint_rule_find(item, length);
    if (!rule)
        return lint_rule_unknown(arena, item, length);
    options->disabled[rule - lint_rules] = true;
    return NULL;
}

static const char *read_lists(struct lint_args *args, struct arena *arena, const string_vector *lists,
                              const char *(*read)(struct lint_options *, struct arena *, const char *, size_t))
{
    const char *problem = NULL, *item = NULL;
    size_t length = 0;
    for (size_t i = 0; i < lists->count; i++)
        for (const char *list = lists->items[i]; !problem && list_next(&list, &item, &length);)
            problem = read(&args->lint, arena, item, length);
    return problem;
}

static bool read_acceptances(struct lint_args *args, struct session *session)
{
    if (!session_reserve_inputs(session, &args->accept_files))
        return false;
    for (size_t i = 0; i < args->accept_files.count; i++)
        acceptances_read(&args->acceptances, args->accept_files.items[i], &session->arena, &session->diagnostics);
    args->lint.accepted = args->accept_files.count ? &args->acceptances : NULL;
    args->lint.ungrouped = lint_formats[args->format].write == lint_write_accept;
    return session_report(session, false);
}

bool lint_args_prepare(struct lint_args *args, struct session *session)
{
    struct arena *arena = &session->arena;
    const char *problem = read_lists(args, arena, &args->disabled, read_disabled);
    if (!problem)
        problem = read_lists(args, arena, &args->severities, read_severity);
    args->lint.now = (int64_t)time(NULL);
    if (!problem && args->now && !timestamp_parse(args->now, &args->lint.now))
        problem = arena_format(
            arena, "--now cannot be \"%s\"; write a date such as 2026-01-31, or 2026-01-31T12:00:00Z", args->now);
    bool later = false;
    enum api_release release = args->release ? api_release_parse(args->release, &later) : API_UNSTATED;
    if (!problem && args->release && !release)
        problem = arena_format(arena, "--gateway-api-version cannot be \"%s\"; write a release from 1.1 on, such as %s",
                               args->release, api_release_name(API_NEWEST));
    if (!problem && later)
        diagnostic_add(&session->diagnostics, arena, (struct diagnostic){.level = LEVEL_NOTE},
                       "Gateway API %s is read as %s, the newest release that gwhost knows", args->release,
                       api_release_name(API_NEWEST));
    if (problem)
        session_fail(session, "%s", problem);

    args->manifests.topology.assume_gateways = !args->lint.complete;
    session->ungrouped = args->lint.all;
    args->manifests.complete = args->lint.complete;
    args->manifests.topology.keep_duplicates = true;
    if (args->format == FORMAT_DEFAULT)
        args->format = LINT_FORMAT_TEXT;
    args->manifests.read =
        (struct read_options){.release = release,
                              .rules = true,
                              .for_lint = true,
                              .keep_text = args->format == LINT_FORMAT_TEXT && writer_for_person(&session->out)};
    return !problem && read_acceptances(args, session);
}

bool lint_args_fails(const struct lint_args *args, enum level level)
{
    static const int min[] = {LEVEL_ERROR, LEVEL_WARNING, LEVEL_NOTE, LEVEL_ERROR + 1};
    return (int)level >= min[args->fail_on] || (args->manifests.strict && level >= LEVEL_WARNING);
}
