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
static diagnostic_vector diagnostics; /* of the last revision */
static const char *reported, *fix;    /* the first of them */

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

static string_vector split(const char *list)
{
    string_vector items = {0};
    const char *item = NULL;
    for (size_t length = 0; list_next(&list, &item, &length);)
        ARENA_PUSH(&arena, &items, arena_text(&arena, item, length));
    return items;
}

/* The paths are a list with commas. */
static struct revision *open_at(const char *name, const char *list)
{
    string_vector paths = split(list);
    diagnostics.count = 0;
    return revision_open(name, &paths, &(string_vector){0}, &arena, &diagnostics);
}

static void add_name(void *names, const char *name, enum entry_type type)
{
    ARENA_PUSH(&arena, (string_vector *)names,
               ARENA_JOIN(&arena, name,
                          type == ENTRY_FOLDER ? "/"
                          : type == ENTRY_LINK ? "@"
                                               : ""));
}

/* The text of a file without its newline, the names in a folder in brackets, or "-". */
static const char *describe(const struct overlay *overlay, const char *path)
{
    struct buffer text = {0};
    if (overlay_target_type(overlay, path) == ENTRY_FOLDER) {
        string_vector names = {0};
        overlay_list(overlay, overlay_resolve(overlay, &arena, path), add_name, &names);
        VECTOR_SORT(&names, string_order);
        for (size_t i = 0; i < names.count; i++)
            buffer_join(&text, " ", names.items[i]);
        return ARENA_JOIN(&arena, "[", buffer_finish(&text, &arena), "]");
    }
    struct stream stream;
    for (overlay_open_path(overlay, &stream, path); !stream.ended;)
        stream_read(&stream, &text);
    stream_close(&stream);
    text.length -= text.length && text.data[text.length - 1] == '\n';
    const char *contents = buffer_finish(&text, &arena);
    return stream.error ? "-" : contents;
}

/* What a side has at each of `wanted`, then "?NAME" for each part that cannot be compared; or else the error. */
static const char *seen_by(const struct overlay *(*side)(const struct revision *), const char *name, const char *paths,
                           const char *wanted)
{
    struct revision *revision = open_at(name, paths);
    string_vector list = split(wanted);
    struct buffer text = {0};
    for (size_t i = 0; revision && i < list.count; i++)
        buffer_join(&text, " ", describe(side(revision), list.items[i]));
    uncompared_vector parts = revision ? revision_finish(revision) : (uncompared_vector){0};
    for (size_t i = 0; i < parts.count; i++)
        buffer_format(&text, " ?%s", strrchr(parts.items[i].real, '/') + 1);
    revision_close(revision);
    reported = diagnostics.count ? diagnostics.items[0].message : "";
    fix = diagnostics.count && diagnostics.items[0].fix ? diagnostics.items[0].fix : "";
    const char *output = buffer_finish(&text, &arena);
    return diagnostics_count(&diagnostics, LEVEL_ERROR) ? reported : output;
}

static const char *seen(const char *name, const char *paths, const char *wanted)
{
    return seen_by(revision_old, name, paths, wanted);
}

static const char *seen_today(const char *name, const char *wanted)
{
    return seen_by(revision_new, name, ".", wanted);
}

static void refused(const char *name, const char *path, const char *message, const char *advice)
{
    if (!tap_ok(strstr(seen(name, path, ""), message) && strstr(fix, advice), "refused: %s; %s", message, advice))
        printf("# %s\n# %s\n", reported, fix);
}

/* In a fresh clone, the revision is refused until the command in the fix has been run. */
static void fixed_by_advice(const char *options, const char *name, const char *wanted)
{
    go("");
    shell(arena_format(&arena, "rm -rf clone; git clone -q %s \"file://$T/shop\" clone", options));
    go("clone");
    const char *before = shell("find .git -type f | sort");
    seen(name, ".", "apps/route.yaml");
    const char *command = strstr(fix, "with: ");
    tap_ok(command && text_equal(before, shell("find .git -type f | sort")), "a clone with %s fetches nothing itself",
           options);
    if (command)
        shell(arena_text(&arena, command + strlen("with: "), strcspn(command, ";") - strlen("with: ")));
    tap_same(seen(name, ".", "apps/route.yaml"), wanted, "and the fix brings the revision");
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
          "echo today >apps/route.yaml; mkdir new; touch new/untracked; echo named >ignored;"
          "echo also >new/ignored; ln -s shop ../alias");
}

