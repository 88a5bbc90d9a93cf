#include "base/path.h"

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
    return (struct position){.origin = arena_duplicate(arena, &(struct origin){.file = path}, sizeof(struct origin))};
}

void path_report_error(const char *path, int error, struct arena *arena, diagnostic_vector *diagnostics)
{
    diagnostic_add(diagnostics, arena,
                   (struct diagnostic){.level = LEVEL_ERROR, .position = path_position(arena, path)},
                   "cannot read it: %s", strerror(error));
}

static const char *from_directory(struct arena *arena, const char *directory, const char *path)
{
    size_t common = 0;
    for (size_t i = 0; path[i] && (directory[i] == path[i] || !directory[i]); i++) {
        if (path[i] == '/')
            common = i;
        if (!directory[i])
            break;
    }
    struct buffer relative = {0};
    for (const char *rest = directory + common; *rest; rest++)
        if (rest[0] == '/' && rest[1])
            buffer_add(&relative, "../");
    buffer_add(&relative, path + common + 1);
    return buffer_finish(&relative, arena);
}

const char *path_relative(struct arena *arena, const char *path)
{
    if (text_equal(path, stream_name("-")))
        return "stdin";
    char *directory = path[0] == '/' ? getcwd(NULL, 0) : NULL;
    if (directory) {
        /* The working directory has no links in it; the path may reach it through one. */
        char *real = text_starts(path, directory) ? NULL : realpath(path, NULL);
        path = from_directory(arena, directory, real ? real : path);
        free(real);
        free(directory);
    }
    while (text_starts(path, "./"))
        path += 1 + strspn(path + 1, "/");
    return path;
}
