#include "repository/helm/chart_sources.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/helm/local_chart.h"

#define VALUES ".Values"

void template_add_reads(struct arena *arena, string_vector *reads, const char *text, const char *prefix)
{
    while ((text = strstr(text, VALUES))) {
        const char *start = text += strlen(VALUES);
        while (*text == '.' && variable_name_length(text + 1))
            text += 1 + variable_name_length(text + 1);
        const char *path = text > start ? arena_text(arena, start + 1, (size_t)(text - start - 1)) : "";
        ARENA_PUSH(arena, reads, ARENA_JOIN(arena, prefix, *prefix && *path ? "." : "", path));
        if (*prefix && (!*path || text_starts(path, "global")))
            ARENA_PUSH(arena, reads, *path ? path : "global");
    }
}

/* A named template, or what a file has before its first one. */
struct unit {
    const char *text, *prefix; /* `prefix` is the path of its chart's values */
    const struct local_chart *chart;
    string_vector calls; /* an empty name is one that is computed */
    unsigned topics;     /* a bit for each that it prints, itself or by a call */
    unsigned added;      /* the same for each whose sources have it */
    bool named;
    struct unit *same_name;
    VECTOR(struct unit *) callers;
};

struct collector {
    struct evaluation *evaluation;
    struct chart_sources *sources;
    VECTOR(struct unit *) units;
    struct map by_name;
    string_vector texts[SOURCE_TOPICS];
};

/* What follows the next use of a function or keyword in an action, or NULL. */
static const char *after_word(const char *text, const char *word)
{
    for (const char *next = text; (next = strstr(next, word)); next++) {
        const char *before = next, *after = next + strlen(word);
        while (before > text && ascii_among(before[-1], " -"))
            before--;
        if (ascii_space(*after) && next > text && ascii_among(next[-1], " {(-") &&
            (ascii_among(after[1], "\"($") || (before > text && ascii_among(before[-1], "{("))))
            return after + strspn(after, " \t\n");
    }
    return NULL;
}

static const char *quoted_name(struct arena *arena, const char *text)
{
    return *text == '"' ? arena_text(arena, text + 1, strcspn(text + 1, "\"\n")) : "";
}

static void add_unit(struct collector *collector, struct unit fields, const char *name)
{
    static const char *const words[] = {"include", "template"};
    struct arena *arena = collector->evaluation->arena;
    struct unit *unit = arena_duplicate(arena, &fields, sizeof fields);
    unit->named = name != NULL;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        for (const char *next = unit->text; (next = after_word(next, words[i]));)
            ARENA_PUSH(arena, &unit->calls, quoted_name(arena, next));
    if (name) {
        void **slot = map_slot(&collector->by_name, name);
        unit->same_name = *slot;
        *slot = unit;
    }
    ARENA_PUSH(arena, &collector->units, unit);
}

/* A file that prints may go on after a named template, so it also counts as a whole. */
static void add_file(struct collector *collector, struct unit fields, const char *source, bool helpers)
{
    struct arena *arena = collector->evaluation->arena;
    struct buffer code = {0};
    source_add_for_routing(&code, source);
    fields.text = buffer_finish(&code, arena);
    ARENA_PUSH(arena, &collector->texts[SOURCE_ROUTES],
               ARENA_JOIN(arena, fields.prefix, helpers ? "_" : "-", fields.text));
    if (!helpers)
        add_unit(collector, fields, NULL);
    for (const char *start = after_word(fields.text, "define"), *end; start; start = end) {
        end = after_word(start, "define");
        fields.text = arena_text(arena, start, end ? (size_t)(end - start) : strlen(start));
        add_unit(collector, fields, quoted_name(arena, start));
    }
}

static void add_folder(struct collector *collector, struct unit fields, struct file_entry *folder)
{
    struct evaluation *evaluation = collector->evaluation;
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count; i++) {
        struct file_entry *child = folder->children.items[i];
        if (child->type == ENTRY_FOLDER)
            add_folder(collector, fields, child);
        struct file_entry *file = entry_file(&evaluation->tree, folder, child->name);
        struct node text;
        if (!file || child->name[0] == '.' || text_equal(child->name, "NOTES.txt"))
            continue;
        if (!parsed_file_text(&evaluation->cache, parsed_file_of(&evaluation->cache, file), &text))
            ARENA_PUSH(evaluation->arena, &collector->sources[SOURCE_ROUTES].files, file->contents->real);
        else if (evaluation_spend(evaluation, text.count / 16, (struct mark){0}))
            add_file(collector, fields, text.text, child->name[0] == '_');
    }
}

