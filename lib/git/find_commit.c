#include "git/find_commit.h"

#include "base/text.h"
#include "git/absolute_path.h"

#include <errno.h>
#include <stdlib.h>

#define NAME_A_COMMIT "name a branch, a tag or a commit, such as origin/main or HEAD~1"

enum { ABBREVIATION_MIN = 7, SHA1_DIGITS = 40, SHA256_DIGITS = 64 };

static bool is_hexadecimal(const char *text)
{
    return !text[strspn(text, "0123456789abcdefABCDEF")];
}

static bool is_identifier(const char *text)
{
    return is_hexadecimal(text) && (strlen(text) == SHA1_DIGITS || strlen(text) == SHA256_DIGITS);
}

bool commit_check_name(struct git *git, const char *name)
{
    if (!*name)
        return git_fail(git, NAME_A_COMMIT, "the revision is empty");
    if (*name == '-')
        return git_fail(git, NAME_A_COMMIT, "\"%s\" is no revision, since it starts with a dash", name);
    if (is_identifier(name) && !name[strspn(name, "0")])
        return git_fail(git, "compare with the default branch, such as origin/main",
                        "the revision is all zeros, which stands for no commit, as on the first push of a branch");
    return true;
}

/* Whether git accepts the repository that the reader would find there. */
static bool check_top(struct git *git, const char *top)
{
    const char *found = git_ask(git, top, GIT_WORDS("rev-parse", "--show-toplevel"));
    if (found)
        return text_equal(found, top) || git_fail(git, "repair or remove that .git, or correct its core.worktree",
                                                  "%s has a .git, but git says that the work tree is %s", top, found);
    if (git->start_error)
        return git_fail(git, git->start_error == ENOENT ? "install git, or add its folder to PATH" : NULL,
                        "cannot run git, which reads the revision: %s", git->complaint);
    if (strstr(git->complaint, "dubious ownership") || strstr(git->complaint, "unsafe repository"))
        return git_fail(git,
                        arena_format(git->arena, "if you trust it, run: git config --global --add safe.directory %s",
                                     git_quote(git, top)),
                        "git refuses the repository %s for its dubious ownership: it belongs to another user", top);
    return git_fail(git, NULL, "git cannot read the repository %s: %s", top, git->complaint);
}

const char *commit_find_top(struct git *git, const char *place)
{
    const char *top = place_top(git->arena, place);
    if (!top)
        git_fail(git, "name a path in a clone, or compare two files or directories",
                 "%s is in no git repository, so it has no revisions", place);
    if (!top || !check_top(git, top))
        return NULL;
    /* The submodule's own HEAD or main would hide that the superproject has moved it to another commit. */
    const char *outer = place_within(git->working, top) || !place_top(git->arena, place_parent(git->arena, top))
                            ? NULL
                            : git_ask(git, top, GIT_WORDS("rev-parse", "--show-superproject-working-tree"));
    return outer && *outer && !place_within(outer, top) ? commit_find_top(git, outer) : top;
}

static const char *identify(struct git *git, const char *top, const char *name)
{
    const char *identifier = git_ask(git, top, GIT_WORDS("rev-parse", "--verify", "--quiet", name));
    return identifier && is_identifier(identifier) ? identifier : NULL;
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

/* The remote that the name starts with, and then `*branch` is the rest; else origin, the first, or NULL. */
static const char *choose_remote(struct git *git, const char *top, const char *name, const char **branch)
{
    const char *lines = git_ask(git, top, GIT_WORDS("remote")), *chosen = NULL;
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

/* A clone of one branch stores no other unless it is told where, so each command has a whole refspec. */
static const char *fetch_advice(struct git *git, const char *top, const char *name, const char *suffix, bool shallow)
{
    struct arena *arena = git->arena;
    const char *branch = NULL, *remote = choose_remote(git, top, name, &branch);
    if (!remote)
        return "check its spelling; the repository has no remote to fetch it from";
    const char *command = git_command(git, top), *source = git_quote(git, remote);
    const char *depth = shallow ? arena_format(arena, " --depth=%lu", steps_back(suffix) + 1) : "";
    const char *fetch = arena_format(arena, "%s fetch%s %s", command, depth, source);
    const char *tracking = arena_format(arena, "refs/remotes/%s/%s", remote, branch ? branch : name);
    if (branch || is_identifier(name))
        return arena_format(arena, "fetch it with: %s %s", fetch,
                            branch ? git_quote(git, arena_format(arena, "%s:%s", branch, tracking)) : name);
    if (identify(git, top, tracking))
        return arena_format(arena, "name the remote's branch: %s/%s%s", remote, name, suffix);
    if (is_hexadecimal(name) && strlen(name) >= ABBREVIATION_MIN)
        return arena_format(arena, "give all its digits, or fetch every branch with: %s fetch%s %s %s", command,
                            shallow ? " --unshallow" : "", source,
                            git_quote(git, arena_format(arena, "+refs/heads/*:refs/remotes/%s/*", remote)));
    const char *both = git_quote(git, arena_format(arena, "%s:%s", name, name));
    if (text_starts(name, "refs/"))
        return arena_format(arena, "fetch it with: %s %s", fetch, both);
    return arena_format(arena, "fetch a branch with: %s %s; or a tag with: %s tag %s", fetch, both, fetch,
                        git_quote(git, name));
}

static const char *advice(struct git *git, const char *top, const char *name)
{
    if (strstr(name, ".."))
        return "name one commit, not a range; git merge-base finds where two branches part";
    const char *suffix = name + strcspn(name, "~^"), *start = arena_text(git->arena, name, (size_t)(suffix - name));
    if (!*start || strchr(name, ':') || strstr(name, "@{"))
        return NAME_A_COMMIT;
    bool shallow = text_compare(git_ask(git, top, GIT_WORDS("rev-parse", "--is-shallow-repository")), "true") == 0;
    if (!identify(git, top, arena_format(git->arena, "%s^{commit}", start)))
        return list_has("HEAD, @", start) ? "make a first commit" : fetch_advice(git, top, start, suffix, shallow);
    if (!shallow || !steps_back(suffix))
        return arena_format(git->arena, "name a commit that is in the history of %s", start);
    return arena_format(git->arena, "the clone is shallow; fetch more with: %s fetch --deepen=%lu",
                        git_command(git, top), steps_back(suffix));
}

/* In two steps, since a suffix would become part of a name such as ":/text". */
const char *commit_find(struct git *git, const char *top, const char *name)
{
    if (!check_top(git, top))
        return NULL;
    const char *object = identify(git, top, name);
    const char *commit = object ? identify(git, top, arena_format(git->arena, "%s^{commit}", object)) : NULL;
    if (commit)
        return commit;
    const char *type = object ? git_ask(git, top, GIT_WORDS("cat-file", "-t", object)) : NULL;
    if (type)
        git_fail(git, NAME_A_COMMIT, "the revision \"%s\" is a %s, not a commit", name, type);
    else
        git_fail(git, advice(git, top, name), "the repository %s has no revision \"%s\"", top, name);
    return NULL;
}
