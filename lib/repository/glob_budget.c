#include "repository/glob_budget.h"

#include "base/glob.h"
#include "yaml/limits.h"

bool evaluation_glob(struct evaluation *evaluation, const char *pattern, const char *path, bool by_folder,
                     struct mark mark)
{
    if (evaluation->stopped)
        return false;
    int64_t budget = (int64_t)(EVALUATION_FREE + EVALUATION_FACTOR * evaluation->cache.parsed_bytes);
    int64_t left = budget - (int64_t)evaluation->spent;
    bool matches = glob_matches_within(pattern, path, by_folder, &left);
    evaluation->spent = (uint64_t)(budget - left);
    if (left < 0)
        evaluation_stop(evaluation, mark,
                        "matching patterns takes more than the limit of 256 Mi steps plus 64 for each byte of input",
                        "use fewer patterns in this file, or fewer stars in them");
    return matches;
}
