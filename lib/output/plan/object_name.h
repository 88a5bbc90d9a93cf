/* Names for generated Kubernetes objects: valid, unique in their namespace, and the same on every run. */
#ifndef GWHOST_OUTPUT_PLAN_OBJECT_NAME_H
#define GWHOST_OUTPUT_PLAN_OBJECT_NAME_H

#include "base/arena.h"

struct object_name {
    const char *namespace;
    const char *wanted;   /* any text */
    const char *identity; /* distinguishes objects that want the same name; its short code is appended */
    const char *name;     /* the result */
};

/* Sets each `name`: the wanted one if that is valid and unique, else one with a code. The names are in the arena. */
void object_names_assign(struct arena *arena, struct object_name *names, size_t count);

#endif
