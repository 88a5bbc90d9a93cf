/* Reading git revisions, from real repositories that git makes in a temporary folder. */
#include "git/revision.h"

#include "base/buffer.h"
#include "base/text.h"
#include "support/tap.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static struct arena arena;
static const char *top;
static const char *reported, *fix; /* by the last revision_open */

/* What a script prints, without its last newline. One that fails ends the test. */
static const char *shell(const char *script)
{
    /* NOLINTNEXTLINE(cert-env33-c): the scripts are this file's own, and the fixes that users would paste */
    FILE *stream = popen(arena_format(&arena, "set -e; exec 2>\"$T/log\"; %s", script), "r");
    struct buffer output = {0};
    for (int byte; stream && (byte = fgetc(stream)) != EOF;)
        buffer_add_byte(&output, (char)byte);
    if (!stream || pclose(stream) != 0) {
        printf("Bail out! %s/log says why this failed: %s\n", top, script);
        exit(1);
    }
    output.length -= output.length && output.data[output.length - 1] == '\n';
    return buffer_finish(&output, &arena);
}

static const char *absolute(const char *path)
{
    return arena_format(&arena, "%s/%s", top, path);
}

static void go(const char *folder)
{
    if (chdir(absolute(folder)) != 0)
        abort();
}

/* The paths are a list with commas. */
static struct revision *open_at(const char *name, const char *list)
{
    string_vector paths = {0};
    diagnostic_vector diagnostics = {0};
    const char *item = NULL;
    for (size_t length = 0; list_next(&list, &item, &length);)
        ARENA_PUSH(&arena, &paths, arena_text(&arena, item, length));
    struct revision *revision = revision_open(name, &paths, &arena, &diagnostics);
    if (revision && !revision_enter(revision, &diagnostics))
        abort();
    reported = diagnostics.count ? diagnostics.items[0].message : "";
    fix = diagnostics.count && diagnostics.items[0].fix ? diagnostics.items[0].fix : "";
    free(diagnostics.items);
    return revision;
}

/* What a script prints in the revision's copy of the working directory, or else the error. */
static const char *seen(const char *name, const char *paths, const char *script)
{
    struct revision *revision = open_at(name, paths);
    const char *output = revision ? shell(script) : reported;
    revision_close(revision);
    return output;
}

static void refused(const char *name, const char *path, const char *message, const char *advice)
{
    struct revision *revision = open_at(name, path);
    if (!tap_ok(!revision && strstr(reported, message) && strstr(fix, advice), "refused: %s; %s", message, advice))
        printf("# %s\n# %s\n", reported, fix);
    revision_close(revision);
}

/* In a fresh clone, the revision is refused until the command in the fix has been run. */
static void fixed_by_advice(const char *options, const char *name, const char *wanted)
{
    go("");
    shell(arena_format(&arena, "rm -rf clone; git clone -q %s \"file://$T/shop\" clone", options));
    go("clone");
    const char *before = shell("find .git -type f | sort");
    revision_close(open_at(name, "."));
    const char *command = strstr(fix, "with: ");
    tap_ok(command && text_equal(before, shell("find .git -type f | sort")), "a clone with %s fetches nothing itself",
           options);
    if (command)
        shell(arena_text(&arena, command + strlen("with: "), strcspn(command, ";") - strlen("with: ")));
    tap_same(seen(name, ".", "cat apps/route.yaml"), wanted, "and the fix brings the revision");
}

