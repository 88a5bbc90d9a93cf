#include "git/config_path.h"

#include "base/line_reader.h"
#include "base/path.h"
#include "base/text.h"

#include <sys/stat.h>

enum { FILE_SIZE_MAX = 1 << 20 };

/* Reading a pipe or a device may never end. Nor may a file of /proc, which has no size. */
static bool is_small_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size && status.st_size <= FILE_SIZE_MAX;
}

/* The path that a file of the folder has after `prefix`, which may be relative to that folder; or NULL. */
static const char *read_path(struct arena *arena, const char *folder, const char *name, const char *prefix)
{
    const char *file = path_join(arena, folder, name), *path = NULL;
    struct line_reader reader = {0};
    struct line line;
    if (!is_small_file(file))
        return NULL;
    if (stream_open(&reader.stream, file) && line_next(&reader, &line) && text_starts(line.text, prefix))
        path = arena_string(arena, line.text + strlen(prefix));
    line_reader_close(&reader);
    return path && *path != '/' ? path_join(arena, folder, path) : path;
}

const char *git_config_path(struct arena *arena, const char *work_tree)
{
    const char *linked = read_path(arena, work_tree, ".git", "gitdir: ");
    const char *own = linked ? linked : path_join(arena, work_tree, ".git");
    const char *common = read_path(arena, own, "commondir", "");
    const char *repository = common ? common : own, *config = path_join(arena, repository, "config");
    if ((linked || common) &&
        !(path_exists(path_join(arena, own, "HEAD")) && path_is_directory(path_join(arena, repository, "objects"))))
        return NULL;
    return is_small_file(config) ? config : NULL;
}
