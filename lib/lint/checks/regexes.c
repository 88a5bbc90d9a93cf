/* Regexes that a proxy rejects, and capture references in a rewrite, which Gateway API does not expand. */
#include "base/text.h"
#include "base/variable_syntax.h"
#include "lint/check_helpers.h"

/* The regex engines that the controllers of a Route's parents use. */
struct regex_engines {
    const struct controller_quirks *re2, *pcre; /* one that uses it, or NULL */
    bool unknown;                               /* some parent's engine is not known */
};

static struct regex_engines engines_of(const struct topology *topology, const struct route_result *result)
{
    struct regex_engines engines = {.unknown = !result->attempt_count};
    enum controller_id chosen =
        topology->options->controller == CONTROLLER_AUTO ? CONTROLLER_SPEC : topology->options->controller;
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct parent *parent = topology->attempts.items[result->first_attempt + i].parent;
        const struct controller_quirks *quirks = parent && parent->gateway && !parent->gateway->assumed
                                                     ? parent->quirks
                                                     : &topology->controller_quirks[chosen];
        engines.re2 = has_quirk(quirks, USES_RE2) ? quirks : engines.re2;
        engines.pcre = has_quirk(quirks, USES_PCRE) ? quirks : engines.pcre;
        engines.unknown |= !has_quirk(quirks, USES_RE2) && !has_quirk(quirks, USES_PCRE);
    }
    return engines;
}

static void check_regex(struct linter *linter, const struct route_result *result, const struct match *match,
                        const char *pattern)
{
    const struct object *route = &result->route->object;
    struct arena *arena = linter->arena;
    if (!pattern || (route->has_variable && variable_find(pattern)))
        return;
    struct regex_errors faults = regex_check(&linter->router.matcher.regexes, arena, pattern);
    if (!faults.re2 && !faults.pcre)
        return;
    struct regex_engines engines = engines_of(linter->topology, result);
    struct diagnostic finding = {RULE_REGEX_INVALID, route, .position.mark = match->mark,
                                 .fix = faults.fix ? faults.fix : "correct it"};
    const char *problem = NULL;
    if (faults.re2 && faults.pcre) {
        problem = arena_format(arena, "does not compile: %s", faults.re2);
    } else if (faults.re2 && engines.re2) {
        problem = arena_format(arena, "is refused by %s: %s", engines.re2->controller->title, faults.re2);
    } else if (faults.re2 && engines.unknown) {
        problem = arena_format(arena, "is refused by RE2, which most proxies use: %s", faults.re2);
        finding.severity = LEVEL_WARNING;
    } else if (faults.pcre && engines.pcre && pattern == match->path) {
        problem = arena_format(arena, "may be refused by %s, which uses PCRE: %s", engines.pcre->controller->title,
                               faults.pcre);
        finding.severity = LEVEL_WARNING;
    }
    if (problem)
        linter_report(linter, finding, "%s has a regex that %s\n\"%s\" %s", route->id,
                      finding.severity ? "may be invalid" : "is invalid", pattern, problem);
}

static void check_match(struct linter *linter, const struct route_result *result, const struct match *match)
{
    if (match->type == PATH_REGEX)
        check_regex(linter, result, match, match->path);
    if (match->type == PATH_REGEX && result->route->object.kind == KIND_GRPC_ROUTE)
        check_regex(linter, result, match, match->method);
    for (size_t i = 0; i < match->headers.count + match->parameters.count; i++) {
        const struct condition *condition =
            i < match->headers.count ? &match->headers.items[i] : &match->parameters.items[i - match->headers.count];
        if (condition->regex)
            check_regex(linter, result, match, condition->value);
    }
}

static void check_capture(struct linter *linter, const struct object *route, const struct new_path *path)
{
    const char *text = path->full_path ? path->full_path : path->prefix;
    for (const char *dollar = text; dollar && (dollar = strchr(dollar, '$')); dollar++) {
        bool braced = dollar[1] == '{';
        if (!ascii_digit(dollar[1 + braced]))
            continue;
        linter_report(linter,
                      (struct diagnostic){RULE_REWRITE_LITERAL, route, .position.mark = path->mark,
                                          .fix = "to keep the rest of a path, match it by PathPrefix and use "
                                                 "ReplacePrefixMatch; for captures, use your controller's own filter"},
                      "%s: a capture in the new path is not expanded\nGateway API has no captures, so the path becomes "
                      "\"%s\" literally",
                      route->id, text);
        return;
    }
}

void lint_regexes(struct linter *linter, const struct route_result *result)
{
    const struct route *route = result->route;
    for (size_t number = 0; number < route->rule_count; number++) {
        const struct rule *rule = &route->rules[number];
        for (size_t i = 0; i < rule->match_count; i++)
            check_match(linter, result, &rule->matches[i]);
        if (rule->redirect)
            check_capture(linter, &route->object, &rule->redirect->path);
        if (rule->rewrite)
            check_capture(linter, &route->object, &rule->rewrite->path);
        for (size_t i = 0; i < rule->backend_count; i++)
            if (rule->backends[i].rewrite)
                check_capture(linter, &route->object, &rule->backends[i].rewrite->path);
    }
}