static void isolate(void)
{
    const char *parent = getenv("TMPDIR");
    char *made = mkdtemp(arena_format(&arena, "%s/gwhost-test-XXXXXX", parent && *parent ? parent : "/tmp"));
    char *real = made ? realpath(made, NULL) : NULL;
    if (!real)
        abort();
    arena_adopt(&arena, real);
    setenv("T", top = real, 1);
    const char *names = shell("env | sed -n 's/^\\(GIT_[A-Z0-9_]*\\)=.*/\\1,/p' | tr -d '\\n'"), *name = NULL;
    for (size_t length = 0; list_next(&names, &name, &length);)
        unsetenv(arena_text(&arena, name, length));
    setenv("HOME", top, 1);
    setenv("XDG_CONFIG_HOME", top, 1);
    setenv("GIT_CONFIG_NOSYSTEM", "1", 1);
    setenv("TMPDIR", absolute("scratch"), 1);
    go("");
    shell("mkdir scratch outside; echo beyond >outside/file; set_up='git config --global';"
          "$set_up user.name Test; $set_up user.email test@example.com; $set_up init.defaultBranch main;"
          "$set_up protocol.file.allow always; $set_up uploadpack.allowFilter true;"
          "$set_up uploadpack.allowAnySHA1InWant true");
    shell("git init -q shop; cd shop; mkdir apps gone; echo old >gone/file; echo one >apps/route.yaml;"
          "echo '* export-ignore filter=spy' >.gitattributes; echo ignored >.gitignore; echo odd >'a\tb\nc';"
          "git add .; git commit -qm first; git branch side; git rm -qr gone;"
          "echo two >apps/route.yaml; git commit -qam second; echo three >apps/route.yaml; git commit -qam third;"
          "git tag -am tag v1 side; git remote add origin https://example.com/team/shop.git;"
          "echo today >apps/route.yaml; mkdir new; touch ignored new/untracked; ln -s shop ../alias");
}

static void test_files(void)
{
    go("shop");
    const char *state = "find . -type f -exec cksum {} + | sort", *before = shell(state);
    tap_same(seen("HEAD", ".", "cat apps/route.yaml"), "three", "a file is as committed, export-ignore or not");
    tap_same(seen("v1", ".", "cat apps/route.yaml gone/file a?b?c"), "one\nold\nodd", "a tag, and an odd name");
    tap_same(seen(":/second", "apps", "cat apps/route.yaml"), "two", "a commit by its message");
    tap_same(seen("HEAD", ".", "find . -name ignored -o -name new"), "", "ignored and untracked files are not there");
    tap_same(seen("HEAD", ".", "grep -c team/shop .git/config"), "1", "the top has its remotes");
    tap_same(seen("HEAD", ".", "ls -ld \"$TMPDIR\"/* | cut -c1-10"), "drwx------", "the folder is private");
    tap_ok(text_ends(seen("HEAD", ".", "pwd -P"), absolute("shop")), "it mirrors the real path");
    tap_same(shell("pwd -P"), absolute("shop"), "closing goes back");
    tap_same(shell(state), before, "the work tree and the index are untouched");

    shell("git config filter.spy.smudge \"touch '$T/ran'\"; git config core.fsmonitor \"touch '$T/ran'\"");
    tap_same(seen("HEAD", ".", "find \"$T\" -name ran"), "", "no program of the repository is run");
    shell("git config --unset filter.spy.smudge; git config --unset core.fsmonitor");

    go("");
    shell("git init -q large; cd large; dd if=/dev/zero of=a.PNG bs=1024 count=1025; cp a.PNG b.yaml;"
          "echo icon >c.png; git add .; git commit -qm large");
    tap_same(seen("HEAD", "large, shop", "cd large; find * -size 0; cmp b.yaml \"$T/large/b.yaml\"; ls ../shop/apps"),
             "a.PNG\nroute.yaml", "of two repositories, only a large image is empty");
}

