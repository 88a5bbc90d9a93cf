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

/* Why a part of the input was not evaluated. Parts without evidence are reported once for each cause. */
enum unknown_cause {
    UNKNOWN_FIELD, /* a field, a value or a flag of another program */
    UNKNOWN_CHART,
    UNKNOWN_REMOTE, /* a base or a source in another repository */
    UNKNOWN_PATH,   /* it has a variable, or leads out of the work tree */
    UNKNOWN_PLUGIN,
    UNKNOWN_GENERATOR, /* of Applications, Flux objects or an artifact */
    UNKNOWN_OPERATOR,  /* an object from which an operator may make Routes */
    UNKNOWN_JSONNET,
    UNKNOWN_TERRAFORM,
    UNKNOWN_TEMPLATE, /* any other file that a program turns into manifests */
    UNKNOWN_UNREADABLE,
    UNKNOWN_LINK,
    UNKNOWN_HIDDEN_FOLDER,
    UNKNOWN_SUBMODULE,
    UNKNOWN_BLOB, /* git stores the file through a filter, or a partial clone lacks it */
};

enum { UNKNOWN_CAUSES = UNKNOWN_BLOB + 1 };

/* Only gwhost-diff --base makes such a record, for a whole path, and only if that has changed. */
static inline bool unknown_cause_is_git(enum unknown_cause cause)
{
    return cause == UNKNOWN_SUBMODULE || cause == UNKNOWN_BLOB;
}

struct unknown_cause_words {
    const char *name; /* in JSON */
    const char *one, *several;
};

extern const struct unknown_cause_words unknown_causes[UNKNOWN_CAUSES];

/* What the text of such a part shows of routing. */
enum evidence {
    EVIDENCE_GATEWAY_API = 1 << 0, /* it names Gateway API, or a Gateway or a hostname of the input */
    EVIDENCE_INGRESS = 1 << 1,
};

/*
 * A part of the input that was not evaluated, and so may route requests that no answer shows. It owns no memory.
 * One that is met while reading travels in a diagnostic, which has its position, its message and the command that
 * renders it.
 */
struct unknown {
    /* What and where. */
    const struct object *object; /* NULL for a part of a file that gave no object, such as a remote base */
    struct position position;
    const char *uncertainty;
    enum unknown_cause cause;

    /* Its scope, as far as that is known. With none of these, it may affect anything in the cluster of its position. */
    const char *first_hostname; /* the one to report it under; it may have others */
    string_vector hostnames;    /* all that it may serve, as they are written */
    const char *parent;         /* the id of a parent that it names and the input lacks */
    const char *namespace, *release;
    const char *cluster; /* the destination of its Application, which may differ from the cluster of its position */
    struct {
        bool possible;
        const char *namespace, *name; /* NULL for any */
    } gateway;                        /* one that it may make */

    unsigned evidence;             /* bits of enum evidence */
    bool routine;                  /* nearly every repository has such parts, so one without evidence is only counted */
    bool incidental;               /* gwhost-diff only counts a change of it, whatever its evidence */
    bool assumed;                  /* see report_assumed_source */
    struct stated_routing *stated; /* what the values of a chart or an operator's object state; or NULL */

    /* All that it depends on. With equal digests of these, two versions are unknown in the same way. */
    const struct node *inputs; /* or NULL; never to be shown */
    string_vector files;       /* the real paths of files and folders */
    struct digest digest;      /* made by gwhost-diff */
};

typedef VECTOR(struct unknown) unknown_vector;

#endif
