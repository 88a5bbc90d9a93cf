/* `make bench`: times the tools against the baseline and against themselves, as ratios within one run. */
#include "base/text.h"
#include "base/vector.h"
#include "bench/growth.h"
#include "bench/inputs.h"
#include "bench/repository.h"

#include <dirent.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { ROUNDS_MIN = 7, ROUNDS_MAX = 40, GROWTH_MAX = 12 };

#define MIB (1024.0 * 1024.0)

#define TWO_SIZES(name, write, count)      \
    {name, write, count},                  \
    {                                      \
        name "-tenth", write, (count) / 10 \
    }

/* An input whose name starts with @ is a file of arguments, one to a line. Each ends in =PATH. */
static const struct {
    const char *name;
    input_writer *write;
    size_t count;
} inputs[] = {
    TWO_SIZES("routes", write_routes, 100000),
    {"one-edited", write_routes_one_edited, 100000},
    TWO_SIZES("all-edited", write_routes_all_edited, 100000),
    {"small.yaml", write_routes, 20},
    {"release.yaml", write_release, 12500},
    {"list.yaml", write_yaml_list, 50000},
    {"list.json", write_json_list, 50000},
    TWO_SIZES("sets", write_listener_sets, 100000),
    {"queries", write_queries, 100000},
    TWO_SIZES("@fleet", write_plain_clusters, 1000),
    TWO_SIZES("@balanced", write_balanced_clusters, 1000),
    TWO_SIZES("certificate", write_certificate, 20000),
    TWO_SIZES("shared", write_shared_certificate, 10000),
    TWO_SIZES("headers", write_header_matches, 10000),
    TWO_SIZES("other-headers", write_other_header_matches, 10000),
    TWO_SIZES("header-queries", write_header_queries, 10000),
    TWO_SIZES("parameters", write_parameter_matches, 10000),
    TWO_SIZES("parameter-queries", write_parameter_queries, 10000),
    TWO_SIZES("cookies", write_cookie_matches, 10000),
    TWO_SIZES("cookie-queries", write_cookie_queries, 10000),
    TWO_SIZES("paths", write_path_regexes, 10000),
    TWO_SIZES("path-queries", write_path_queries, 10000),
    TWO_SIZES("look-aheads", write_look_aheads, 10000),
    TWO_SIZES("ingresses", write_ingress_regexes, 10000),
    TWO_SIZES("selector", write_selector, 10000),
    TWO_SIZES("ports", write_ports, 10000),
    TWO_SIZES("port-queries", write_port_queries, 10000),
    TWO_SIZES("gateways", write_gateways, 10000),
    TWO_SIZES("merged", write_merged_gateways, 10000),
    TWO_SIZES("migration", write_migration, 10000),
    TWO_SIZES("grants", write_grants, 10000),
    TWO_SIZES("site-queries", write_site_queries, 10000),
};

static const struct {
    const char *name;
    bool (*write)(const char *top, size_t count);
    size_t count;
} repositories[] = {
    {"repository", write_repository, 100},
    {"repository-tenfold", write_repository, 1000},
    {"clone", write_clone, 100},
    TWO_SIZES("overlays", write_overlays, 3000),
    TWO_SIZES("gateway-overlays", write_gateway_overlays, 3000),
};

#define BASELINE "./baseline "
#define INTERSECT "../bin/gwhost-intersect "
#define PLAN "../bin/gwhost-plan "
#define LINT "../bin/gwhost-lint "
#define SNI "../bin/gwhost-sni "
#define DIFF "../bin/gwhost-diff --fail-on never "
#define ONE_QUERY SNI "https://app-0.team-0.edge-0.example.com/api -f "
#define ONE_SITE SNI "https://site-0.example.org/ -f "
#define TENFOLD(title, tool, input)                                \
    {                                                              \
        title " x 10", tool input, tool input "-tenth", GROWTH_MAX \
    }
#define TENFOLD_PAIR(title, old, new)                                                \
    {                                                                                \
        title " x 10", DIFF old " " new, DIFF old "-tenth " new "-tenth", GROWTH_MAX \
    }
#define QUERIES_TENFOLD(title, queries, input)                                                                      \
    {                                                                                                               \
        title " x 10", SNI "--queries " queries " -f " input, SNI "--queries " queries "-tenth -f " input "-tenth", \
            GROWTH_MAX                                                                                              \
    }

