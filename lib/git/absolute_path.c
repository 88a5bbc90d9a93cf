#include "git/absolute_path.h"

#include "base/buffer.h"
#include "base/text.h"

#include <sys/stat.h>

const char *place_join(struct arena *arena, const char *folder, const char *name)
{
    return arena_format(arena, "%s/%s", folder[1] ? folder : "", name);
}

const char *place_parent(struct arena *arena, const char *place)
{
    const char *slash = strrchr(place, '/');
    return slash && slash > place ? arena_text(arena, place, (size_t)(slash - place)) : "/";
}

bool place_within(const char *place, const char *folder)
{
    size_t length = strlen(folder);
    return length == 1 || (text_starts(place, folder) && (!place[length] || place[length] == '/'));
}

bool place_exists(const char *place)
{
    struct stat status;
    return lstat(place, &status) == 0;
}

const char *place_top(struct arena *arena, const char *place)
{
    for (; !place_exists(place_join(arena, place, ".git")); place = place_parent(arena, place))
        if (!place[1])
            return NULL;
    return place;
}

const char *place_from(struct arena *arena, const char *folder, const char *place)
{
    struct buffer path = {0};
    for (; !place_within(place, folder); folder = place_parent(arena, folder))
        buffer_join(&path, "/", "..");
    const char *rest = place + strlen(folder);
    if (*rest || !path.length)
        buffer_join(&path, "/", *rest ? rest + (*rest == '/') : ".");
    return buffer_finish(&path, arena);
}
