/* The indexes used in routing give the same answers as trying every match, hostname and ReferenceGrant. */
#include "base/text.h"
#include "lint/checks/coalescing_index.h"
#include "regex/prefilter.h"
#include "regex/required_literals.h"
#include "request/precedence.h"
#include "request/router.h"
#include "support/random_cluster.h"
#include "support/tap.h"

#include <strings.h>

enum {
    PATTERNS = 4000,
    INPUTS = 30,
    WORLDS = 40,
    ROUTES = 300,
    REQUESTS = 300,
    CERTIFICATES = 2000,
    PORTS = 300,
    GRANTS = 12
};

#define HEAD "---\napiVersion: gateway.networking.k8s.io/v1\nkind: "

static const char *random_text(struct arena *arena, const char *const *pieces, size_t count, size_t max)
{
    struct buffer text = {0};
    buffer_add(&text, "");
    for (size_t left = 1 + random_below(max); left; left--)
        buffer_add(&text, pieces[random_below(count)]);
    return buffer_finish(&text, arena);
}

static const char *random_pattern(struct arena *arena)
{
    static const char *const pieces[] = {"a",     "b",     "ab",    "B",     "k",     "1",      "/",    ".",
                                         ".*",    "a?",    "b+",    "(ab)*", "(ab)+", "(a|b1)", "(a|)", "|",
                                         "[ab]",  "[aA]",  "(?i)",  "^",     "$",     "\\b",    "a{2}", "b{0}",
                                         "a{01}", "b{,2}", "(?!b)", "\\141", "("};
    return random_text(arena, pieces, COUNT_OF(pieces), 4);
}

static const char *random_subject(struct arena *arena)
{
    static const char *const pieces[] = {"a", "b", "ab", "A", "B", "k", "1"};
    return random_text(arena, pieces, COUNT_OF(pieces), 3);
}

static bool has_literals(struct arena *arena, literal_set_vector sets, const char *subject)
{
    char *lowered = arena_string(arena, subject);
    text_lower(lowered);
    for (size_t i = 0; i < sets.count; i++) {
        bool found = false;
        for (size_t j = 0; j < sets.items[i].count; j++)
            found |= strstr(lowered, sets.items[i].items[j]) != NULL;
        if (!found)
            return false;
    }
    return true;
}

/* Alternatives are joined by "|", and sets by spaces. */
static const char *literals_text(struct arena *arena, const char *pattern, bool only_leading)
{
    literal_set_vector sets = regex_required_literals(arena, pattern, only_leading);
    struct buffer text = {0};
    for (size_t i = 0; i < sets.count; i++)
        for (size_t j = 0; j < sets.items[i].count; j++)
            buffer_join(&text, j ? "|" : " ", sets.items[i].items[j]);
    return buffer_finish(&text, arena);
}

static void test_literal_table(void)
{
    /* The pattern, its leading text, and all its literals. */
    static const char *const table[][3] = {
        {"/api(/|$)(.*)", "/api", "/api"},
        {"^/App\\.js", "/app.js", "/app.js"},
        {"/pr-7/(?!admin)x", "/pr-7/", "/pr-7/ x"},
        {"/(api|web)/v[0-9]+/pr-7(/.*)?", "/", "/ api|web /v /pr-7"},
        {"/files?", "/file", "/file"},
        {"/ab+c", "/ab", "/ab c"},
        {"/ab{0}", "/a", "/a"},
        {"/ab{,2}c", "/a", "/a c"},
        {"/a.b", "/a", "/a b"},
        {"/a[|(]", "/a", "/a"},
        {"/a\\|b", "/a|b", "/a|b"},
        {"/a|/b", "", "/a|/b"},
        {"/a|.", "", ""},
        {"/a[(]|b", "", "/a|b"},
        {"/a[](]|b", "", "/a|b"},
        {"/a[[:alpha:](]|b", "", "/a|b"},
        {"/a[+-[:alpha:]|b]", "", ""},
        {"/a\\(|b", "", "/a(|b"},
        {"/a\\Q(\\E|b", "", "/a(|b"},
        {"\\Q/a.b\\E?", "/a.", "/a."},
        {"/a\\x41/\\p{Lu}/\\101", "/a", "/a / /"},
        {"/(?P<id>ab)(?<=b)(?>cd)", "/", "/ ab cd"},
        {"/a\\c(|b", "", ""},
        {"/a\\E?", "", ""},
        {"/a\\Q\\E?", "", ""},
        {"/a(?#c)?", "", ""},
        {"/a(?x) ?", "", ""},
        {"/a(?i)?", "", ""},
        {"/a(?<*b>c)", "", ""},
        {"(?i)/kas", "", "/ a"},
        {"/a(*MARK:()|b", "", ""},
    };
    struct arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        tap_same(literals_text(&arena, table[i][0], true), table[i][1], table[i][0]);
        tap_same(literals_text(&arena, table[i][0], false), table[i][2], table[i][0]);
    }
    arena_free(&arena);
}