/* Each command ends with its input. A row with the target GROWTH_MAX has ten times the input of its reference. */
static const struct comparison {
    const char *title, *command, *reference;
    double target;
} comparisons[] = {
    {"intersect, 100,000 Routes", INTERSECT "routes", BASELINE "routes", 1.0},
    {"intersect -j1, 100,000 Routes", INTERSECT "-j1 routes", BASELINE "routes", 1.5},
    {"plan, 100,000 Routes", PLAN "routes", BASELINE "routes", 1.0},
    {"lint, 100,000 Routes", LINT "routes", BASELINE "routes", 1.2},
    {"intersect, Helm release", INTERSECT "release.yaml", BASELINE "release.yaml", 0.45},
    {"lint, Helm release", LINT "release.yaml", BASELINE "release.yaml", 0.45},
    {"sni, Helm release", ONE_QUERY "release.yaml", BASELINE "release.yaml", 0.45},
    {"intersect, YAML List", INTERSECT "list.yaml", BASELINE "list.yaml", 1.0},
    {"lint, YAML List", LINT "list.yaml", BASELINE "list.yaml", 1.2},
    {"intersect, JSON List", INTERSECT "list.json", BASELINE "list.json", 1.0},
    {"intersect, 20 Routes", INTERSECT "small.yaml", BASELINE "small.yaml", 2.0},
    {"sni, 100,000 queries : 1", SNI "--queries queries -f routes", ONE_QUERY "routes", 2.0},
    TENFOLD("intersect, Routes", INTERSECT, "routes"),
    TENFOLD("sni, Routes", ONE_QUERY, "routes"),
    TENFOLD("plan, Routes", PLAN, "routes"),
    TENFOLD("lint, Routes", LINT, "routes"),
    TENFOLD("intersect, ListenerSets", INTERSECT, "sets"),
    TENFOLD("sni, ListenerSets", ONE_SITE, "sets"),
    TENFOLD("plan, ListenerSets", PLAN, "sets"),
    TENFOLD("lint, ListenerSets", LINT, "sets"),
    {"intersect, repository : --raw", INTERSECT "repository", INTERSECT "--raw repository", 2.0},
    {"lint, repository : --raw", LINT "repository", LINT "--raw repository", 2.0},
    {"intersect, repository x 10", INTERSECT "repository-tenfold", INTERSECT "repository", GROWTH_MAX},
    {"lint, repository x 10", LINT "repository-tenfold", LINT "repository", GROWTH_MAX},
    TENFOLD("lint, overlays", LINT, "overlays"),
    TENFOLD("lint, overlays with Gateways", LINT, "gateway-overlays"),
    TENFOLD("intersect, clusters", INTERSECT, "@fleet"),
    TENFOLD("sni, clusters", SNI "https://site-0.example.com/ ", "@fleet"),
    TENFOLD("plan, clusters", PLAN, "@fleet"),
    TENFOLD("lint, clusters", LINT, "@fleet"),
    TENFOLD("plan, clusters with geos", PLAN, "@balanced"),
    TENFOLD("lint, certificate names", LINT, "certificate"),
    TENFOLD("lint, shared certificate", LINT, "shared"),
    QUERIES_TENFOLD("sni, shared certificate", "site-queries", "shared"),
    QUERIES_TENFOLD("sni, header matches", "header-queries", "headers"),
    TENFOLD("lint, header matches", LINT, "headers"),
    QUERIES_TENFOLD("sni, parameter matches", "parameter-queries", "parameters"),
    QUERIES_TENFOLD("sni, cookie regex matches", "cookie-queries", "cookies"),
    QUERIES_TENFOLD("sni, path regex matches", "path-queries", "paths"),
    TENFOLD("lint, path regex matches", LINT, "paths"),
    QUERIES_TENFOLD("sni, look-ahead matches", "path-queries", "look-aheads"),
    {"sni, Ingress regexes x 10", SNI "--ingress --queries path-queries -f ingresses",
     SNI "--ingress --queries path-queries-tenth -f ingresses-tenth", GROWTH_MAX},
    TENFOLD("lint, selector values", LINT "--fail-on never ", "selector"),
    QUERIES_TENFOLD("sni, ports", "port-queries", "ports"),
    TENFOLD("lint, ports", LINT, "ports"),
    QUERIES_TENFOLD("sni, Gateways", "site-queries", "gateways"),
    TENFOLD("lint, merged Gateways", LINT, "merged"),
    TENFOLD("lint, ReferenceGrants", LINT, "grants"),
    {"diff, one Route edited : sni", DIFF "routes one-edited", ONE_QUERY "routes", 2.5},
    {"diff --base : lint", DIFF "--base HEAD^ clone", LINT "clone", 3.0},
    TENFOLD_PAIR("diff, all Routes edited", "routes", "all-edited"),
    TENFOLD_PAIR("diff, header matches", "headers", "other-headers"),
    {"diff, migration : reading", DIFF "--migration migration", INTERSECT "--ingress migration", 4.0},
    TENFOLD("diff, migration", DIFF "--migration ", "migration"),
};