static void test_files(void)
{
    go("shop");
    const char *state = "find . -type f -exec cksum {} + | sort", *before = shell(state);
    tap_same(seen("HEAD", ".", "apps/route.yaml"), "three", "a file is as committed, export-ignore or not");
    tap_same(seen("v1", ".", "apps/route.yaml, gone/file, a\tb\nc"), "one old odd", "a tag, and an odd name");
    tap_same(seen(":/second", "apps", "apps/route.yaml"), "two", "a commit by its message");
    tap_same(seen("HEAD", ".", "., new/untracked"), "[.gitattributes .gitignore a\tb\nc apps/] -",
             "the revision has no ignored or untracked file");
    tap_same(seen_today("side", "., new, gone"), "[.gitattributes .gitignore a\tb\nc apps/ new/] [untracked] -",
             "the work tree lists the untracked, but not the ignored");
    tap_same(seen("HEAD", ".", "ignored, new/ignored"), "named also", "whose names find them even at the revision");
    tap_same(shell(state), before, "the work tree and the index are untouched");

    shell("git update-index --assume-unchanged apps/route.yaml");
    tap_same(seen("HEAD", ".", "apps/route.yaml"), "three", "an edit that git is told to overlook");
    shell("git update-index --no-assume-unchanged apps/route.yaml");

    go("");
    shell("git init -q --object-format=sha256 other; cd other; mkdir folder; echo a >same; echo b >folder/file;"
          "echo c >file; git add .; git commit -qm other; rm -r file folder; mkdir file empty; touch folder file/in");
    tap_same(seen("HEAD", "other, shop", "other, other/same, other/file, other/folder/file, other/file/in, shop/apps"),
             "[file folder/ same] a c b - [route.yaml]",
             "two repositories, SHA-256, and paths that changed their type");
}

static void test_filters(void)
{
    go("");
    shell(
        "git init -q filters; cd filters; mkdir in; echo '*.yaml filter=rot' >in/.gitattributes;"
        "printf '%s\\n' 'plain filter=unconfigured' 'id ident' 'latin working-tree-encoding=ISO-8859-1'"
        " >.gitattributes; echo old | tee in/a.yaml in/b.yaml in/c.yaml plain; echo '$Id$' >id; printf 'a\\351' >latin;"
        "for way in clean smudge; do git config filter.rot.$way \"touch '$T/ran'; tr a-z n-za-m\"; done;"
        "git add .; git commit -qm filters; rm id; git checkout -q id; rm \"$T/ran\";"
        "git config core.fsmonitor \"touch '$T/ran'\"");
    go("filters");
    const char *state = "find . -type f -exec cksum {} + | sort", *before = shell(state);
    tap_same(seen("HEAD", ".", "in/a.yaml, in/b.yaml"), "old old", "unchanged files are read from the work tree");
    tap_same(shell(state), before, "and the index is untouched");
    shell("sleep 0.05; echo new | tee in/a.yaml plain; rm in/b.yaml");
    tap_same(seen("HEAD", ".", "in/a.yaml, in/b.yaml, in/c.yaml"), "new  old ?a.yaml ?b.yaml",
             "an edit that keeps the size, and a removal, cannot be compared");
    tap_same(seen("HEAD", ".", "plain"), "old",
             "a filter without a program changes nothing; unread files do not count");
    shell("touch id latin");
    tap_same(seen("HEAD", ".", "id, latin"), seen_today("HEAD", "id, latin"), "git's own conversions, after a touch");
    shell("printf 'b\\351' >latin; rm -r in");
    tap_same(seen("HEAD", ".", "latin"), "a\303\251", "such a file can be read when it has changed");
    tap_same(shell("find \"$T\" -name ran"), "", "no program of the repository has run");
    shell("git config --unset core.fsmonitor; git commit -qam removed");
    tap_same(seen("HEAD^", ".", "in/c.yaml"), " ?c.yaml", "the attributes of the revision count too");
}

