#include "git/stored_file.h"

#include "base/path.h"
#include "base/text.h"
#include "git/conversion.h"

#include <errno.h>
#include <fcntl.h>
#include <openssl/evp.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 15, HEADER_MAX = 128, SHA1_DIGITS = 40, ID_SIZE = 2 * EVP_MAX_MD_SIZE + 1 };

static const struct recording empty = {0}, unreadable = {.error = EIO};

/* The id that git would give to the bytes of a regular file, with the hash of `like`. False if there is none. */
static bool hash_file(const char *path, const char *like, char id[ID_SIZE])
{
    struct stat status;
    unsigned char bytes[CHUNK];
    unsigned length = 0;
    int descriptor = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    bool ok = context && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
              EVP_DigestInit_ex(context, strlen(like) == SHA1_DIGITS ? EVP_sha1() : EVP_sha256(), NULL) &&
              EVP_DigestUpdate(context, id, (size_t)snprintf(id, ID_SIZE, "blob %jd", (intmax_t)status.st_size) + 1);
    for (off_t left = ok ? status.st_size : 0, got = 0; ok && left > 0; left -= got)
        ok = (got = read(descriptor, bytes, CHUNK)) > 0 && EVP_DigestUpdate(context, bytes, (size_t)got);
    ok = ok && EVP_DigestFinal_ex(context, bytes, &length);
    EVP_MD_CTX_free(context);
    close(descriptor);
    for (unsigned i = 0; i < length; i++) {
        *id++ = "0123456789abcdef"[bytes[i] >> 4];
        *id++ = "0123456789abcdef"[bytes[i] & 15];
    }
    *id = '\0';
    return ok;
}

/* A sparse checkout of a partial clone lacks most blobs, and git ends when it is asked for one of them. */
static bool is_missing(const struct stored_file *file)
{
    struct work_tree *tree = file->tree;
    if (tree->sparse && !tree->missing_listed) {
        char *rest = NULL;
        char *lines = git_read_line(
            &tree->revision->git, tree->top,
            GIT_ARGS("rev-list", "--objects", "--missing=print", "--quiet", "--no-walk", tree->commit, "HEAD", "--"));
        for (char *line = lines ? strtok_r(lines, "?\n", &rest) : NULL; line; line = strtok_r(NULL, "?\n", &rest))
            *map_slot(&tree->missing, line) = tree;
        tree->missing_listed = true;
    }
    return map_get(&tree->missing, file->object);
}

/* The answer is "OBJECT blob SIZE\nBYTES\n", or "OBJECT missing\n". After one error, git is not asked again. */
static const struct recording *read_blob(struct stored_file *file, const char *real)
{
    struct work_tree *tree = file->tree;
    struct git *git = &tree->revision->git;
    char header[HEADER_MAX];
    if (file->blob || git->failed)
        return file->blob ? file->blob : &unreadable;
    if (!tree->blobs.output)
        git_start(git, &tree->blobs, tree->top, GIT_ARGS("cat-file", "--batch"));
    bool answered = git_ask(&tree->blobs, file->object, '\n') && fgets(header, sizeof header, tree->blobs.output);
    const char *type = answered ? strstr(header, " blob ") : NULL;
    size_t size = type ? (size_t)strtoull(type + strlen(" blob "), NULL, 10) : 0;
    char *bytes = ARENA_NEW(git->arena, char, size + 1);
    if (type && fread(bytes, 1, size, tree->blobs.output) == size && fgetc(tree->blobs.output) == '\n')
        return file->blob = ARENA_MAKE(git->arena, struct recording, {bytes, size, size + 1});
    git_finish(git, &tree->blobs);
    work_tree_fail(tree, ARENA_JOIN(git->arena, "the file ", path_relative_to(git->arena, tree->top, real)));
    return &unreadable;
}

