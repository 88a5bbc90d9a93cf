/*
 * A comment for a pull request, in CommonMark. Users' text stands only in code spans, where neither GitHub nor GitLab
 * sees markup, mentions or links. There is no table, since a pipe would end a cell even there.
 */
#include "base/path.h"
#include "base/text.h"
#include "manifest/inputs_clusters.h"
#include "output/diff/formats.h"

/* A comment on GitHub holds 65,536 characters. The limit is counted in bytes, which are never fewer. */
enum { COMMENT_MAX = 60000, ENDING_MAX = 400, NAMES_FEW = 40, COMMENT_WIDTH = 80 };

struct page {
    struct arena *arena;
    size_t names_max; /* of one list */
    struct buffer text;
    size_t settled; /* the length up to which the text stays */
    size_t cut[CHANGE_NONE];
    bool full, migration;
    struct map given; /* advice */
};

/* One more than the longest run of backticks, and at least `fence`. */
static size_t fence_for(const char *users, size_t fence)
{
    for (const char *next = users; (next = strchr(next, '`')); next += strspn(next, "`"))
        fence = strspn(next, "`") < fence ? fence : strspn(next, "`") + 1;
    return fence;
}

static void add_code(struct buffer *text, const char *users)
{
    size_t fence = fence_for(users, 1);
    const char *padding = fence > 1 || !*users || *users == ' ' ? " " : "";
    for (size_t i = 0; i < fence; i++)
        buffer_add_byte(text, '`');
    buffer_add(text, padding);
    text_add_escaped(text, users, strlen(users));
    buffer_add(text, padding);
    for (size_t i = 0; i < fence; i++)
        buffer_add_byte(text, '`');
}

/* Keeps what was added since the last time, which tells of `count` changes, if there is room. */
static void settle(struct page *page, enum change_kind kind, size_t count)
{
    page->full |= page->text.length + ENDING_MAX > COMMENT_MAX;
    page->cut[kind] += page->full ? count : 0;
    page->settled = page->text.length = page->full ? page->settled : page->text.length;
}

static void add_counts(struct buffer *text, const size_t counts[CHANGE_NONE])
{
    const char *separator = "";
    for (size_t kind = 0; kind < CHANGE_NONE; kind++) {
        if (!counts[kind])
            continue;
        buffer_format(text, "%s%zu %s%s%s", separator, counts[kind], kind == CHANGE_RECORD ? "DNS " : "",
                      change_names[kind], kind >= CHANGE_RECORD ? text_plural(counts[kind]) : "");
        separator = ", ";
    }
}

static void add_names(struct page *page, const string_vector *names, const char *noun)
{
    buffer_format(&page->text, "\n  <details><summary>The %zu %s</summary>\n\n  ", names->count, noun);
    for (size_t i = 0; i < names->count && i < page->names_max; i++) {
        buffer_add(&page->text, i ? ", " : "");
        add_code(&page->text, names->items[i]);
    }
    if (names->count > page->names_max)
        buffer_format(&page->text, ", and %zu more, which are cut", names->count - page->names_max);
    buffer_add(&page->text, "\n\n  </details>\n\n");
}

static void add_cause(struct page *page, const struct cause *cause)
{
    buffer_add(&page->text, "- ");
    cause_describe(cause, &page->text, add_code);
    if (!cause->position.origin)
        return;
    struct position position = position_resolve(cause->position);
    const char *file = path_relative(page->arena, position.origin->file);
    buffer_add(&page->text, cause->side == SIDE_OLD && !page->migration ? " (was at " : " (");
    add_code(&page->text,
             position.mark.line ? arena_format(page->arena, "%s:%u", file, (unsigned)position.mark.line) : file);
    buffer_add(&page->text, ")");
}

