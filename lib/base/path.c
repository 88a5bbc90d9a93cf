#include "base/path.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/text_stream.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool path_is_directory(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

struct position path_position(struct arena *arena, const char *path)
{
    return (struct position){.origin = ARENA_MAKE(arena, struct origin, .file = path)};
}

void path_report_error(const char *path, int error, struct arena *arena, diagnostic_vector *diagnostics)
{
    diagnostic_add(diagnostics, arena,
                   (struct diagnostic){.level = LEVEL_ERROR, .position = path_position(arena, path)},
                   "cannot read it: %s", strerror(error));
}

const char *path_real(struct arena *arena, const char *path)
{
    char *real = realpath(path, NULL);
    if (real)
        arena_adopt(arena, real);
    return real ? real : path;
}

const char *path_join(struct arena *arena, const char *folder, const char *name)
{
    return ARENA_JOIN(arena, folder, !*folder || text_ends(folder, "/") ? "" : "/", name);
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

const char *path_relative_to(struct arena *arena, const char *folder, const char *path)
{
    struct buffer relative = {0};
    for (; !path_is_within(path, folder); folder = path_parent(arena, folder))
        buffer_join(&relative, "/", "..");
    const char *rest = path + strlen(folder);
    rest += strspn(rest, "/");
    if (*rest || !relative.length)
        buffer_join(&relative, "/", *rest ? rest : ".");
    return buffer_finish(&relative, arena);
}

const char *path_relative(struct arena *arena, const char *path)
{
    if (text_equal(path, stream_name("-")))
        return "stdin";
    char *directory = path[0] == '/' ? getcwd(NULL, 0) : NULL;
    if (directory) {
        /* The working directory has no links in it; the path may reach it through one. */
        path = path_relative_to(arena, directory, text_starts(path, directory) ? path : path_real(arena, path));
        free(directory);
    }
    while (text_starts(path, "./"))
        path += 1 + strspn(path + 1, "/");
    return path;
}

const char *shell_quote(struct arena *arena, const char *text)
{
    const char *next = text;
    while (ascii_alphanumeric(*next) || ascii_among(*next, "_-./:@+,") || (*next == '=' && next > text))
        next++;
    if (*text && !*next)
        return text;
    struct buffer quoted = {0};
    buffer_add_byte(&quoted, '\'');
    for (; *text; text++)
        buffer_append(&quoted, *text == '\'' ? "'\\''" : text, *text == '\'' ? strlen("'\\''") : 1);
    buffer_add_byte(&quoted, '\'');
    return buffer_finish(&quoted, arena);
}

const char *shell_path(struct arena *arena, const char *path)
{
    return shell_quote(arena, !*path ? "." : *path == '-' ? arena_format(arena, "./%s", path) : path);
}