/* A library's templates get the values of the chart that calls them. The version of a dependency is not compared. */
static void add_chart(struct collector *collector, const struct local_chart *chart, const char *prefix)
{
    struct evaluation *evaluation = collector->evaluation;
    struct arena *arena = evaluation->arena;
    struct file_entry *templates = entry_folder(&evaluation->tree, chart->folder, "templates");
    if (templates)
        add_folder(collector, (struct unit){.prefix = prefix, .chart = chart}, templates);
    for (size_t i = 0; i < chart->dependencies.count && evaluation_spend(evaluation, OBJECT_COST, (struct mark){0});
         i++) {
        const struct chart_dependency *dependency = &chart->dependencies.items[i];
        if (!dependency->chart || dependency_is_app_template(dependency))
            continue;
        add_chart(collector, dependency->chart,
                  dependency->chart->library ? prefix : ARENA_JOIN(arena, prefix, *prefix ? "." : "", dependency->key));
    }
}

/* Gives each unit the topics of those that it calls, since it chooses their arguments. */
static void spread_topics(struct collector *collector)
{
    struct arena *arena = collector->evaluation->arena;
    VECTOR(struct unit *) pending = {0};
    for (size_t i = 0; i < collector->units.count; i++) {
        struct unit *unit = collector->units.items[i];
        for (size_t j = 0; j < unit->calls.count; j++)
            for (struct unit *called = map_get(&collector->by_name, unit->calls.items[j]);
                 called && evaluation_spend(collector->evaluation, MATCH_COST, (struct mark){0});
                 called = called->same_name)
                ARENA_PUSH(arena, &called->callers, unit);
        unit->topics = source_topics(unit->text);
        ARENA_PUSH(arena, &pending, unit);
    }
    while (pending.count) {
        const struct unit *unit = pending.items[--pending.count];
        for (size_t i = 0; i < unit->callers.count; i++) {
            struct unit *caller = unit->callers.items[i];
            if (unit->topics & ~caller->topics)
                ARENA_PUSH(arena, &pending, caller);
            caller->topics |= unit->topics;
        }
    }
}

static void add_readable_files(struct evaluation *evaluation, struct file_entry *folder, string_vector *files)
{
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count; i++)
        if (!list_has("templates, charts, values.yaml, Chart.yaml, Chart.lock", folder->children.items[i]->name))
            ARENA_PUSH(evaluation->arena, files, folder->children.items[i]->real);
}

/* A call that cannot be followed may read any value. One that prints another kind of object is not followed. */
static void collect_topic(struct collector *collector, enum source_topic topic)
{
    struct arena *arena = collector->evaluation->arena;
    struct chart_sources *sources = &collector->sources[topic];
    VECTOR(struct unit *) pending = {0};
    for (size_t i = 0; i < collector->units.count; i++)
        if (collector->units.items[i]->topics & 1U << topic)
            ARENA_PUSH(arena, &pending, collector->units.items[i]);
    while (pending.count) {
        struct unit *unit = pending.items[--pending.count];
        if (unit->added & 1U << topic || (!(unit->topics & 1U << topic) && strstr(unit->text, "\nkind:")))
            continue;
        unit->added |= 1U << topic;
        if (topic != SOURCE_ROUTES)
            ARENA_PUSH(arena, &collector->texts[topic], unit->text);
        template_add_reads(arena, &sources->reads, unit->text, unit->prefix);
        if (unit->named && *unit->prefix) /* the chart above may call it too */
            template_add_reads(arena, &sources->reads, unit->text, "");
        if (strstr(unit->text, ".Files"))
            add_readable_files(collector->evaluation, unit->chart->folder, &sources->files);
        for (size_t i = 0; i < unit->calls.count; i++) {
            struct unit *called = map_get(&collector->by_name, unit->calls.items[i]);
            if (!called)
                template_add_reads(arena, &sources->reads, VALUES, unit->prefix);
            for (; called && !collector->evaluation->stopped; called = called->same_name)
                ARENA_PUSH(arena, &pending, called);
        }
    }
    struct buffer text = {0};
    VECTOR_SORT(&collector->texts[topic], string_order); /* the name of a file does not matter */
    for (size_t i = 0; i < collector->texts[topic].count; i++)
        buffer_add(&text, collector->texts[topic].items[i]);
    sources->text = buffer_finish(&text, arena);
    VECTOR_SORT_UNIQUE(&sources->reads, string_order);
    VECTOR_SORT_UNIQUE(&sources->files, string_order);
}

const struct chart_sources *chart_sources_of(struct evaluation *evaluation, struct local_chart *chart)
{
    if (chart->sources)
        return chart->sources;
    struct collector collector = {evaluation,
                                  .sources = ARENA_NEW(evaluation->arena, struct chart_sources, SOURCE_TOPICS)};
    add_chart(&collector, chart, "");
    spread_topics(&collector);
    for (enum source_topic topic = SOURCE_ROUTES; topic < SOURCE_TOPICS; topic++)
        collect_topic(&collector, topic);
    map_free(&collector.by_name);
    return chart->sources = collector.sources;
}
