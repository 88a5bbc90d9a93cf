#include "repository/source_language.h"

#include "base/text.h"

#include <stdlib.h>

static const struct source_language languages[] = {
    {".jsonnet", NULL, "Jsonnet", UNKNOWN_JSONNET, "jsonnet"},
    {".libsonnet", NULL, "Jsonnet", UNKNOWN_JSONNET},
    {".tf, .tofu, .hcl, .tfvars", NULL, "Terraform", UNKNOWN_TERRAFORM},
    {".tpl, .tmpl, .gotmpl, .tftpl, .template, .j2, .jinja, .jinja2, .erb, .envsubst, .in", NULL, "template",
     UNKNOWN_TEMPLATE},
    {".sh, .bash", NULL, "shell", UNKNOWN_TEMPLATE, .needs_manifest = true},
    {".cue", NULL, "CUE", UNKNOWN_TEMPLATE},
    {".pkl", NULL, "Pkl", UNKNOWN_TEMPLATE, "pkl eval --format yaml"},
    {".k", NULL, "KCL", UNKNOWN_TEMPLATE, "kcl run"},
    {".nix", NULL, "Nix", UNKNOWN_TEMPLATE},
    {".dhall", NULL, "Dhall", UNKNOWN_TEMPLATE},
    {".star", NULL, "Starlark", UNKNOWN_TEMPLATE},
    {".bicep", NULL, "Bicep", UNKNOWN_TEMPLATE},
    {".ts, .js, .py, .go, .cs, .java", "Pulumi.yaml", "Pulumi", UNKNOWN_TEMPLATE},
    {".ts, .js, .py, .go, .java", "cdk8s.yaml", "cdk8s", UNKNOWN_TEMPLATE},
};

static int compare_name(const void *name, const void *entry)
{
    return strcmp(name, (*(struct file_entry *const *)entry)->name);
}

static bool is_in_project(const struct file_entry *folder, const char *name)
{
    return folder && folder->children.count &&
           (bsearch(name, folder->children.items, folder->children.count, sizeof(struct file_entry *), compare_name) ||
            is_in_project(folder->parent, name));
}

const struct source_language *source_language(const struct file_entry *file)
{
    const char *ending = text_ends(file->name, ".tf.json") ? ".tf" : strrchr(file->name, '.');
    for (size_t i = 0; ending && i < COUNT_OF(languages); i++)
        if (list_has(languages[i].endings, ending) &&
            (!languages[i].project || is_in_project(file->parent, languages[i].project)))
            return &languages[i];
    return NULL;
}
