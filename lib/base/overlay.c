#include "base/overlay.h"

#include "base/path.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINKS_MAX = 40 };

struct overlay_entry *overlay_add(struct overlay *overlay, struct overlay_entry *folder, struct overlay_entry entry)
{
    entry.next = folder ? folder->children : NULL;
    struct overlay_entry *added = arena_duplicate(overlay->arena, &entry, sizeof entry);
    *map_slot(&overlay->entries, entry.real) = added;
    if (folder)
        folder->children = added;
    return added;
}

static struct overlay_entry *entry_at(const struct overlay *overlay, const char *real)
{
    return overlay ? map_get(&overlay->entries, real) : NULL;
}

struct overlay_entry *overlay_nearest(const struct overlay *overlay, const char *real)
{
    struct overlay_entry *entry = entry_at(overlay, real);
    for (size_t length = overlay && !entry ? strlen(real) : 0; !entry && length--;)
        if (real[length] == '/')
            entry = map_get_bytes(&overlay->entries, real, length ? length : 1);
    return entry;
}

static enum entry_type type_on_disk(const char *path)
{
    struct stat status;
    return lstat(path, &status) != 0 ? ENTRY_OTHER
           : S_ISLNK(status.st_mode) ? ENTRY_LINK
           : S_ISDIR(status.st_mode) ? ENTRY_FOLDER
           : S_ISREG(status.st_mode) ? ENTRY_FILE
                                     : ENTRY_OTHER;
}

enum entry_type overlay_type(const struct overlay *overlay, const char *real)
{
    struct overlay_entry *entry = overlay_nearest(overlay, real);
    if (entry)
        entry->visited = true;
    if (!entry || entry->on_disk)
        return type_on_disk(real);
    errno = ENOENT;
    return text_equal(entry->real, real) ? entry->type : ENTRY_OTHER;
}

bool overlay_hides(const struct overlay *overlay, const char *real)
{
    const struct overlay_entry *entry = entry_at(overlay, real);
    return entry && entry->hidden;
}

static const char *link_target(const struct overlay *overlay, struct arena *arena, const char *real)
{
    if (overlay_type(overlay, real) != ENTRY_LINK)
        return NULL;
    const struct overlay_entry *entry = entry_at(overlay, real);
    if (entry && !entry->on_disk)
        return entry->target;
    char target[PATH_MAX];
    ssize_t length = readlink(real, target, sizeof target);
    return length < 0 ? NULL : arena_text(arena, target, (size_t)length);
}

static const char *follow(const struct overlay *overlay, struct arena *arena, const char *folder, const char *path,
                          unsigned *links)
{
    const char *real = *path == '/' ? "/" : folder;
    for (size_t length = 0; real && *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        const char *name = arena_text(arena, path, length);
        if (text_equal(name, "..")) {
            real = overlay_type(overlay, real) == ENTRY_FOLDER ? path_parent(arena, real) : NULL;
        } else if (length && !text_equal(name, ".")) {
            const char *next = path_join(arena, real, name), *target = link_target(overlay, arena, next);
            real = !target ? next : ++*links > LINKS_MAX ? NULL : follow(overlay, arena, real, target, links);
        }
    }
    return real;
}

const char *overlay_resolve(const struct overlay *overlay, struct arena *arena, const char *path)
{
    if (!overlay) {
        const char *real = path_real(arena, path);
        return real == path ? NULL : real;
    }
    /* The overlay may lack the working directory or have a link there, and a path can still lead up from it. */
    const char *start = overlay->cwd;
    bool relative = *path != '/';
    for (size_t length = 0; (length = strcspn(path, "/")) && length <= 2 && strspn(path, ".") == length;) {
        start = length == 2 ? path_parent(arena, start) : start;
        path += length + strspn(path + length, "/");
    }
    unsigned links = 0;
    const char *real = follow(overlay, arena, "/", relative ? path_join(arena, start, path) : path, &links);
    errno = links > LINKS_MAX ? ELOOP : ENOENT;
    return real;
}

enum entry_type overlay_target_type(const struct overlay *overlay, const char *path)
{
    struct arena scratch = {0};
    const char *real = overlay_resolve(overlay, &scratch, path);
    enum entry_type type = real ? overlay_type(overlay, real) : ENTRY_OTHER;
    arena_free(&scratch);
    return type;
}

int overlay_list(const struct overlay *overlay, const char *real,
                 void (*visit)(void *context, const char *name, enum entry_type type), void *context)
{
    struct overlay_entry *folder = entry_at(overlay, real);
    const struct overlay_entry *own = folder ? folder->children : NULL;
    for (const struct overlay_entry *entry = own; entry; entry = entry->next)
        if (!entry->hidden)
            visit(context, strrchr(entry->real, '/') + 1, entry->type);
    if (folder)
        folder->visited = true;
    if (folder && !folder->on_disk)
        return 0;
    DIR *stream = opendir(real);
    if (!stream)
        return errno;
    struct buffer path = {0};
    buffer_format(&path, "%s/", real[1] ? real : "");
    size_t start = path.length;
    for (const struct dirent *found; (found = readdir(stream)); path.length = start) {
        buffer_add(&path, found->d_name);
        if (text_equal(found->d_name, ".") || text_equal(found->d_name, "..") ||
            (own && entry_at(overlay, buffer_text(&path))))
            continue;
        visit(context, found->d_name,
              found->d_type == DT_REG   ? ENTRY_FILE
              : found->d_type == DT_DIR ? ENTRY_FOLDER
                                        : type_on_disk(buffer_text(&path)));
    }
    buffer_free(&path);
    closedir(stream);
    return 0;
}

bool overlay_open(const struct overlay *overlay, struct stream *stream, const char *real)
{
    struct overlay_entry *entry = entry_at(overlay, real);
    const struct recording *bytes = entry && !entry->on_disk && entry->type == ENTRY_FILE ? overlay->read(entry) : NULL;
    if (!bytes)
        return stream_open(stream, real);
    stream_replay(stream, bytes);
    return true;
}

bool overlay_open_path(const struct overlay *overlay, struct stream *stream, const char *path)
{
    if (!overlay || text_equal(path, "-"))
        return stream_open(stream, path);
    struct arena scratch = {0};
    const char *real = overlay_resolve(overlay, &scratch, path);
    const struct overlay_entry *entry = real ? overlay_nearest(overlay, real) : NULL;
    if (!real || (entry && !entry->on_disk && overlay_type(overlay, real) != ENTRY_FILE))
        *stream = (struct stream){-1, .error = real ? ENOENT : errno, .ended = true};
    else
        overlay_open(overlay, stream, real);
    arena_free(&scratch);
    return !stream->error;
}
