#include "repository/file_without_objects.h"

#include "base/text.h"

#include <strings.h>

struct known_contents {
    const char *what, *fix;
};

static struct known_contents identify_contents(const struct overlay *overlay, const char *real)
{
    enum { HEAD = 256 };
    static const char encrypted[] = "\0GITCRYPT";
    char head[HEAD + 1] = "";
    struct stream stream;
    overlay_open(overlay, &stream, real);
    size_t length = stream_peek(&stream, head, HEAD);
    stream_close(&stream);
    const char *text = head + strspn(head, " \t\r\n");
    if (text_starts(head, "version https://git-lfs"))
        return (struct known_contents){"a pointer of Git LFS", "run: git lfs pull"};
    if (!memcmp(head, encrypted, sizeof encrypted))
        return (struct known_contents){"encrypted by git-crypt", "to check it, run: git-crypt unlock"};
    if (!strncasecmp(text, "<!doctype html", strlen("<!doctype html")) || !strncasecmp(text, "<html", strlen("<html")))
        return (struct known_contents){"an HTML page", "download the raw file in its place"};
    if (length > 0 && length < HEAD && !strpbrk(head, " \n:") && (text_ends(head, ".yaml") || text_ends(head, ".yml")))
        return (struct known_contents){"a symbolic link that git checked out as text",
                                       "check it out with core.symlinks=true"};
    return (struct known_contents){0};
}

bool report_file_without_objects(struct evaluation *evaluation, struct file_entry *file, struct mark listed_at)
{
    const struct parsed_file *contents = file->contents;
    bool empty = true;
    for (size_t i = 0; i < contents->documents.count; i++)
        if (text_compare(contents->documents.items[i].kind_name, "") != 0 || contents->documents.items[i].hidden_object)
            return false;
    struct known_contents known = identify_contents(evaluation->tree.overlay, contents->real);
    if (known.what) {
        report_unrendered(
            evaluation, unknown_file(evaluation, UNKNOWN_UNREADABLE, file),
            (struct diagnostic){.position.mark = {contents->offset + 1, 1}, .key = "contents", .fix = known.fix},
            "this file has no objects\nit is %s", known.what);
        return true;
    }
    if (listed_at.line)
        evaluation_load(evaluation, file, PARSE_ALL);
    for (size_t i = 0; listed_at.line && i < contents->documents.count; i++) {
        const struct node *root = contents->documents.items[i].parsed.node;
        empty &= root && (root->type == NODE_NULL || !root->count);
    }
    if (!empty)
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = listed_at,
                                           .key = ARENA_JOIN(evaluation->arena, "contents ", file->name),
                                           .severity = LEVEL_WARNING,
                                           .fix = "put the manifest in it, or remove it from resources",
                                           .outcome = "it is left out"},
                       "%s has no Kubernetes object\nKustomize fails on a resource without apiVersion and kind",
                       file->name);
    return !empty;
}
