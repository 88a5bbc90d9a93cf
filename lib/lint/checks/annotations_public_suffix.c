/* Checks of single objects that decoding does not make: gwhost's own annotations, and wildcards on public suffixes. */
#include "base/did_you_mean.h"
#include "base/text.h"
#include "dns/zone_apex.h"
#include "dnslink/txt_syntax.h"
#include "lint/check_helpers.h"
#include "plan/txt_records.h"

static void check_ignore(struct linter *linter, const struct object *object, const struct pair *pair)
{
    const char *list = pair->value, *name = NULL;
    size_t length = 0;
    while (list_next(&list, &name, &length))
        if (!lint_rule_find(name, length))
            linter_report(linter,
                          (struct diagnostic){RULE_INVALID_FIELD, object, .position.mark = pair->mark,
                                              .fix = lint_rule_suggest(linter->arena, name, length)},
                          "%s: " IGNORE_ANNOTATION " names an unknown rule\nthere is no rule \"%.*s\"", object->id,
                          (int)length, name);
}

static void check_annotation(struct linter *linter, const struct object *object, const struct pair *pair)
{
    static const char *const known[] = {IGNORE_ANNOTATION, DNSLINK_ANNOTATION, DNSADDR_ANNOTATION};
    if (text_equal(pair->key, IGNORE_ANNOTATION))
        check_ignore(linter, object, pair);
    bool records = text_equal(pair->key, DNSLINK_ANNOTATION) || text_equal(pair->key, DNSADDR_ANNOTATION);
    const char *problem = records ? txt_annotation_parse(linter->arena, pair, NULL) : NULL;
    if (problem)
        linter_report(linter,
                      (struct diagnostic){RULE_INVALID_FIELD, object, .position.mark = pair->mark,
                                          .fix = txt_annotation_fix(pair)},
                      "%s: %s", object->id, problem);
    if (!text_starts(pair->key, "gwhost/"))
        return;
    struct spelling spelling = {.word = pair->key};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (text_equal(pair->key, known[i]))
            return;
        spelling_consider(&spelling, known[i]);
    }
    const char *fix = spelling.best ? arena_format(linter->arena, "did you mean %s?", spelling.best) : "remove it";
    linter_report(linter,
                  (struct diagnostic){RULE_UNKNOWN_FIELD, object, .position.mark = pair->mark, .fix = fix,
                                      .severity = LEVEL_WARNING},
                  "%s: gwhost has no annotation %s", object->id, pair->key);
}

static void check_suffix(struct linter *linter, const struct object *object, struct hostname name, struct mark mark)
{
    if (hostname_is_wildcard(name) && !hostname_is_any(name) && name_is_listed_suffix(hostname_base(name)))
        linter_report(linter,
                      (struct diagnostic){RULE_HOSTNAME_RISKY, object, .position.mark = mark,
                                          .fix = "put the wildcard under a domain of your own"},
                      "%s: the wildcard %s covers other people's domains\nit is directly on a public suffix",
                      object->id, name.text);
}

static void check_object(struct linter *linter, const struct object *object)
{
    for (size_t i = 0; i < object->annotations.count; i++)
        check_annotation(linter, object, &object->annotations.items[i]);
    if (kind_is_route(object->kind)) {
        const struct route *route = (const struct route *)object;
        for (size_t i = 0; i < route->hostname_count; i++)
            check_suffix(linter, object, route->hostnames[i].name, route->hostnames[i].mark);
    } else if (kind_has_listeners(object->kind)) {
        const struct listener_owner *owner = (const struct listener_owner *)object;
        for (size_t i = 0; i < owner->listener_count; i++)
            if (!owner->listeners[i].bad_hostname)
                check_suffix(linter, object, owner->listeners[i].hostname, owner->listeners[i].hostname_mark);
    }
}

void lint_annotations_public_suffix(struct linter *linter)
{
    const object_vector *objects = &linter->topology->inventory.objects;
    for (size_t i = 0; i < objects->count; i++)
        check_object(linter, objects->items[i]);
}