static const char *random_odd_pattern(struct arena *arena)
{
    static const char *const pieces[] = {
        "a",    "a",         "b",   "B", "1",  "?",   "*",   "+",   "{0}", "|",    "|",     "(",    ")",    "(",
        ")",    "[",         "]",   "^", "\\", "\\Q", "\\E", "\\c", "(?#", "(?:",  "(?!",   "(?<=", "(?x)", " ",
        "(?i)", "[:alpha:]", "\\.", "-", "{",  "}",   ",",   "\\x", "6",   "\\pL", "(?<a>", "(?>",  "(?=",  "k"};
    return ARENA_JOIN(arena, "a", random_text(arena, pieces, COUNT_OF(pieces), 7));
}

static void test_random_literals(const char *(*make_pattern)(struct arena *), size_t rounds)
{
    struct arena arena = {0};
    struct regex_cache regexes = {0};
    size_t matched = 0, wrong = 0;
    for (size_t round = 0; round < rounds; round++) {
        const char *pattern = make_pattern(&arena), *problem = NULL;
        struct flavour flavour = {(enum regex_dialect)random_below(DIALECT_PCRE + 1),
                                  (enum anchoring)random_below(ANCHORED_NEITHER + 1)};
        literal_set_vector sets = regex_required_literals(&arena, pattern, false);
        for (size_t i = 0; sets.count && i < INPUTS; i++) {
            const char *subject = i ? random_subject(&arena) : "\xe2\x84\xaa"; /* the Kelvin sign folds to k */
            if (regex_match(&regexes, &arena, flavour, pattern, subject, &problem) != REGEX_MATCH)
                continue;
            matched++;
            wrong += !has_literals(&arena, sets, subject);
        }
    }
    tap_ok(matched > PATTERNS / 2 && !wrong, "a subject that matches has every required literal (%zu)", matched);
    regex_cache_free(&regexes);
    arena_free(&arena);
}

static void test_leading_text(void)
{
    struct arena arena = {0};
    struct regex_cache regexes = {0};
    size_t matched = 0, wrong = 0;
    for (size_t round = 0; round < (size_t)PATTERNS * 10; round++) {
        const char *pattern = random_odd_pattern(&arena), *problem = NULL;
        const char *leading = literals_text(&arena, pattern, true), *whole = ARENA_JOIN(&arena, "(?i)^", pattern);
        for (size_t i = 0; *leading && i < INPUTS; i++) {
            const char *subject = random_subject(&arena);
            if (regex_match(&regexes, &arena, (struct flavour){DIALECT_PCRE, ANCHORED_NEITHER}, whole, subject,
                            &problem) != REGEX_MATCH)
                continue;
            matched++;
            wrong += strncasecmp(subject, leading, strlen(leading)) != 0;
        }
    }
    tap_ok(matched > PATTERNS && !wrong, "what PCRE2 matches starts with the pattern's leading text (%zu)", matched);
    regex_cache_free(&regexes);
    arena_free(&arena);
}

static void test_prefilter(enum prefilter_test test)
{
    struct arena arena = {0};
    struct regex_cache regexes = {0};
    const char *patterns[ROUTES], *problem = NULL;
    struct prefilter *prefilter = prefilter_start(&arena, ROUTES);
    for (size_t i = 0; i < ROUTES; i++) {
        patterns[i] = random_pattern(&arena);
        prefilter_require(prefilter, i, 0, test, patterns[i]);
    }
    prefilter_finish(prefilter);
    size_t skipped = 0, wrong = 0;
    for (size_t round = 0; round < REQUESTS; round++) {
        const char *subject = random_subject(&arena);
        struct prefilter_search search = {prefilter};
        prefilter_search_add(&search, 0, subject);
        size_t next = 0;
        for (bool more = true; more; next++) {
            size_t item = 0;
            more = prefilter_search_next(&search, &item);
            wrong += more && item < next;
            for (; next < (more ? item : ROUTES); next++, skipped++)
                wrong += regex_match(&regexes, &arena, (struct flavour){DIALECT_PCRE, ANCHORED_START}, patterns[next],
                                     subject, &problem) == REGEX_MATCH;
        }
        prefilter_search_free(&search);
    }
    tap_ok(skipped > ROUTES * REQUESTS / 20 && !wrong,
           "the prefilter keeps the order, and skips no regex that matches (%zu)", skipped);
    regex_cache_free(&regexes);
    arena_free(&arena);
}