/* The advice may name users' hosts, so it stands in the block too, as a comment. */
static void add_advice(struct page *page, const struct change *change)
{
    struct buffer *text = &page->text;
    if (!advice_is_new(&page->given, change, page->arena))
        return;
    const char *block = arena_format(page->arena, "# %s\n%s", change->advice, change->lines ? change->lines : "");
    size_t length = fence_for(block, 3);
    char *fence = memset(ARENA_NEW(page->arena, char, length + 1), '`', length);
    buffer_format(text, "    %syaml\n", fence);
    for (size_t line = 0; *block; block += line + (block[line] != '\0')) {
        line = strcspn(block, "\n");
        bool comment = *block == '#';
        for (size_t start = 0, end = 0; start < line; start = end + 1) {
            end = comment && line - start > COMMENT_WIDTH
                      ? start + COMMENT_WIDTH + strcspn(block + start + COMMENT_WIDTH, " \n")
                      : line;
            buffer_add(text, start ? "    # " : "    ");
            text_add_escaped(text, block + start, end - start);
            buffer_add(text, "\n");
        }
    }
    buffer_format(text, "    %s\n", fence);
}

/* A large group shows its first change as an example. */
static void add_group(struct page *page, const struct change_group *group)
{
    struct buffer *text = &page->text;
    bool large = group_is_large(group), plan = change_is_of_plan(group->kind);
    if (!plan) {
        add_cause(page, group->cause);
        if (large) {
            buffer_format(text, ", which affects **%zu hostnames**", group->hostnames.count);
            cluster_describe(group->clusters.count ? clusters_describe(page->arena, &group->clusters) : NULL, text,
                             add_code);
        }
        buffer_add(text, "\n");
    } else if (large) {
        buffer_format(text, "- %ss are %s for **%zu names**\n", change_names[group->kind],
                      cause_message(group->cause, page->arena), group->hostnames.count);
    }
    for (size_t i = 0; i < (large ? 1 : group->changes.count); i++) {
        const struct change *change = group->changes.items[i];
        const string_vector *names = large ? &group->hostnames : &change->hostnames;
        buffer_add(text, large ? "  - for example, " : plan ? "- " : "  - ");
        change_describe(change, text, add_code);
        buffer_add(text, "\n");
        add_advice(page, change);
        if (names->count > 1)
            add_names(page, names, plan ? "names" : "hostnames");
        settle(page, group->kind, large ? group->changes.count : 1);
    }
}

static void fill(struct page *page, const struct diff *diff)
{
    static const char *const headings[] = {"Lost",    "Newly served", "Moved",
                                           "Changed", "Undecided",    "DNS and certificates"};
    change_group_vector groups = changes_group(&diff->changes, page->arena);
    size_t counts[CHANGE_NONE];
    diff_count(diff, counts);
    page->migration = diff->migration;
    buffer_add(&page->text, "### gwhost-diff: ");
    add_counts(&page->text, counts);
    buffer_add(&page->text, groups.count ? "\n" : diff->accepted ? "no other change\n" : "no request changes\n");
    if (diff->accepted)
        buffer_format(&page->text, "\n%zu accepted change%s left out.\n", diff->accepted,
                      diff->accepted == 1 ? " is" : "s are");
    settle(page, CHANGE_LOST, 0);
    for (size_t i = 0; i < groups.count; i++) {
        enum change_kind kind = groups.items[i].kind;
        if (!i || (kind != groups.items[i - 1].kind && !change_is_of_plan(groups.items[i - 1].kind)))
            buffer_format(&page->text, "\n#### %s\n\n", headings[change_is_of_plan(kind) ? CHANGE_RECORD : kind]);
        add_group(page, &groups.items[i]);
    }
    for (size_t i = 0; i < diff->remarks.count && i < NAMES_FEW; i++) {
        buffer_add(&page->text, i ? "- " : "\n#### Changed, and not working\n\n- ");
        add_code(&page->text, diff->remarks.items[i].message);
        buffer_add(&page->text, i + 1 == NAMES_FEW ? "\n- and perhaps more; gwhost-lint lists all\n" : "\n");
        settle(page, CHANGE_LOST, 0);
    }
}

void diff_write_markdown(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct page page = {scratch, .names_max = SIZE_MAX};
    fill(&page, diff);
    if (page.full) { /* long lists of names go first */
        buffer_free(&page.text);
        map_free(&page.given);
        page = (struct page){scratch, .names_max = NAMES_FEW};
        fill(&page, diff);
    }
    if (page.full) {
        buffer_add(&page.text, "\n**Cut to fit a comment:** ");
        add_counts(&page.text, page.cut);
        buffer_add(&page.text, ". `gwhost-diff -o tsv` lists all.\n");
    }
    fwrite(page.text.data, 1, page.text.length, writer->stream);
    map_free(&page.given);
    buffer_free(&page.text);
}