static void test_sparse(void)
{
    go("");
    shell("git init -q wide; cd wide; mkdir in out; echo old | tee in/a out/same out/edited out/gone; echo 1 >out/same;"
          "ln -s same out/link; git add .; git commit -qm one; echo new >out/edited; git rm -q out/gone;"
          "echo gone >out/added; git add .; git commit -qm two; cd ..; echo more >wide/in/a; git -C wide commit -qam "
          "three;"
          "git clone -q --sparse wide whole; git clone -q --sparse --filter=blob:none \"file://$T/wide\" partial;"
          "git -C whole sparse-checkout set --sparse-index in; git -C partial sparse-checkout set in");
    go("whole");
    tap_same(seen("HEAD~2", ".", "out, out/edited, out/link"), "[edited gone link@ same] old 1",
             "the revision is whole");
    tap_same(seen_today("HEAD~2", "., out, out/edited, out/link"), "[in/ out/] [added edited link@ same] new 1",
             "and the index completes the work tree");
    go("partial");
    const char *before = shell("find .git -type f | sort");
    tap_same(seen("HEAD~2", ".", "out/same, out/edited, out/gone"), " ?edited ?gone",
             "of the blobs that a partial clone lacks, those that changed cannot be compared");
    tap_ok(text_equal(seen_today("HEAD", "out/same"), " ?partial") && strstr(reported, "1 unchanged file outside"),
           "the rest get a warning");
    tap_same(shell("find .git -type f | sort"), before, "and none is fetched");
}

static void test_paths(void)
{
    go("shop/apps");
    struct revision *revision = open_at("side", "../gone/file");
    tap_same(revision_path(revision, "../gone/file"), "../gone/file", "a path that is gone today");
    tap_same(revision_path(revision, "./../apps/"), "./../apps/", "a relative path stays as typed");
    tap_same(revision_path(revision, absolute("shop/gone")), absolute("shop/gone"), "so does an absolute one");
    tap_same(revision_path(revision, absolute("alias/apps")), absolute("alias/apps"), "through a link too");
    tap_same(revision_path(revision, "../../alias/gone"), "../../alias/gone", "and a relative one through a link");
    tap_same(revision_path(revision, "../new"), NULL, "a path that is new today");
    tap_same(revision_path(revision, "../ignored"), NULL, "an ignored one");
    tap_same(revision_path(revision, "../.."), NULL, "a path above the repository");
    revision_close(revision);

    go("shop/new");
    revision = open_at("HEAD", ".");
    tap_same(revision_path(revision, "."), NULL, "the working directory may be new");
    tap_same(describe(revision_old(revision), "../apps/route.yaml"), "three", "and a path still leads up from it");
    revision_close(revision);

    go("");
    shell("git -C shop worktree add -q ../linked side");
    go("linked/apps");
    tap_same(seen("HEAD", ".", "route.yaml"), "one", "a linked worktree has its own HEAD");
    setenv("GIT_DIR", ".git", 1);
    setenv("GIT_INDEX_FILE", ".git/index", 1);
    go("shop/apps");
    tap_same(seen("HEAD", ".", "route.yaml"), "three", "the variables of a hook do not mislead");
    unsetenv("GIT_DIR");
    unsetenv("GIT_INDEX_FILE");
}

