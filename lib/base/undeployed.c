#include "base/undeployed.h"

#include "base/text.h"

#define TEST_FOLDERS "test, tests, testdata, test-data, e2e, fixture, fixtures, golden, __snapshot__"
#define EXAMPLE_FOLDERS "example, examples, samples, demo, demos, doc, docs"

static bool is_among(const char *list, const char *name, size_t length)
{
    const char *item;
    for (size_t item_length; list_next(&list, &item, &item_length);)
        if (item_length == length && memcmp(item, name, length) == 0)
            return true;
    return false;
}

static size_t last_folder_among(const char *list, const char *path)
{
    size_t found = 0;
    bool environment = false;
    for (const char *name = path, *end; (end = strchr(name, '/')); name = end + 1) {
        if (!environment && is_among(list, name, (size_t)(end - name)))
            found = (size_t)(end + 1 - path);
        environment = is_among(ENVIRONMENT_FOLDERS, name, (size_t)(end - name));
    }
    return found;
}

size_t path_test_folder(const char *path)
{
    return last_folder_among(TEST_FOLDERS, path);
}

bool path_is_sample(const char *path)
{
    return path_test_folder(path) || last_folder_among(EXAMPLE_FOLDERS, path);
}

static const char *file_without_dot(struct position position)
{
    const char *file = position_resolve(position).origin->file;
    return text_starts(file, "./") ? file + strlen("./") : file;
}

/* Whether `other` is in a folder with one of those names, and `from` is neither in that folder nor in its cluster. */
static bool is_apart(const char *folders, struct position other, struct position from)
{
    if (other.origin->cluster && other.origin->cluster == from.origin->cluster)
        return false;
    const char *file = file_without_dot(other);
    size_t length = last_folder_among(folders, file);
    return length && strncmp(file, file_without_dot(from), length) != 0;
}

bool position_is_aside(struct position other, struct position from)
{
    return (other.origin->undeployed && !from.origin->undeployed) || is_apart(TEST_FOLDERS, other, from);
}

bool position_is_sample(struct position other, struct position from)
{
    return is_apart(TEST_FOLDERS, other, from) || is_apart(EXAMPLE_FOLDERS, other, from);
}
