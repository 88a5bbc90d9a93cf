/*
 * A comment for a pull request, in CommonMark. Text from the input appears only in code spans, where neither GitHub nor
 * GitLab sees markup, mentions or links. There is no table, since a pipe would end a cell even in a code span.
 */
#include "base/path.h"
#include "base/text.h"
#include "manifest/inputs_clusters.h"
#include "name/url_credentials.h"
#include "output/diff/formats.h"

/* A comment on GitHub holds 65,536 characters. The limit is counted in bytes, which are never fewer. */
enum { COMMENT_MAX = 60000, FOOTER_MAX = 400, SHORT_LIST_MAX = 40, COMMENT_WIDTH = 80 };

struct comment {
    struct arena *arena;
    size_t names_max; /* of one list */
    struct buffer text;
    size_t kept_length; /* the length of the text that is known to fit */
    size_t cut[CHANGE_NONE];
    bool full, migration;
    struct map shown_fixes; /* see fix_is_new */
};

/* One more than the longest run of backticks, and at least `fence`. */
static size_t fence_for(const char *input, size_t fence)
{
    for (const char *next = input; (next = strchr(next, '`')); next += strspn(next, "`"))
        fence = strspn(next, "`") < fence ? fence : strspn(next, "`") + 1;
    return fence;
}

static void add_code(struct buffer *text, const char *input)
{
    size_t fence = fence_for(input, 1);
    const char *padding = fence > 1 || !*input || *input == ' ' ? " " : "";
    for (size_t i = 0; i < fence; i++)
        buffer_add_byte(text, '`');
    buffer_add(text, padding);
    text_add_escaped(text, input, strlen(input));
    buffer_add(text, padding);
    for (size_t i = 0; i < fence; i++)
        buffer_add_byte(text, '`');
}