static void test_links(void)
{
    go("");
    shell("git init -q links; cd links; mkdir deep; echo old >deep/file; ln -s deep/file near; ln -s deep folder;"
          "ln -s \"$T/links/deep/file\" whole; ln -s ../links/near back; ln -s ../outside out; ln -s loop loop;"
          "ln -s \"$T/outside/file\" far; ln -s nothing broken; git add .; git commit -qm links; echo new >deep/file");
    go("links");
    tap_same(seen("HEAD", ".", "near, whole, back, folder/file"), "old old old old", "links inside stay inside");
    tap_same(seen("HEAD", ".", "out/file, far"), "beyond beyond", "links to outside lead there");
    tap_same(seen("HEAD", ".", "loop, broken"), "- -", "a loop and a broken link lead nowhere");

    shell("rm out near; mkdir out; printf deep/file >near");
    tap_same(seen("HEAD", ".", "near"), "deep/file", "a link that is checked out as text is the same on both sides");
    go("links/out");
    tap_same(seen("HEAD", "../deep", "../deep/file"), "old", "the working directory may have been a link");

    go("links");
    static const char *const trees[][2] = {
        {"040000 tree $tree\\t..\\n", "forbidden path \"../file\""},
        {"040000 tree $tree\\t.Git\\n", "forbidden path \".Git/file\""},
        {"120000 blob $link\\tout\\n040000 tree $tree\\tout\\n", "forbidden path \"out/file\""},
    };
    for (size_t i = 0; i < COUNT_OF(trees); i++) {
        const char *script = arena_format(&arena,
                                          "tree=$(git rev-parse HEAD:deep) link=$(git rev-parse HEAD:out);"
                                          "git commit-tree -m odd $(printf \"%s\" | git mktree)",
                                          trees[i][0]);
        refused(shell(script), ".", trees[i][1], "");
    }
}

static void test_submodules(void)
{
    go("");
    shell("git init -q super; cd super; git submodule -q add ../shop in; git submodule -q add ../shop off;"
          "git -C in checkout -q HEAD~1; git commit -qam submodules; git submodule -q deinit -f off;"
          "git -C in checkout -q main");
    go("super");
    tap_same(seen("HEAD", ".", "in/apps/route.yaml, off"), "two [] ?in",
             "a submodule is at its recorded commit, or empty if it is not checked out");
    tap_same(reported, "", "without a word");
    tap_same(seen("HEAD", "in/apps", "in/apps/route.yaml"), "two ?in", "a path in it is of the superproject");
    shell("rmdir off");
    tap_same(seen("HEAD", ".", "off"), "[] ?off",
             "one that is gone cannot be compared; one that is not read is left out");
    shell("git update-index --cacheinfo 160000,$(git -C ../links rev-parse HEAD),in; git commit -qm unfetched");
    tap_same(seen("HEAD", ".", "in/apps/route.yaml"), "three ?in", "without its old commit, it has the files of today");
    go("super/in");
    tap_same(seen("HEAD", ".", "apps/route.yaml"), "three", "from inside, it is a repository of its own");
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
    refused("main", "../other/missing, ../outside", "outside is in no git repository", "name a path in a clone");
    refused("other", "../other", "has no revision", "no remote");
    refused("side", "., ../super", "has no revision", "no remote");

    const char *programs = arena_string(&arena, getenv("PATH"));
    setenv("PATH", absolute("outside"), 1);
    refused("HEAD", ".", "cannot run git", "install git");
    setenv("PATH", programs, 1);
    setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1", 1);
    refused("HEAD", ".", "dubious ownership", "--add safe.directory");
    unsetenv("GIT_TEST_ASSUME_DIFFERENT_OWNER");
    setenv("TMPDIR", absolute("missing"), 1);
    refused("HEAD", ".", "cannot make a temporary file", "set TMPDIR");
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

static void kill_self(void)
{
    raise(SIGKILL);
}

static void test_removal(void)
{
    static void (*const endings[])(void) = {memory_exhausted, kill_self};
    tap_same(shell("ls -A \"$TMPDIR\""), "", "no success or failure has left a file");
    go("shop");
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        fflush(stdout);
        pid_t child = fork();
        if (child == 0) {
            struct revision *revision = open_at("HEAD", ".");
            close(STDERR_FILENO);
            if (revision && text_equal(describe(revision_old(revision), "apps/route.yaml"), "three"))
                endings[i]();
            _exit(0);
        }
        int status = 0;
        tap_ok(waitpid(child, &status, 0) == child && status != 0 && !*shell("ls -A \"$TMPDIR\""), "nor does %s",
               i ? "a signal" : "running out of memory");
    }
}

int main(void)
{
    isolate();
    test_files();
    test_filters();
    test_sparse();
    test_paths();
    test_links();
    test_submodules();
    test_errors();
    test_removal();
    shell("cd /; rm -rf \"$T\"");
    free(diagnostics.items);
    arena_free(&arena);
    return tap_done();
}
