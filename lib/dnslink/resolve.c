#include "dnslink/dnslink.h"

#include "base/text.h"
#include "name/url.h"

enum { NAMESPACE_LENGTH = sizeof "/ipfs/" - 1 };

static const struct {
    const char *name;
    unsigned status;
} verdicts[] = {
    {"resolved", 200},    {"ipns-key", 200},        {"no-dnslink", 404},
    {"not-allowed", 403}, {"recursion-limit", 400}, {"invalid", 400},
};

const char *walk_verdict_name(enum walk_verdict verdict)
{
    return verdicts[verdict].name;
}

unsigned walk_verdict_status(enum walk_verdict verdict)
{
    return verdicts[verdict].status;
}

/* Whether a server that decodes the path, or takes a backslash for a slash, would still find ".." in it. */
static bool hides_parent_segment(struct arena *arena, const char *path)
{
    const char *decoded = url_decode(arena, path, strlen(path));
    for (size_t length = 0; *decoded; decoded += length + (decoded[length] != '\0')) {
        length = strcspn(decoded, "/\\");
        if (length == 2 && text_starts(decoded, ".."))
            return true;
    }
    return false;
}

/* Each path is resolved against its own root before it is joined to another, so ".." never leaves it. */
static const char *safe_path(struct arena *arena, const char *path)
{
    path = *path ? url_path_normalise(arena, path) : path;
    return hides_parent_segment(arena, path) ? NULL : path;
}

static void end_walk(struct link_walk *walk, enum walk_verdict verdict, const char *message)
{
    walk->verdict = verdict;
    walk->message = message;
}

static const struct link_entry *first_for_ipfs(const struct link_set *set)
{
    for (size_t i = 0; i < set->valid; i++) {
        const char *value = set->entries.items[i].value;
        if ((text_starts(value, "/ipfs/") || text_starts(value, "/ipns/")) && value[NAMESPACE_LENGTH] != '/')
            return &set->entries.items[i];
    }
    return NULL;
}

/* Follows one link, and prepends its path to `path`. Returns the next name, or NULL at the end of the walk. */
static const char *follow_link(struct link_resolver *resolver, struct link_walk *walk, const char *name,
                               const char **path)
{
    struct arena *arena = resolver->arena;
    const struct link_set *set = dnslink_entries(resolver, name);
    const struct link_entry *entry = first_for_ipfs(set);
    VECTOR_PUSH(&walk->steps, (struct walk_step){set, entry});
    walk->failure = set->failure;
    if (!entry) {
        end_walk(walk, WALK_NO_DNSLINK, arena_format(arena, "%s has no DNSLink entry for /ipfs/ or /ipns/", name));
        return NULL;
    }
    walk->ttl = entry->ttl < walk->ttl ? entry->ttl : walk->ttl;

    const char *identifier = entry->value + NAMESPACE_LENGTH;
    const char *root = arena_text(arena, identifier, strcspn(identifier, "/")),
               *link_path = safe_path(arena, identifier + strlen(root));
    bool ipns = text_starts(entry->value, "/ipns/"), recurses = ipns && strchr(root, '.');
    struct name_report next;
    name_validate(root, strlen(root), PROFILE_DNS, &next);
    if (!link_path || text_equal(root, ".") || hides_parent_segment(arena, root) || (recurses && !next.usable)) {
        end_walk(walk, WALK_INVALID,
                 arena_format(arena, "the entry %s of %s is not a valid content path", entry->value, name));
        return NULL;
    }
    *path = arena_format(arena, "%.*s%s", (int)(strlen(link_path) - (**path && text_ends(link_path, "/"))), link_path,
                         *path);
    if (recurses)
        return hostname_from_report(arena, &next).text;
    walk->path = arena_format(arena, "%.*s%s%s", NAMESPACE_LENGTH, entry->value, root, *path);
    end_walk(walk, ipns ? WALK_IPNS_KEY : WALK_RESOLVED, NULL);
    return NULL;
}

static const char *parse_query(struct arena *arena, const char *query, struct url *url)
{
    const char *problem = url_parse(arena, query, url);
    if (problem)
        return problem;
    if (url->scheme && !list_has("http, https, ipns", url->scheme))
        return arena_format(arena, "the scheme \"%s\" is not known; use http or https", url->scheme);
    if (host_is_address(url->host))
        return "an IP address has no DNSLink; give the Host's name";
    url->path = safe_path(arena, url->path);
    return url->path ? NULL : "the path hides a .. behind an encoded slash or a backslash";
}

struct link_walk dnslink_walk(struct link_resolver *resolver, const char *query)
{
    struct link_walk walk = {.query = query, .ttl = UINT32_MAX};
    struct url url;
    const char *problem = parse_query(resolver->arena, query, &url), *name = NULL;
    if (problem)
        end_walk(&walk, WALK_INVALID, problem);
    else if (!link_name_allowed(resolver, url.host.text))
        end_walk(&walk, WALK_NOT_ALLOWED,
                 arena_format(resolver->arena, "no hostname of --allow or the manifests covers %s", url.host.text));
    else
        name = url.host.text;
    while (name && walk.steps.count < resolver->depth)
        name = follow_link(resolver, &walk, name, &url.path);
    if (name)
        end_walk(&walk, WALK_RECURSION_LIMIT,
                 arena_format(resolver->arena, "redirection %zu, to %s, reaches the limit", resolver->depth, name));
    VECTOR_FINISH(&walk.steps, resolver->arena);
    return walk;
}