static const char *const field_names[] = {"x", "y", "host"};

static void add_conditions(struct arena *arena, struct buffer *text, const char *key)
{
    buffer_format(text, "%s: [", key);
    for (size_t i = 0; i < COUNT_OF(field_names); i++) {
        bool regex = random_below(2);
        if (!random_below(i + 2))
            buffer_format(text, "{name: %s, type: %s, value: '%s'}, ", field_names[i],
                          regex ? "RegularExpression" : "Exact", regex ? random_pattern(arena) : random_subject(arena));
    }
    buffer_add(text, "], ");
}

static void add_route(struct arena *arena, struct buffer *text, size_t number)
{
    static const char *const hostnames[] = {"a.b", "'*.b'", ""}, *const paths[] = {"/", "/a", "/a/b"};
    bool grpc = !random_below(4), regex = random_below(2);
    buffer_format(
        text, HEAD "%s\nmetadata: {name: r%zu}\nspec: {parentRefs: [{name: g}], hostnames: [%s], rules: [{matches: [{",
        grpc ? "GRPCRoute" : "HTTPRoute", number, RANDOM_OF(hostnames));
    add_conditions(arena, text, "headers");
    if (!grpc && !random_below(3))
        add_conditions(arena, text, "queryParams");
    if (!grpc && !random_below(4))
        buffer_add(text, "method: POST, ");
    if (grpc && regex)
        buffer_format(text, "method: {type: RegularExpression, service: '%s', method: '%s'}", random_pattern(arena),
                      random_pattern(arena));
    else if (grpc)
        buffer_format(text, "method: {%smethod: %s}", random_below(2) ? "service: a, " : "",
                      random_below(2) ? "b" : "ab");
    else if (regex)
        buffer_format(text, "path: {type: RegularExpression, value: '/%s'}", random_pattern(arena));
    else
        buffer_format(text, "path: {type: %s, value: %s}", random_below(4) ? "PathPrefix" : "Exact", RANDOM_OF(paths));
    buffer_add(text, "}]}]}\n");
}

static struct request random_request(struct arena *arena)
{
    struct header *headers = ARENA_NEW(arena, struct header, 2);
    for (size_t i = 0; i < 2; i++)
        headers[i] = (struct header){field_names[random_below(2)], random_subject(arena)};
    const char *host = random_below(2) ? "a.b" : "ab.b", *first = random_below(2) ? "a" : random_subject(arena);
    return (struct request){SCHEME_HTTP,
                            .host = {hostname_of(host), host},
                            .method = random_below(2) ? "GET" : "POST",
                            .path = random_below(2) ? arena_format(arena, "/%s", first)
                                                    : arena_format(arena, "/%s/%s", first, random_subject(arena)),
                            .query = arena_format(arena, "%%78=%s&%s=%s", random_subject(arena), RANDOM_OF(field_names),
                                                  random_subject(arena)),
                            .headers = headers,
                            .header_count = random_below(3)};
}

static bool has_headers(const struct candidate *candidate)
{
    return candidate->match->headers.count > 0;
}

static const struct match *scan(const struct route_index *index, struct matcher *matcher, const struct request *request,
                                candidate_filter filter)
{
    bool fallback = filter || !has_quirk(listener_quirks(index->listener), NO_FALLBACK);
    struct candidate best[2] = {0};
    for (size_t i = 0; i < index->entry_count; i++) {
        struct candidate candidate = index->entries[i].candidate, *own = &best[candidate_is_grpc(&candidate)];
        struct hostname hostname = candidate.attachment->hostname;
        candidate.whole = candidate.match->type == PATH_PREFIX && text_equal(candidate.match->path, request->path);
        if ((fallback ? hostname_covers(hostname, request->host.name)
                      : hostname_equal(hostname, route_index_cover(index, request->host.name))) &&
            (!filter || filter(&candidate)) && matcher_test(matcher, &candidate, request).part == MISS_NONE &&
            (!own->match || candidate_compare(&candidate, own) < 0))
            *own = candidate;
    }
    return best[!best[0].match || (best[1].match && candidate_compare(&best[1], &best[0]) < 0)].match;
}