/* Keeps the text added since the last call if it fits; else drops it, and counts its `count` changes as cut. */
static void keep_if_fits(struct comment *comment, enum change_kind kind, size_t count)
{
    comment->full |= comment->text.length + FOOTER_MAX > COMMENT_MAX;
    comment->cut[kind] += comment->full ? count : 0;
    comment->kept_length = comment->text.length = comment->full ? comment->kept_length : comment->text.length;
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

static void add_names(struct comment *comment, const string_vector *names, const char *noun)
{
    buffer_format(&comment->text, "\n  <details><summary>The %zu %s</summary>\n\n  ", names->count, noun);
    for (size_t i = 0; i < names->count && i < comment->names_max; i++) {
        buffer_add(&comment->text, i ? ", " : "");
        add_code(&comment->text, names->items[i]);
    }
    if (names->count > comment->names_max)
        buffer_format(&comment->text, ", and %zu more that do not fit", names->count - comment->names_max);
    buffer_add(&comment->text, "\n\n  </details>\n\n");
}

static void add_cause(struct comment *comment, const struct cause *cause)
{
    buffer_add(&comment->text, "- ");
    cause_describe(cause, &comment->text, add_code);
    if (!cause->position.origin)
        return;
    struct position position = position_resolve(cause->position);
    const char *file = path_relative(comment->arena, position.origin->file);
    buffer_add(&comment->text, cause->side == SIDE_OLD && !comment->migration ? " (was at " : " (");
    add_code(&comment->text,
             position.mark.line ? arena_format(comment->arena, "%s:%u", file, (unsigned)position.mark.line) : file);
    buffer_add(&comment->text, ")");
}

/* The fix may name hosts from the input, so it goes into the code block too, as a YAML comment. */
static void add_fix(struct comment *comment, const struct change *change)
{
    struct buffer *text = &comment->text;
    if (!fix_is_new(&comment->shown_fixes, change, comment->arena))
        return;
    const char *block = arena_format(comment->arena, "# %s\n%s", change->fix, change->yaml ? change->yaml : "");
    size_t length = fence_for(block, 3);
    char *fence = memset(ARENA_NEW(comment->arena, char, length + 1), '`', length);
    buffer_format(text, "    %syaml\n", fence);
    for (size_t line = 0; *block; block += line + (block[line] != '\0')) {
        line = strcspn(block, "\n");
        bool is_comment = *block == '#';
        for (size_t start = 0, end = 0; start < line; start = end + 1) {
            end = is_comment && line - start > COMMENT_WIDTH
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
static void add_group(struct comment *comment, const struct change_group *group)
{
    struct buffer *text = &comment->text;
    bool large = group_is_large(group), plan = is_plan_change(group->kind);
    if (!plan) {
        add_cause(comment, group->cause);
        if (large) {
            buffer_format(text, ", which affects **%zu hostnames**", group->hostnames.count);
            cluster_describe(group->clusters.count ? clusters_describe(comment->arena, &group->clusters) : NULL, text,
                             add_code);
        }
        buffer_add(text, "\n");
    } else if (large) {
        buffer_format(text, "- %ss are %s for **%zu names**\n", change_names[group->kind],
                      cause_message(group->cause, comment->arena), group->hostnames.count);
    }
    for (size_t i = 0; i < (large ? 1 : group->changes.count); i++) {
        const struct change *change = group->changes.items[i];
        const string_vector *names = large ? &group->hostnames : &change->hostnames;
        buffer_add(text, large ? "  - for example, " : plan ? "- " : "  - ");
        change_describe(change, text, add_code);
        buffer_add(text, "\n");
        add_fix(comment, change);
        if (names->count > 1)
            add_names(comment, names, plan ? "names" : "hostnames");
        keep_if_fits(comment, group->kind, large ? group->changes.count : 1);
    }
}

static void fill(struct comment *comment, const struct diff *diff)
{
    static const char *const headings[] = {"Lost",    "Newly served", "Moved",
                                           "Changed", "Undecided",    "DNS and certificates"};
    change_group_vector groups = changes_group(&diff->changes, comment->arena);
    size_t counts[CHANGE_NONE];
    diff_count(diff, counts);
    comment->migration = diff->migration;
    buffer_add(&comment->text, "### gwhost-diff: ");
    add_counts(&comment->text, counts);
    buffer_add(&comment->text, groups.count ? "\n" : diff->accepted ? "no other change\n" : "no request changes\n");
    if (diff->accepted)
        buffer_format(&comment->text, "\n%zu accepted change%s not shown.\n", diff->accepted,
                      diff->accepted == 1 ? " is" : "s are");
    keep_if_fits(comment, CHANGE_LOST, 0);
    for (size_t i = 0; i < groups.count; i++) {
        enum change_kind kind = groups.items[i].kind;
        if (!i || (kind != groups.items[i - 1].kind && !is_plan_change(groups.items[i - 1].kind)))
            buffer_format(&comment->text, "\n#### %s\n\n", headings[is_plan_change(kind) ? CHANGE_RECORD : kind]);
        add_group(comment, &groups.items[i]);
    }
    for (size_t i = 0; i < diff->warnings.count && i < SHORT_LIST_MAX; i++) {
        buffer_add(&comment->text, i ? "- " : "\n#### Changed Routes that do not work\n\n- ");
        add_code(&comment->text, diagnostic_hide_credentials(comment->arena, diff->warnings.items[i]).message);
        buffer_add(&comment->text,
                   i + 1 == SHORT_LIST_MAX ? "\n- and perhaps more; gwhost-lint lists them all\n" : "\n");
        keep_if_fits(comment, CHANGE_LOST, 0);
    }
}

void diff_write_markdown(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct comment comment = {scratch, .names_max = SIZE_MAX};
    fill(&comment, diff);
    if (comment.full) { /* try again with shorter lists of names */
        buffer_free(&comment.text);
        map_free(&comment.shown_fixes);
        comment = (struct comment){scratch, .names_max = SHORT_LIST_MAX};
        fill(&comment, diff);
    }
    if (comment.full) {
        buffer_add(&comment.text, "\n**Not shown, to fit the size limit of a comment:** ");
        add_counts(&comment.text, comment.cut);
        buffer_add(&comment.text, ". `gwhost-diff -o tsv` lists them all.\n");
    }
    fwrite(comment.text.data, 1, comment.text.length, writer->stream);
    map_free(&comment.shown_fixes);
    buffer_free(&comment.text);
}
