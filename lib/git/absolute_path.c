#include "git/absolute_path.h"

#include "base/buffer.h"
#include "base/text.h"

#include <sys/stat.h>

const char *path_join(struct arena *arena, const char *folder, const char *name)
{
    return arena_format(arena, "%s/%s", folder[1] ? folder : "", name);
}

const char *path_parent(struct arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash && slash > path ? arena_text(arena, path, (size_t)(slash - path)) : "/";
}

bool path_is_within(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return length == 1 || (text_starts(path, folder) && (!path[length] || path[length] == '/'));
}

bool path_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

const char *path_find_work_tree(struct arena *arena, const char *path)
{
    for (; !path_exists(path_join(arena, path, ".git")); path = path_parent(arena, path))
        if (!path[1])
            return NULL;
    return path;
}

const char *path_relative_to(struct arena *arena, const char *folder, const char *path)
{
    struct buffer relative = {0};
    for (; !path_is_within(path, folder); folder = path_parent(arena, folder))
        buffer_join(&relative, "/", "..");
    const char *rest = path + strlen(folder);
    if (*rest || !relative.length)
        buffer_join(&relative, "/", *rest ? rest + (*rest == '/') : ".");
    return buffer_finish(&relative, arena);
}