static void test_paths(void)
{
    go("shop/apps");
    struct revision *revision = open_at("side", "../gone/file");
    tap_same(revision_path(revision, "../gone/file"), "../gone/file", "a path that is gone today");
    tap_same(revision_path(revision, "./../apps/"), "./../apps/", "a relative path stays as typed");
    tap_same(revision_path(revision, absolute("shop/gone")), "../gone", "an absolute one becomes relative");
    tap_same(revision_path(revision, absolute("alias/apps")), ".", "through a link too");
    tap_same(revision_path(revision, "../../alias/gone"), "../gone", "a link outside has no twin");
    tap_same(revision_path(revision, "../new"), NULL, "a path that is new today");
    tap_same(revision_path(revision, "../.."), NULL, "a path above the repository");
    revision_close(revision);

    go("shop/new");
    revision = open_at("HEAD", ".");
    tap_same(revision_path(revision, "."), NULL, "the working directory may be new");
    tap_same(shell("cat ../apps/route.yaml"), "three", "and still has a twin");
    revision_close(revision);

    go("");
    shell("git -C shop worktree add -q ../linked side");
    go("linked/apps");
    tap_same(seen("HEAD", ".", "cat route.yaml; test -e ../.git"), "one", "a linked worktree has its own HEAD");
    setenv("GIT_DIR", ".git", 1);
    setenv("GIT_INDEX_FILE", ".git/index", 1);
    go("shop/apps");
    tap_same(seen("HEAD", ".", "cat route.yaml"), "three", "the variables of a hook do not mislead");
    unsetenv("GIT_DIR");
    unsetenv("GIT_INDEX_FILE");

    go("");
    shell("git clone -q --filter=blob:none --sparse -b side \"file://$T/shop\" sparse;"
          "git -C sparse sparse-checkout set apps");
    go("sparse");
    tap_same(seen("HEAD", ".", "ls -d */*"), "apps/route.yaml", "a sparse checkout is as sparse at the revision");
}

static void test_links(void)
{
    go("");
    shell("git init -q links; cd links; mkdir deep; echo old >deep/file; ln -s deep/file near; ln -s deep folder;"
          "ln -s \"$T/links/deep/file\" whole; ln -s ../links/near back; ln -s ../outside out; ln -s loop loop;"
          "ln -s \"$T/outside/file\" far; ln -s nothing broken; git add .; git commit -qm links; echo new >deep/file");
    go("links");
    tap_same(seen("HEAD", ".", "cat near whole back folder/file"), "old\nold\nold\nold", "links inside stay inside");
    tap_same(seen("HEAD", ".", "cat out/file far"), "beyond\nbeyond", "links to outside lead there");
    tap_same(seen("HEAD", ".", "for l in loop broken; do test -h $l; test -e $l || echo no; done"), "no\nno",
             "a loop and a broken link lead nowhere");

    shell("rm out; mkdir out");
    go("links/out");
    struct revision *revision = open_at("HEAD", "../deep");
    tap_same(shell(arena_format(&arena, "cat %s", revision_path(revision, "../deep/file"))), "old",
             "the working directory may have been a link");
    revision_close(revision);

    go("links");
    static const char *const trees[][2] = {
        {"040000 tree $tree\\t..\\n", "forbidden path \"../file\""},
        {"040000 tree $tree\\t.Git\\n", "forbidden path \".Git/file\""},
        {"120000 blob $link\\tout\\n040000 tree $tree\\tout\\n", "cannot copy"},
    };
    for (size_t i = 0; i < COUNT_OF(trees); i++) {
        const char *script = arena_format(&arena,
                                          "tree=$(git rev-parse HEAD:deep) link=$(git rev-parse HEAD:out);"
                                          "git commit-tree -m odd $(printf \"%s\" | git mktree)",
                                          trees[i][0]);
        refused(shell(script), ".", trees[i][1], "");
    }
    tap_same(shell("cat ../outside/*"), "beyond", "nothing is written or removed through a link");
}

