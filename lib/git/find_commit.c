#include "git/find_commit.h"

#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>

#define NAME_A_COMMIT "name a branch, a tag or a commit, such as origin/main or HEAD~1"

enum { ABBREVIATION_MIN = 7, SHA1_DIGITS = 40, SHA256_DIGITS = 64 };

static bool is_hexadecimal(const char *text)
{
    return !text[strspn(text, "0123456789abcdefABCDEF")];
}

static bool is_object_id(const char *text)
{
    return is_hexadecimal(text) && (strlen(text) == SHA1_DIGITS || strlen(text) == SHA256_DIGITS);
}

bool commit_check_name(struct git *git, const char *name)
{
    if (!*name)
        return git_fail(git, NAME_A_COMMIT, "the revision is empty");
    if (*name == '-')
        return git_fail(git, NAME_A_COMMIT, "\"%s\" is not a revision, since it starts with a dash", name);
    if (is_object_id(name) && !name[strspn(name, "0")])
        return git_fail(git, "compare with the default branch, such as origin/main",
                        "the revision is all zeros, which means no commit, as on the first push of a branch");
    return true;
}

bool commit_check_work_tree(struct git *git, const char *work_tree)
{
    const char *found = git_read_line(git, work_tree, GIT_ARGS("rev-parse", "--show-toplevel"));
    if (found)
        return text_equal(found, work_tree) ||
               git_fail(git, "repair or remove that .git, or correct its core.worktree",
                        "%s has a .git, but git says that the work tree is %s", work_tree, found);
    if (git->start_error)
        return git_fail(git, git->start_error == ENOENT ? "install git, or add its folder to PATH" : NULL,
                        "cannot run git, which reads the revision: %s", git->last_error);
    if (strstr(git->last_error, "dubious ownership") || strstr(git->last_error, "unsafe repository"))
        return git_fail(git,
                        arena_format(git->arena, "if you trust it, run: git config --global --add safe.directory %s",
                                     shell_quote(git->arena, work_tree)),
                        "git refuses the repository %s for its dubious ownership: it belongs to another user",
                        work_tree);
    return git_fail(git, NULL, "git cannot read the repository %s: %s", work_tree, git->last_error);
}

const char *commit_find_work_tree(struct git *git, const char *path)
{
    const char *work_tree = git_find_work_tree(git->arena, path);
    if (!work_tree)
        git_fail(git, "name a path in a clone, or compare two files or directories",
                 "%s is in no git repository, so it has no revisions", path);
    if (!work_tree || !commit_check_work_tree(git, work_tree))
        return NULL;
    /* The submodule's own HEAD or main would hide that the superproject has moved it to another commit. */
    const char *outer =
        path_is_within(git->cwd, work_tree) || !git_find_work_tree(git->arena, path_parent(git->arena, work_tree))
            ? NULL
            : git_read_line(git, work_tree, GIT_ARGS("rev-parse", "--show-superproject-working-tree"));
    return outer && *outer && !path_is_within(outer, work_tree) ? commit_find_work_tree(git, outer) : work_tree;
}

static const char *rev_parse(struct git *git, const char *work_tree, const char *name)
{
    const char *id = git_read_line(git, work_tree, GIT_ARGS("rev-parse", "--verify", "--quiet", name));
    return id && is_object_id(id) ? id : NULL;
}

const char *commit_resolve(struct git *git, const char *work_tree, const char *name)
{
    return rev_parse(git, work_tree, arena_format(git->arena, "%s^{commit}", name));
}

/* How many commits a suffix such as "~2^" goes back. */
static unsigned long steps_back(const char *suffix)
{
    unsigned long steps = 0;
    for (; *suffix; suffix++)
        if (*suffix == '~' && ascii_digit(suffix[1]))
            steps += strtoul(suffix + 1, NULL, 10);
        else if (*suffix == '~' || (*suffix == '^' && !ascii_among(suffix[1], "{0")))
            steps++;
    return steps;
}

