/*
 * A comment for a pull request, in CommonMark. Text from the input appears only in code spans, where neither GitHub nor
 * GitLab sees markup, mentions or links. There is no table, since a pipe would end a cell even in a code span.
 */
#include "base/path.h"
#include "base/text.h"
#include "output/diff/formats.h"

/* A comment on GitHub holds 65,536 characters. The limit is in bytes, and leaves room for the last line. */
enum { COMMENT_MAX = 60000, FOOTER_MAX = 400, SHORT_LIST_MAX = 40, COMMENT_WIDTH = 80 };

struct comment {
    struct arena *arena;
    size_t names_max; /* of one list */
    struct buffer text;
    size_t kept_length;          /* the length of the text that is known to fit */
    size_t cut[CHANGE_NONE + 1]; /* by kind; the last counts warnings */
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

static void add_position(struct comment *comment, struct position position, enum side side)
{
    if (!position.origin)
        return;
    position = position_resolve(position);
    const char *file = path_relative(comment->arena, position.origin->file);
    buffer_add(&comment->text, side == SIDE_OLD && !comment->migration ? " (was at " : " (");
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
    block = yaml_wrap(block, COMMENT_WIDTH, comment->arena);
    for (size_t line = 0; *block; block += line + 1) {
        line = strcspn(block, "\n");
        buffer_add(text, "    ");
        text_add_escaped(text, block, line);
        buffer_add(text, "\n");
    }
    buffer_format(text, "    %s\n", fence);
}

static void add_group(struct comment *comment, const struct folded_group *folded)
{
    struct buffer *text = &comment->text;
    const struct change_group *group = folded->group;
    bool plan = is_plan_change(group->kind);
    if (!plan) {
        buffer_add(text, "- ");
        cause_describe(group->cause, text, add_code);
        add_position(comment, group->cause->position, group->cause->side);
        buffer_add(text, "\n");
    }
    for (size_t i = 0; i < folded->changes.count; i++) {
        const struct change *change = &folded->changes.items[i].change;
        buffer_add(text, plan ? "- " : "  - ");
        change_describe_after(change, i ? &folded->changes.items[i - 1].change : NULL, text, add_code);
        buffer_add(text, "\n");
        add_fix(comment, change);
        if (change->general && change->hostnames.count > 1)
            add_names(comment, &change->hostnames, plan ? "names" : "hostnames");
        keep_if_fits(comment, group->kind, folded->changes.items[i].count);
    }
}

static const char *heading_of(const struct change_group *group)
{
    static const char *const headings[] = {"Lost",    "Newly served", "Moved",
                                           "Changed", "Undecided",    "DNS and certificates"};
    return group->may_be_lost ? "May be lost" : headings[is_plan_change(group->kind) ? CHANGE_RECORD : group->kind];
}

/* Fixed: the recipes know their comment by its start, and post none whose whole title is "no request changes". */
static void add_title(struct buffer *text, const struct diff *diff, const struct folded_report *report, size_t warnings)
{
    buffer_add(text, "### gwhost-diff: ");
    counts_describe(report->counts, text);
    if (!report->groups.count)
        buffer_add(text, diff->accepted                ? "no other change"
                         : diff_compared_nothing(diff) ? "no request was compared"
                                                       : "no request changes");
    if (warnings)
        buffer_format(text, ", %zu new warning%s", warnings, text_plural(warnings));
    buffer_add(text, "\n");
    if (diff->accepted)
        buffer_format(text, "\n%zu accepted change%s not shown.\n", diff->accepted,
                      diff->accepted == 1 ? " is" : "s are");
}

static void fill(struct comment *comment, const struct diff *diff, const struct folded_report *report)
{
    diagnostic_vector warnings = warnings_to_show(diff, comment->arena);
    comment->migration = diff->migration;
    add_title(&comment->text, diff, report, warnings.count);
    keep_if_fits(comment, CHANGE_LOST, 0);
    for (size_t i = 0; i < report->groups.count; i++) {
        const struct folded_group *folded = &report->groups.items[i];
        if (!i || !text_equal(heading_of(folded->group), heading_of(folded[-1].group)))
            buffer_format(&comment->text, "\n#### %s\n\n", heading_of(folded->group));
        add_group(comment, folded);
    }
    for (size_t i = 0; i < warnings.count; i++) {
        buffer_add(&comment->text, i ? "- " : "\n#### New warnings\n\n- ");
        add_code(&comment->text, warning_message(&warnings.items[i], comment->arena));
        add_position(comment, warnings.items[i].position, SIDE_NEW);
        buffer_add(&comment->text, "\n");
        keep_if_fits(comment, CHANGE_NONE, 1);
    }
}

void diff_write_markdown(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct folded_report report = diff_fold(diff, scratch);
    struct comment comment = {scratch, .names_max = SIZE_MAX};
    struct buffer *text = &comment.text;
    fill(&comment, diff, &report);
    if (comment.full) { /* try again with shorter lists of names */
        buffer_free(text);
        map_free(&comment.shown_fixes);
        comment = (struct comment){scratch, .names_max = SHORT_LIST_MAX};
        fill(&comment, diff, &report);
    }
    if (comment.full) {
        size_t warnings = comment.cut[CHANGE_NONE];
        struct buffer cut = {0};
        counts_describe(comment.cut, &cut);
        if (warnings)
            buffer_join(&cut, ", ", arena_format(scratch, "%zu warning%s", warnings, text_plural(warnings)));
        buffer_format(text,
                      "\n**Not shown, to fit the size limit of a comment:** %s. `gwhost-diff -o tsv` lists them all.\n",
                      buffer_finish(&cut, scratch));
    }
    const char *restated = restated_describe(&report, scratch);
    if (restated)
        buffer_format(text, "\n%s\n", restated);
    buffer_format(text, "\n%s\n", diff_coverage_describe(diff, scratch));
    fwrite(text->data, 1, text->length, writer->stream);
    map_free(&comment.shown_fixes);
    buffer_free(text);
}