static _Noreturn void fail(const char *what)
{
    fprintf(stderr, "bench: failed: %s\n", what);
    exit(2);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

typedef VECTOR(char *) word_vector;

static void add_arguments(word_vector *words, struct arena *arena, const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        fail(path);
    for (char line[1024]; fgets(line, sizeof line, file);)
        ARENA_PUSH(arena, words, arena_text(arena, line, strcspn(line, "\n")));
    fclose(file);
}

static _Noreturn void execute(const char *command)
{
    word_vector words = {0};
    struct arena arena = {0};
    char *rest = NULL;
    for (char *word = strtok_r(arena_string(&arena, command), " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (*word == '@')
            add_arguments(&words, &arena, word);
        else
            ARENA_PUSH(&arena, &words, word);
    }
    ARENA_PUSH(&arena, &words, NULL);
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    if (words.items[0])
        execv(words.items[0], words.items);
    _exit(127);
}

/* Returns the wall time in seconds, and raises `peak` to the memory used, in MiB. */
static double run(const char *command, double *peak)
{
    double start = now();
    pid_t child = fork();
    if (!child)
        execute(command);
    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
        fail(command);
    if ((double)usage.ru_maxrss / 1024 > *peak)
        *peak = (double)usage.ru_maxrss / 1024;
    return now() - start;
}

/* The two shortest times of a command. */
struct best {
    double first, second;
};

static void best_add(struct best *best, double time)
{
    best->second = time < best->first ? best->first : time < best->second ? time : best->second;
    best->first = time < best->first ? time : best->first;
}

/* The best time counts only when a second run comes within 2% of it. */
static bool best_is_confirmed(struct best best)
{
    return best.second < best.first * 1.02;
}

/* The size of a file or a whole folder, in bytes. */
static double size_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        fail(path);
    DIR *folder = S_ISDIR(status.st_mode) ? opendir(path) : NULL;
    if (!folder)
        return (double)status.st_size;
    double size = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        char inner[1024];
        snprintf(inner, sizeof inner, "%s/%s", path, entry->d_name);
        size += entry->d_name[0] == '.' ? 0 : size_of(inner);
    }
    closedir(folder);
    return size;
}

static double size_of_input(const char *name)
{
    if (*name != '@')
        return size_of(name);
    word_vector words = {0};
    struct arena arena = {0};
    double size = 0;
    add_arguments(&words, &arena, name);
    for (size_t i = 0; i < words.count; i++)
        size += size_of(strrchr(words.items[i], '=') + 1);
    arena_free(&arena);
    return size;
}

static bool reads(const char *command, const char *name)
{
    size_t length = strlen(name);
    for (const char *space = command; (space = strchr(space, ' ')); space++)
        if (text_starts(space + 1, name) && (space[length + 1] == ' ' || !space[length + 1]))
            return true;
    return false;
}

static bool is_needed(const char *name, const char *only)
{
    for (size_t i = 0; i < COUNT_OF(comparisons); i++)
        if (strstr(comparisons[i].title, only) &&
            (reads(comparisons[i].command, name) || reads(comparisons[i].reference, name)))
            return true;
    return false;
}

static void write_inputs(const char *only)
{
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (!is_needed(inputs[i].name, only))
            continue;
        FILE *file = fopen(inputs[i].name, "w");
        if (!file)
            fail(inputs[i].name);
        inputs[i].write(file, inputs[i].count);
        if (fclose(file) != 0)
            fail(inputs[i].name);
    }
    for (size_t i = 0; i < COUNT_OF(repositories); i++)
        if (is_needed(repositories[i].name, only) &&
            !repositories[i].write(repositories[i].name, repositories[i].count))
            fail(repositories[i].name);
}

/* The two commands take turns, and the best run of each counts: other load on the machine only ever adds time. */
static void compare(const struct comparison *comparison)
{
    struct best own = {HUGE_VAL, HUGE_VAL}, other = own;
    double peak = 0, reference_peak = 0, start = now();
    bool tenfold = comparison->target == GROWTH_MAX, sure = false;
    for (size_t rounds = 1; !sure || now() - start < 1; rounds++) {
        best_add(&other, run(comparison->reference, &reference_peak));
        best_add(&own, run(comparison->command, &peak));
        sure = rounds >= ROUNDS_MIN &&
               (tenfold || rounds >= ROUNDS_MAX || (best_is_confirmed(own) && best_is_confirmed(other)));
    }
    double time = own.first, ratio = time / other.first,
           size = size_of_input(strrchr(comparison->command, ' ') + 1) / MIB;
    char memory[16] = "";
    if (tenfold)
        snprintf(memory, sizeof memory, "%.2f", peak / reference_peak);
    bool met = ratio <= comparison->target && (!tenfold || peak / reference_peak <= GROWTH_MAX);
    printf("%-36s %7.1f %8.1f %6.2f %6s %6.2f %-6s %8.1f %6.2f\n", comparison->title, size, time * 1000, ratio, memory,
           comparison->target, met ? "met" : "MISSED", peak, peak / (2 * size + 16));
    fflush(stdout);
}

/* Runs in the folder that holds the baseline. An argument keeps only the rows whose title has it. */
int main(int count, char **arguments)
{
    const char *only = count < 2 ? "" : arguments[1];
    write_inputs(only);
    sync(); /* or the kernel writes them out on the second core, during the first rows */
    printf("%-36s %7s %8s %6s %6s %6s %-6s %8s %6s\n", "", "MiB in", "ms", "time", "memory", "target", "", "MiB peak",
           "budget");
    for (size_t i = 0; i < COUNT_OF(comparisons); i++)
        if (strstr(comparisons[i].title, only))
            compare(&comparisons[i]);
    puts("time, memory: ratios to the reference; where there are both, the target holds for both");
    puts("budget: peak memory over twice the input plus 16 MiB; for gwhost-intersect the target is at most 1");
    return 0;
}
