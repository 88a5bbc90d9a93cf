/* Finds the manifests below a directory. */
#ifndef GWHOST_YAML_FIND_FILES_H
#define GWHOST_YAML_FIND_FILES_H

#include "base/diagnostic.h"

/*
 * Adds the .yaml, .yml and .json files below `directory` to `files`, in name order, each once however many links
 * lead to it. Notes say what was passed over: hidden folders and the templates of a Helm chart.
 */
void walk_directory(const char *directory, struct arena *arena, string_vector *files, diagnostic_vector *diagnostics);

/* Whether a file is one of those by its name. */
bool walk_is_manifest(const char *path);

/* The metadata of macOS, and the locks of Emacs. */
bool walk_is_litter(const char *name);

/* One note for hidden folders that were passed over, but for those of git, forges and editors. */
void walk_report_hidden(const string_vector *folders, struct arena *arena, diagnostic_vector *diagnostics);

#endif