static void test_matches(void)
{
    static const char *const classes[] = {"other", "istio", "nginx", "traefik", "envoy-gateway", "kong"};
    size_t groups = 0, found = 0, wrong = 0;
    for (size_t round = 0; round < WORLDS; round++) {
        struct arena arena = {0};
        struct buffer text = {0};
        buffer_format(&text,
                      HEAD "Gateway\nmetadata: {name: g}\nspec: {gatewayClassName: %s, listeners: [{name: l, port: 80, "
                           "protocol: HTTP}]}\n",
                      classes[round % COUNT_OF(classes)]);
        for (size_t i = 0; i < ROUTES; i++)
            add_route(&arena, &text, i);
        struct loaded_input input;
        struct router router;
        input_load(&input, &text, (struct read_options){.rules = true}, false);
        router_start(&router, &input.fleet, &arena, &input.loaded.diagnostics);
        const struct route_index *index = router_routes(&router, router.listeners.items[0]);
        groups += index->match_groups.count;
        for (size_t i = 0; i < REQUESTS; i++) {
            struct request request = random_request(&arena);
            candidate_filter filter = i % 2 ? has_headers : NULL;
            const struct match *match = route_index_by_request(index, &router.matcher, &request, filter).match;
            found += match != NULL;
            wrong += match != scan(index, &router.matcher, &request, filter);
        }
        router_free(&router);
        input_free(&input);
        buffer_free(&text);
        arena_free(&arena);
    }
    tap_ok(groups > (size_t)WORLDS * 4 && found > WORLDS * REQUESTS / 4,
           "the random Routes form groups (%zu), and take requests (%zu)", groups, found);
    tap_ok(!wrong, "the index of matches chooses as a scan does");
}

static void test_certificates(void)
{
    struct arena arena = {0};
    size_t certified = 0, wrong = 0;
    for (size_t round = 0; round < CERTIFICATES; round++, arena_reset(&arena)) {
        const char *names[6];
        for (size_t i = 0; i < COUNT_OF(names); i++)
            names[i] = random_hostname(&arena);
        struct certificate_object order = {.dns_names = names, .dns_name_count = random_below(COUNT_OF(names) + 1)};
        struct certificate certificate = certificate_from_order(&arena, &order);
        struct hostname name = hostname_of(random_hostname(&arena));
        certified += names_certify(certificate.names, name);
        wrong += names_certify(certificate.names, name) != suffix_index_certifies(&certificate.index, name);
    }
    tap_ok(certified > CERTIFICATES / 20 && !wrong, "the index of a certificate answers as its list does (%zu)",
           certified);
    arena_free(&arena);
}

/* Asks for one name after the other, each as a certificate of its own. */
static struct served_name scan_listeners(struct coalescing_index *lookup, size_t own, struct hostnames names)
{
    struct served_name found = {0};
    for (size_t i = 0; !found.name && i < names.count; i++) {
        struct suffix_index *one = ARENA_NEW(lookup->arena, struct suffix_index, 1);
        *one = (struct suffix_index){ARENA_NEW(lookup->arena, struct suffix_entry, 1), .count = 1};
        one->entries[0] = suffix_entry_of(names.items[i], i);
        suffix_index_sort(one);
        found = coalescing_index_find(lookup, own, one, NULL);
    }
    return found;
}

struct score {
    size_t found, wrong;
};

static void search_port(struct router *router, const struct port *port, struct score *score)
{
    const char *names[20];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = random_hostname(router->arena);
    struct certificate_object order = {.dns_names = names, .dns_name_count = random_below(COUNT_OF(names))};
    struct certificate certificate = certificate_from_order(router->arena, &order);
    bool *reported = ARENA_NEW(router->arena, bool, port->index.count);
    struct coalescing_index lookup = {router, port, reported, .arena = router->arena};
    for (size_t i = 0; i < 3 * port->index.count; i++) {
        size_t own = random_below(port->index.count);
        struct served_name got = coalescing_index_find(&lookup, own, &certificate.index, NULL),
                           wanted = scan_listeners(&lookup, own, certificate.names);
        score->found += got.name != NULL;
        score->wrong += got.name && wanted.name
                            ? got.name->value != wanted.name->value || got.listener != wanted.listener
                            : got.name != wanted.name;
        reported[random_below(port->index.count)] = true;
    }
    coalescing_index_free(&lookup);
}

