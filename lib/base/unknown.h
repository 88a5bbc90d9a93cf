/*
 * How the code says that the input cannot tell. A question has an enum tristate for its answer. A field is named for
 * one of these meanings:
 *
 *     uncertain     the value is the best known, and something that was not evaluated may change it
 *     uncertainty   the same as a sentence that says why, or NULL
 *     incomplete    a list may have more members than it shows
 *     has_variable  a text has a variable without a value
 */
#ifndef GWHOST_BASE_UNKNOWN_H
#define GWHOST_BASE_UNKNOWN_H

#include "base/digest.h"
#include "base/position.h"
#include "base/vector.h"

/* In this order, "and" is the lesser of two answers and "or" the greater. */
enum tristate { TRISTATE_NO, TRISTATE_UNKNOWN, TRISTATE_YES };

/* A part of the input that was not evaluated, and so may route requests that no answer shows. It owns no memory. */
struct unknown {
    /* What and where. */
    const struct object *object; /* NULL for a part of a file that gave no object, such as a remote base */
    struct position position;
    const char *uncertainty;

    /* Its scope, as far as that is known. With none of these, it may affect anything. */
    const char *first_hostname; /* the one to report it under; it may have others */
    string_vector hostnames;    /* all that it may serve, as they are written */
    const char *parent;         /* the id of a parent that it names and the input lacks */

    /* Of all the inputs that it depends on: with equal digests, two versions are unknown in the same way. */
    struct digest digest;
};

typedef VECTOR(struct unknown) unknown_vector;

#endif
