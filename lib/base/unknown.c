#include "base/unknown.h"

const struct unknown_cause_words unknown_causes[UNKNOWN_CAUSES] = {
    [UNKNOWN_FIELD] = {"field", "unevaluated setting", "unevaluated settings"},
    [UNKNOWN_CHART] = {"chart", "Helm chart", "Helm charts"},
    [UNKNOWN_REMOTE] = {"remote", "remote source", "remote sources"},
    [UNKNOWN_PATH] = {"path", "unresolved path", "unresolved paths"},
    [UNKNOWN_PLUGIN] = {"plugin", "plugin", "plugins"},
    [UNKNOWN_GENERATOR] = {"generator", "generator", "generators"},
    [UNKNOWN_OPERATOR] = {"operator", "custom resource", "custom resources"},
    [UNKNOWN_JSONNET] = {"jsonnet", "Jsonnet file", "Jsonnet files"},
    [UNKNOWN_TERRAFORM] = {"terraform", "Terraform file", "Terraform files"},
    [UNKNOWN_TEMPLATE] = {"template", "template", "templates"},
    [UNKNOWN_UNREADABLE] = {"unreadable", "unreadable document", "unreadable documents"},
    [UNKNOWN_LINK] = {"link", "symbolic link", "symbolic links"},
    [UNKNOWN_HIDDEN_FOLDER] = {"hidden-folder", "hidden folder", "hidden folders"},
    [UNKNOWN_SUBMODULE] = {"submodule", "submodule", "submodules"},
    [UNKNOWN_BLOB] = {"blob", "file in git", "files in git"},
};
