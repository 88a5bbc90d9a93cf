/* Finds the manifests below a directory. */
#ifndef GWHOST_YAML_FIND_FILES_H
#define GWHOST_YAML_FIND_FILES_H

#include "base/diagnostic.h"

/*
 * Adds the .yaml, .yml and .json files below `directory` to `files`, in name order, each once even if several links
 * lead to it. Hidden folders and the templates of Helm charts are skipped, with a note.
 */
void find_manifest_files(const char *directory, struct arena *arena, string_vector *files,
                         diagnostic_vector *diagnostics);

/* Whether the name has one of those extensions. */
bool path_is_manifest(const char *path);

/* Whether it is a metadata file of macOS or a lock file of Emacs. */
bool file_name_is_junk(const char *name);

/* Adds one note about skipped hidden folders, except those of git, code hosts and editors. */
void report_hidden_folders(const string_vector *folders, struct arena *arena, diagnostic_vector *diagnostics);

#endif