static void test_submodules(void)
{
    go("");
    shell("git init -q super; cd super; git submodule -q add ../shop in; git submodule -q add ../shop off;"
          "git -C in checkout -q HEAD~1; git commit -qam submodules; git submodule -q deinit -f off;"
          "git -C in checkout -q main");
    go("super");
    tap_same(seen("HEAD", ".", "cat in/apps/route.yaml; ls -A off"), "two",
             "a submodule is at its recorded commit, or empty if it is not checked out");
    tap_same(reported, "", "without a word");
    tap_same(seen("HEAD", "in/apps", "cat in/apps/route.yaml"), "two", "a path in it is of the superproject");
    shell("rmdir off");
    tap_ok(!*seen("HEAD", ".", "ls -A off") && strstr(reported, "is gone"), "one that is gone gets a warning");
    shell("git update-index --cacheinfo 160000,$(git -C ../large rev-parse HEAD),in; git commit -qm unfetched");
    refused("HEAD", ".", "super/in has no revision", "super/in");
    go("super/in");
    tap_same(seen("HEAD", ".", "cat apps/route.yaml"), "three", "from inside, it is a repository of its own");
}

static void test_errors(void)
{
    go("shop");
    refused("--output=x", ".", "starts with a dash", "name a branch");
    refused("", ".", "is empty", "name a branch");
    refused("0000000000000000000000000000000000000000", ".", "all zeros", "default branch");
    refused("HEAD:apps", ".", "is a tree, not a commit", "name a branch");
    refused("side...main", ".", "has no revision", "not a range");
    refused("HEAD~9", ".", "has no revision", "in the history of HEAD");
    refused("it's", ".", "has no revision", "git fetch origin 'it'\\''s:it'\\''s'");
    refused("main", "../large/missing, ../outside", "outside is in no git repository", "name a path in a clone");
    refused("other", "../large", "has no revision", "no remote");
    refused("side", "../sparse, ../super", "has no revision", "no remote");

    const char *programs = arena_string(&arena, getenv("PATH"));
    setenv("PATH", absolute("outside"), 1);
    refused("HEAD", ".", "cannot run git", "install git");
    setenv("PATH", programs, 1);
    setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1", 1);
    refused("HEAD", ".", "dubious ownership", "--add safe.directory");
    unsetenv("GIT_TEST_ASSUME_DIFFERENT_OWNER");
    setenv("TMPDIR", absolute("missing"), 1);
    refused("HEAD", ".", "cannot make a temporary folder", "set TMPDIR");
    setenv("TMPDIR", absolute("scratch"), 1);

    const char *first = shell("git rev-parse side");
    fixed_by_advice("--depth=1", "origin/side", "one");
    refused("side", ".", "has no revision", "name the remote's branch: origin/side");
    fixed_by_advice("--depth=1", "side", "one");
    fixed_by_advice("--depth=1 -b side", "origin/main~1", "two");
    fixed_by_advice("--depth=1", first, "one");
    fixed_by_advice("--depth=1", arena_text(&arena, first, 10), "one");
    fixed_by_advice("--depth=1", "HEAD~2", "one");
    fixed_by_advice("--filter=blob:none", "HEAD~1", "two");
    fixed_by_advice("--filter=tree:0", "HEAD~1", "two");
}

static void test_removal(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    tap_same(shell("ls -A \"$TMPDIR\""), "", "no success or failure has left a folder");
    go("links");
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        fflush(stdout);
        pid_t child = fork();
        if (child == 0) {
            signal(signals[i], SIG_DFL);
            if (open_at("HEAD", "."))
                raise(signals[i]);
            _exit(0);
        }
        int status = 0;
        tap_ok(waitpid(child, &status, 0) == child && WIFSIGNALED(status) && WTERMSIG(status) == signals[i] &&
                   !*shell("ls -A \"$TMPDIR\""),
               "signal %d removes the folder, and still ends the program", signals[i]);
    }
    signal(SIGHUP, SIG_IGN);
    struct revision *revision = open_at("HEAD", ".");
    raise(SIGHUP);
    tap_same(shell("cat near"), "old", "an ignored signal stays ignored");
    revision_close(revision);
}

int main(void)
{
    isolate();
    test_files();
    test_paths();
    test_links();
    test_submodules();
    test_errors();
    test_removal();
    shell("cd /; rm -rf \"$T\"");
    arena_free(&arena);
    return tap_done();
}