static void test_servers(void)
{
    struct score score = {0};
    for (size_t round = 0; round < PORTS; round++) {
        struct arena arena = {0};
        struct buffer text = {0};
        buffer_add(&text, HEAD "Gateway\nmetadata: {name: g}\nspec: {gatewayClassName: c, listeners: [{name: l, port: "
                               "443, protocol: HTTPS, hostname: a.test, tls: {certificateRefs: [{name: s}]}}], "
                               "allowedListeners: {namespaces: {from: All}}}\n");
        for (size_t i = 0; i < 6; i++)
            buffer_format(&text,
                          HEAD
                          "ListenerSet\nmetadata: {name: s%zu}\nspec: {parentRef: {name: g}, listeners: [{name: l, "
                          "port: 443, protocol: HTTPS, hostname: '%s', tls: {certificateRefs: [{name: s}]}}]}\n" HEAD
                          "HTTPRoute\nmetadata: {name: r%zu}\nspec: {parentRefs: [{name: s%zu, kind: ListenerSet}], "
                          "hostnames: ['%s']}\n",
                          i, random_hostname(&arena), i, i, random_hostname(&arena));
        struct loaded_input input;
        struct router router;
        input_load(&input, &text, (struct read_options){.rules = true}, false);
        router_start(&router, &input.fleet, &arena, &input.loaded.diagnostics);
        search_port(&router, router.listeners.items[0]->port, &score);
        router_free(&router);
        input_free(&input);
        buffer_free(&text);
        arena_free(&arena);
    }
    tap_ok(score.found > PORTS && !score.wrong,
           "the other server of a certificate is that of its first such name (%zu)", score.found);
}

static bool scan_grants(const object_vector *objects, const struct object *owner, const struct reference *target)
{
    for (size_t i = 0; i < objects->count; i++)
        if (text_equal(objects->items[i]->namespace, target->namespace) &&
            reference_grant_admits((const struct reference_grant *)objects->items[i], owner, target))
            return true;
    return false;
}

static void test_grants(void)
{
    static const char *const names[] = {"a", "b", "c"}, *const own_urls[] = {"x", "y"},
                             *const kinds[] = {"Secret", "Service"};
    size_t admitted = 0, wrong = 0;
    for (size_t round = 0; round < WORLDS; round++) {
        struct buffer text = {0};
        for (size_t i = 0; i < GRANTS; i++) {
            buffer_format(&text,
                          HEAD
                          "ReferenceGrant\nmetadata: {name: g%zu, namespace: %s}\nspec: {from: [{group: " GATEWAY_GROUP
                          ", kind: HTTPRoute, namespace: %s}], to: [",
                          i, RANDOM_OF(own_urls), RANDOM_OF(names));
            for (size_t left = 1 + random_below(2); left; left--)
                buffer_format(&text, "{group: '', kind: %s, name: %s}, ", RANDOM_OF(kinds),
                              random_below(5) ? RANDOM_OF(names) : "null");
            buffer_add(&text, "]}\n");
        }
        struct loaded_input input;
        input_load(&input, &text, (struct read_options){0}, false);
        const struct inventory *inventory = &input.fleet.clusters->inventory;
        for (size_t i = 0; i < INPUTS; i++) {
            struct object owner = {KIND_HTTP_ROUTE, .namespace = RANDOM_OF(names), .origin = &(struct origin){0}};
            struct reference target = {"", RANDOM_OF(kinds), RANDOM_OF(own_urls), .name = RANDOM_OF(names)};
            bool expected = scan_grants(&inventory->objects, &owner, &target);
            admitted += expected;
            wrong += expected != (inventory_permits(inventory, &owner, &target) == TRISTATE_YES);
        }
        input_free(&input);
        buffer_free(&text);
    }
    tap_ok(admitted > WORLDS && !wrong, "the index of grants admits what a scan does (%zu)", admitted);
}

int main(void)
{
    test_literal_table();
    test_random_literals(random_pattern, PATTERNS);
    test_random_literals(random_odd_pattern, (size_t)PATTERNS * 10);
    test_leading_text();
    test_prefilter(PREFILTER_REGEX);
    test_prefilter(PREFILTER_REGEX_START);
    test_matches();
    test_certificates();
    test_servers();
    test_grants();
    return tap_done();
}