/* The remote that the name starts with, with the rest in `*branch`; else origin, the first remote, or NULL. */
static const char *choose_remote(struct git *git, const char *work_tree, const char *name, const char **branch)
{
    const char *lines = git_read_line(git, work_tree, GIT_ARGS("remote")), *chosen = NULL;
    name += text_starts(name, "refs/remotes/") ? strlen("refs/remotes/") : 0;
    for (size_t length = 0; lines && *lines; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        const char *remote = arena_text(git->arena, lines, length);
        if (text_starts(name, remote) && name[length] == '/') {
            *branch = name + length + 1;
            return remote;
        }
        if (!chosen || text_equal(remote, "origin"))
            chosen = remote;
    }
    return chosen;
}

/* A single-branch clone stores another branch only if given a destination, so each command has a full refspec. */
static const char *fetch_fix(struct git *git, const char *work_tree, const char *name, const char *suffix, bool shallow)
{
    struct arena *arena = git->arena;
    const char *branch = NULL, *remote = choose_remote(git, work_tree, name, &branch);
    if (!remote)
        return "check its spelling; the repository has no remote to fetch it from";
    const char *command = git_command(git, work_tree), *source = shell_quote(git->arena, remote);
    const char *depth = shallow ? arena_format(arena, " --depth=%lu", steps_back(suffix) + 1) : "";
    const char *fetch = arena_format(arena, "%s fetch%s %s", command, depth, source);
    const char *tracking = arena_format(arena, "refs/remotes/%s/%s", remote, branch ? branch : name);
    if (branch || is_object_id(name))
        return arena_format(arena, "fetch it with: %s %s", fetch,
                            branch ? shell_quote(git->arena, arena_format(arena, "%s:%s", branch, tracking)) : name);
    if (rev_parse(git, work_tree, tracking))
        return arena_format(arena, "name the remote's branch: %s/%s%s", remote, name, suffix);
    if (is_hexadecimal(name) && strlen(name) >= ABBREVIATION_MIN)
        return arena_format(arena, "give all its digits, or fetch every branch with: %s fetch%s %s %s", command,
                            shallow ? " --unshallow" : "", source,
                            shell_quote(git->arena, arena_format(arena, "+refs/heads/*:refs/remotes/%s/*", remote)));
    const char *both = shell_quote(git->arena, arena_format(arena, "%s:%s", name, name));
    if (text_starts(name, "refs/"))
        return arena_format(arena, "fetch it with: %s %s", fetch, both);
    return arena_format(arena, "fetch a branch with: %s %s; or a tag with: %s tag %s", fetch, both, fetch,
                        shell_quote(git->arena, name));
}

static const char *missing_revision_fix(struct git *git, const char *work_tree, const char *name)
{
    if (strstr(name, ".."))
        return "name one commit, not a range; git merge-base finds the common ancestor of two branches";
    const char *suffix = name + strcspn(name, "~^"), *start = arena_text(git->arena, name, (size_t)(suffix - name));
    if (!*start || strchr(name, ':') || strstr(name, "@{"))
        return NAME_A_COMMIT;
    bool shallow =
        text_compare(git_read_line(git, work_tree, GIT_ARGS("rev-parse", "--is-shallow-repository")), "true") == 0;
    if (!commit_resolve(git, work_tree, start))
        return list_has("HEAD, @", start) ? "make a first commit" : fetch_fix(git, work_tree, start, suffix, shallow);
    if (!shallow || !steps_back(suffix))
        return arena_format(git->arena, "name a commit that is in the history of %s", start);
    return arena_format(git->arena, "the clone is shallow; fetch more with: %s fetch --deepen=%lu",
                        git_command(git, work_tree), steps_back(suffix));
}

/* In two steps, since a suffix would become part of a name such as ":/text". */
const char *commit_find(struct git *git, const char *work_tree, const char *name)
{
    if (!commit_check_work_tree(git, work_tree))
        return NULL;
    const char *object = rev_parse(git, work_tree, name);
    const char *commit = object ? commit_resolve(git, work_tree, object) : NULL;
    if (commit)
        return commit;
    const char *type = object ? git_read_line(git, work_tree, GIT_ARGS("cat-file", "-t", object)) : NULL;
    if (type)
        git_fail(git, NAME_A_COMMIT, "the revision \"%s\" is a %s, not a commit", name, type);
    else
        git_fail(git, missing_revision_fix(git, work_tree, name), "the repository %s has no revision \"%s\"", work_tree,
                 name);
    return NULL;
}
