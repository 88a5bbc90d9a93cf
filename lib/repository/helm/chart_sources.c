#include "repository/helm/chart_sources.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/helm/local_chart.h"
#include "yaml/evidence.h"

#define VALUES ".Values"

/* A line with an action still runs, and "#" without a space is code in ytt and CUE. */
static bool is_comment_line(const char *line, size_t length)
{
    bytes_trim(&line, &length);
    return !length || (length == 1 && *line == '#') ||
           ((bytes_start(line, length, "# ") || bytes_start(line, length, "## ") || bytes_start(line, length, "// ")) &&
            !bytes_find(line, length, "{{"));
}

void source_add_without_comments(struct buffer *out, const char *text)
{
    struct buffer code = {0};
    for (const char *open; (open = strstr(text, "{{"));) {
        bool comment = text_starts(open + 2 + strspn(open + 2, "- "), "/*");
        const char *end = comment ? strstr(open, "*/") : NULL;
        end = end ? strstr(end, "}}") : NULL;
        if (comment && !end)
            break;
        buffer_append(&code, text, (size_t)(open - text) + (comment ? 0 : 2));
        text = (comment ? end : open) + 2;
    }
    buffer_add(&code, text);
    for (const char *line = buffer_text(&code); *line;) {
        size_t length = strcspn(line, "\n");
        if (!is_comment_line(line, length))
            buffer_format(out, "%.*s\n", (int)length, line);
        line += length + (line[length] != '\0');
    }
    buffer_free(&code);
}

/* What is read for such a field is printed there and nowhere else, unless the line also sets a variable. */
static bool is_about_pods(const char *line, size_t length)
{
    size_t indent = strspn(line, " -");
    return !bytes_find(line, length, "=") &&
           (text_starts(line + indent, "image:") || text_starts(line + indent, "replicas:") ||
            text_starts(line + indent, "app.kubernetes.io/version:"));
}

void template_add_reads(struct arena *arena, string_vector *reads, const char *text, const char *prefix)
{
    for (const char *end; *text; text = end + (*end != '\0')) {
        end = text + strcspn(text, "\n");
        if (is_about_pods(text, (size_t)(end - text)))
            continue;
        while ((text = bytes_find(text, (size_t)(end - text), VALUES))) {
            const char *start = text += strlen(VALUES);
            while (*text == '.' && variable_name_length(text + 1))
                text += 1 + variable_name_length(text + 1);
            start += !*prefix && text > start;
            ARENA_PUSH(arena, reads, arena_format(arena, "%s%.*s", prefix, (int)(text - start), start));
            if (*prefix && (text == start || text_starts(start, ".global")))
                ARENA_PUSH(arena, reads,
                           text == start ? "global" : arena_text(arena, start + 1, (size_t)(text - start - 1)));
        }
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
    string_vector texts[CHART_TOPICS];
};

static unsigned topics_of(const char *text)
{
    size_t length = strlen(text);
    bool policy = (strstr(text, "targetRef") || strstr(text, "targetSelectors")) &&
                  (strstr(text, "Policy") || strstr(text, GATEWAY_GROUP));
    bool service = false;
    for (const char *next = text; !service && (next = strstr(next, "kind:")); next++) {
        const char *kind = next + strlen("kind:") + strspn(next + strlen("kind:"), " \"'");
        service = text_starts(kind, "Service") && !ascii_letter(kind[strlen("Service")]);
    }
    return (text_evidence(text, length) || text_mentions_gitops(text, length) ? 1U << CHART_ROUTES : 0U) |
           (policy || strstr(text, "ReferenceGrant") ? 1U << CHART_POLICIES : 0U) |
           (service ? 1U << CHART_SERVICES : 0U);
}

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
    source_add_without_comments(&code, source);
    fields.text = buffer_finish(&code, arena);
    ARENA_PUSH(arena, &collector->texts[CHART_ROUTES],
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
            ARENA_PUSH(evaluation->arena, &collector->sources[CHART_ROUTES].files, file->contents->real);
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
        unit->topics = topics_of(unit->text);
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
static void collect_topic(struct collector *collector, enum chart_topic topic)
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
        if (topic != CHART_ROUTES)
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
                                  .sources = ARENA_NEW(evaluation->arena, struct chart_sources, CHART_TOPICS)};
    add_chart(&collector, chart, "");
    spread_topics(&collector);
    for (enum chart_topic topic = CHART_ROUTES; topic < CHART_TOPICS; topic++)
        collect_topic(&collector, topic);
    map_free(&collector.by_name);
    return chart->sources = collector.sources;
}
