#include "plan/txt_records.h"

#include "base/text.h"
#include "dnslink/txt_syntax.h"
#include "plan/add_records.h"

enum { TXT_VALUE_MAX = 8192 }; /* well inside the 64 KiB of a DNS message, even with several */

static const struct txt_kind {
    const char *annotation, *label, *prefix, *fix;
    const char *separators; /* between the values of one annotation */
    bool exclusive;         /* the oldest Route wins; otherwise the values of all Routes are combined */
} kinds[] = {
    {DNSLINK_ANNOTATION, DNSLINK_LABEL, DNSLINK_PREFIX, "write a value such as /ipfs/CID", "\n", true},
    {DNSADDR_ANNOTATION, DNSADDR_LABEL, DNSADDR_PREFIX, "write a value such as /ip4/192.0.2.1/tcp/4001/p2p/ID",
     "\n, \t", false},
};

static const struct pair *annotation_of(const struct dns_target *target, size_t index, const struct txt_kind *kind)
{
    const struct attachment *attachment = target->attachments[index];
    const struct pair *pair = pairs_find(attachment->route->object.annotations, kind->annotation);
    return pair && !hostname_is_wildcard(target->name) && dns_target_owns(target, attachment) ? pair : NULL;
}

bool txt_records_wanted(const struct dns_target *target)
{
    for (size_t i = 0; i < target->attachment_count; i++)
        for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
            if (annotation_of(target, i, &kinds[kind]))
                return true;
    return false;
}

static const struct txt_kind *kind_of(const struct pair *pair)
{
    return text_equal(pair->key, kinds[0].annotation) ? &kinds[0] : &kinds[1];
}

const char *txt_annotation_fix(const struct pair *pair)
{
    return kind_of(pair)->fix;
}

const char *txt_annotation_parse(struct arena *arena, const struct pair *pair, string_vector *values)
{
    const struct txt_kind *kind = kind_of(pair);
    const char *problem = "it is empty", *text = pair->value;
    while (*(text += strspn(text, kind->separators))) {
        const char *value = text;
        size_t length = strcspn(text, kind->separators);
        text += length;
        bytes_trim(&value, &length);
        if (bytes_start(value, length, kind->prefix)) {
            value += strlen(kind->prefix);
            length -= strlen(kind->prefix);
        }
        problem = length > TXT_VALUE_MAX ? "it is longer than 8192 characters" : dnslink_value_problem(value, length);
        if (problem)
            break;
        if (values)
            VECTOR_PUSH(values, arena_format(arena, "%s%.*s", kind->prefix, (int)length, value));
    }
    return problem ? arena_format(arena, "the annotation %s is not valid: %s", kind->annotation, problem) : NULL;
}

/* The index of the attachment whose Route is the oldest with the annotation; the count if none has it. */
static size_t oldest_annotated(const struct dns_target *target, const struct txt_kind *kind)
{
    size_t oldest = target->attachment_count;
    for (size_t i = 0; i < target->attachment_count; i++)
        if (annotation_of(target, i, kind) &&
            (oldest == target->attachment_count || object_compare_age(&target->attachments[i]->route->object,
                                                                      &target->attachments[oldest]->route->object) < 0))
            oldest = i;
    return oldest;
}

static void add_kind(struct dns_plan *plan, const struct dns_target *target, const struct txt_kind *kind)
{
    size_t oldest = oldest_annotated(target, kind);
    if (oldest == target->attachment_count)
        return;
    const char *name = arena_format(plan->arena, "%s%s", kind->label, target->name.text);
    string_vector values = {0};
    for (size_t i = 0; i < target->attachment_count; i++) {
        const struct object *route = &target->attachments[i]->route->object;
        const struct pair *pair = annotation_of(target, i, kind);
        const char *problem = NULL;
        if (pair && kind->exclusive && !text_equal(pair->value, annotation_of(target, oldest, kind)->value))
            VECTOR_PUSH(&plan->skips,
                        (struct skip){name, SKIP_CONFLICT,
                                      arena_format(plan->arena, "%s asks for a different link than the older %s",
                                                   route->id, target->attachments[oldest]->route->object.id),
                                      "keep the annotation on one of them", object_position(route, pair->mark),
                                      attachment_cluster(target->attachments[i])});
        else if (pair && (problem = txt_annotation_parse(plan->arena, pair, &values)))
            dns_plan_report(plan, LEVEL_ERROR, object_position(route, pair->mark), kind->fix, "%s: %s", route->id,
                            problem);
    }
    VECTOR_SORT_UNIQUE(&values, string_order);
    VECTOR_FINISH(&values, plan->arena);
    if (strlen(name) > NAME_LENGTH_MAX)
        dns_plan_skip(plan, target, SKIP_TOO_LONG, "shorten the hostname",
                      "with %s before it, the name is longer than 253 characters", kind->label);
    else
        dns_plan_add(plan, target,
                     (struct record){name, RECORD_TXT, .targets = values.items, .target_count = values.count});
}

void txt_records_add(struct dns_plan *plan, const struct dns_target *target)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        add_kind(plan, target, &kinds[i]);
}
