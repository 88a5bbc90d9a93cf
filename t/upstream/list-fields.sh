#!/bin/sh
# list-fields.sh SCHEMA [LEAVES]: prints the dotted path of each field in a CRD's storage version or in a JSON Schema
# without $ref. It does not look inside the paths that match the regex LEAVES. Start a file of this folder with a comment
# that names the project, its release and LEAVES; t/unit/field_tables.c compares the rest with gwhost's table.
set -eu
# shellcheck disable=SC2016
gojq -r --yaml-input --arg leaves "^(${2-})\$" '
    def fields($path):
        (.items, .allOf[]?, .anyOf[]?, .oneOf[]? | objects | fields($path)),
        ((.properties // {}) + (.additionalProperties | if type == "object" then {"*": .} else {} end) | to_entries[]
            | ($path + .key) as $own | $own, (select($own | test($leaves) | not) | .value | objects | fields($own + ".")));
    objects | first(.spec.versions[]? | select(.storage).schema.openAPIV3Schema) // . | fields("")' "$1" | LC_ALL=C sort -u
