#include "dnslink/dnslink.h"

#include "base/text.h"
#include "dnslink/txt_syntax.h"
#include "name/url.h"

static int entry_order(const void *left, const void *right)
{
    const struct link_entry *a = left, *b = right;
    if (a->problem || b->problem)
        return a->problem && b->problem ? strcmp(a->value, b->value) : a->problem ? 1 : -1;
    size_t first = strcspn(a->value + 1, "/"), second = strcspn(b->value + 1, "/");
    int order = strncmp(a->value + 1, b->value + 1, first < second ? first : second);
    order = order ? order : COMPARE(first, second);
    return order ? order : strcmp(a->value, b->value);
}

static void read_entries(struct link_resolver *resolver, struct link_set *set, const char *owner, const char *prefix)
{
    struct dns_answer answer = {.status = ANSWER_NO_NAME};
    struct name_report report;
    name_validate(owner, strlen(owner), PROFILE_DNS, &report);
    if (report.usable) /* a name too long for the DNS does not exist */
        answer = dns_lookup(resolver->source, resolver->arena, owner, RECORD_TXT, NULL, NULL);
    /* NXDOMAIN after a CNAME is about its target: the name itself exists. */
    *set = (struct link_set){set->name, owner, answer.aliases, answer.status != ANSWER_NO_NAME || answer.aliases.count,
                             .failure = answer.problem};
    for (size_t i = 0; i < answer.values.count; i++) {
        struct answer_value text = answer.values.items[i];
        if (bytes_start(text.text, text.length, prefix)) {
            const char *value = text.text + strlen(prefix);
            VECTOR_PUSH(
                &set->entries,
                (struct link_entry){value, dnslink_value_problem(value, text.length - strlen(prefix)), answer.ttl});
        }
    }
    VECTOR_SORT_UNIQUE(&set->entries, entry_order);
    VECTOR_FINISH(&set->entries, resolver->arena);
    while (set->valid < set->entries.count && !set->entries.items[set->valid].problem)
        set->valid++;
}

static const struct link_set *entries_of(struct link_resolver *resolver, const char *name, const char *label,
                                         const char *prefix, bool fall_back)
{
    if (text_starts(name, label))
        name += strlen(label);
    const char *owner = arena_format(resolver->arena, "%s%s", label, name);
    void **slot = map_slot(&resolver->cache, owner);
    if (*slot)
        return *slot;
    struct link_set *set = *slot = ARENA_MAKE(resolver->arena, struct link_set, .name = name);
    read_entries(resolver, set, owner, prefix);
    if (!set->exists && fall_back)
        read_entries(resolver, set, name, prefix);
    return set;
}

const struct link_set *dnslink_entries(struct link_resolver *resolver, const char *name)
{
    return entries_of(resolver, name, DNSLINK_LABEL, DNSLINK_PREFIX, true);
}

const struct link_set *dnsaddr_entries(struct link_resolver *resolver, const char *name)
{
    return entries_of(resolver, name, DNSADDR_LABEL, DNSADDR_PREFIX, false);
}

const char *link_name_parse(struct arena *arena, const char *text, const char **name)
{
    struct url url;
    struct name_report report;
    const char *problem = url_parse(arena, text, &url);
    if (!problem && !host_is_address(url.host)) {
        *name = url.host.text;
        return NULL;
    }
    name_validate(text, strlen(text), PROFILE_DNS, &report);
    *name = hostname_from_report(arena, &report).text;
    return report.usable && !strstr(text, "://") ? NULL
           : problem                             ? problem
                                                 : "the URL has an IP address, not a DNS name";
}

bool link_name_allowed(const struct link_resolver *resolver, const char *name)
{
    if (!resolver->allowed)
        return true;
    struct suffix_search search = suffix_index_covering(resolver->allowed, hostname_of(name));
    return suffix_search_next(&search) != NULL;
}