const char *stored_link_target(struct stored_file *link, const char *real)
{
    char id[ID_SIZE];
    if (hash_file(real, link->object, id) && text_equal(id, link->object))
        return NULL;
    const struct recording *blob = is_missing(link) ? &empty : read_blob(link, real);
    return blob->bytes.length ? blob->bytes.data : real; /* a loop, which leads nowhere */
}

static struct stored_file *stored_at(const struct overlay *overlay, const char *real)
{
    const struct overlay_entry *entry = map_get(&overlay->entries, real);
    return entry && entry->type == ENTRY_FILE && !entry->on_disk ? entry->source : NULL;
}

/* git reads attributes from the work tree, but a .gitattributes that has changed since may have named a filter. */
static bool had_filter(struct work_tree *tree, const struct overlay *overlay, const char *real)
{
    struct arena *arena = tree->revision->git.arena;
    for (const char *folder = real; !text_equal(folder, tree->top);) {
        folder = path_parent(arena, folder);
        const char *path = path_join(arena, folder, ".gitattributes");
        struct stored_file *file = stored_at(overlay, path);
        char id[ID_SIZE];
        if (!file || (hash_file(path, file->object, id) && text_equal(id, file->object)) || is_missing(file))
            continue;
        if (conversion_text_has_filter(tree, &read_blob(file, path)->bytes, path_relative_to(arena, folder, real)))
            return true;
    }
    return false;
}

/*
 * `today` is the id of the file in the work tree, or NULL. A file whose old contents are unknown has those of today, so
 * that it gives no rows of its own.
 */
static const struct recording *choose_contents(struct stored_file *file, const char *real, const char *today)
{
    struct work_tree *tree = file->tree;
    struct revision *revision = tree->revision;
    struct arena *arena = revision->git.arena;
    const char *path = path_relative_to(arena, tree->top, real);
    bool missing = is_missing(file);
    enum conversion conversion = missing && !today ? CONVERSION_NONE : conversion_of(tree, path);
    if (today && conversion != CONVERSION_NONE && conversion_is_unchanged(tree, path, conversion, file->object))
        return NULL;
    bool filtered =
        conversion == CONVERSION_FILTER || had_filter(tree, file->of_index ? &revision->new : &revision->old, real);
    if (!filtered && (!missing || today)) /* within the checkout, a missing blob is an error */
        return read_blob(file, real);

    const struct stored_file *old = stored_at(&revision->old, real), *staged = stored_at(&revision->new, real);
    if (old && staged && text_equal(old->object, staged->object)) {
        tree->unread += file->of_index;
        return &empty;
    }
    if (revision->finished)
        return ARENA_MAKE(arena, struct recording, {arena_string(arena, file->object), strlen(file->object)});
    const char *newer = staged ? staged->object : today ? arena_string(arena, today) : NULL;
    ARENA_PUSH(
        arena, &revision->uncompared,
        (struct uncompared){real,
                            UNKNOWN_BLOB,
                            {old ? old->object : NULL, newer},
                            missing ? "the partial clone lacks its contents"
                                    : "git stores it through a filter, which is not run",
                            missing ? ARENA_JOIN(arena, "fetch them with: ",
                                                 work_tree_fetch_command(tree, file->of_index ? "HEAD" : tree->commit))
                                    : "if it was only touched, run git status and try again; else check out both "
                                      "revisions, and compare the two directories"});
    return today ? NULL : &empty;
}

const struct recording *stored_file_read(struct overlay_entry *entry)
{
    struct stored_file *file = entry->source;
    pthread_mutex_t *lock = &file->tree->revision->lock;
    char id[ID_SIZE];
    pthread_mutex_lock(lock);
    bool decided = file->decided;
    pthread_mutex_unlock(lock);
    bool present = !decided && !file->of_index && hash_file(entry->real, file->object, id);
    pthread_mutex_lock(lock);
    if (!file->decided && !(present && text_equal(id, file->object)))
        file->contents = choose_contents(file, entry->real, present ? id : NULL);
    file->decided = true;
    pthread_mutex_unlock(lock);
    return file->contents;
}
