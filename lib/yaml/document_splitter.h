/*
 * Finds where documents end, without parsing them: at "---" and "...", and after the closing bracket of JSON.
 * On the way it surveys the top-level keys, so that a document of another kind need not be parsed at all.
 */
#ifndef GWHOST_YAML_DOCUMENT_SPLITTER_H
#define GWHOST_YAML_DOCUMENT_SPLITTER_H

#include "base/position.h"

enum { SUMMARY_WORD_SIZE = 64, SUMMARY_TEMPLATE_SIZE = 512 };

/* How a document is parted from what stands before it, where that is not by a plain line of "---". */
struct separator {
    enum __attribute__((packed)) separator_type {
        SEPARATOR_PLAIN,
        SEPARATOR_ENDED,    /* by "..." alone */
        SEPARATOR_GLUED,    /* by "---#" */
        SEPARATOR_INLINE,   /* it starts on the line of its "---" */
        SEPARATOR_ADJOINED, /* it follows a closing bracket, in a stream that did not start as JSON */
    } type;
    struct mark mark;
};

struct document_summary {
    struct separator separator;
    bool content;     /* more than comments and markers */
    bool flow;        /* starts with a bracket, as JSON does */
    bool uncertain;   /* a top-level kind may be there in a spelling that the survey cannot read */
    bool items;       /* has a top-level "items:" */
    bool gateway_api; /* has a top-level "apiVersion:" that is, or may be, one of Gateway API */
    unsigned version_lines, kind_lines;
    char kind[SUMMARY_WORD_SIZE], api_version[SUMMARY_WORD_SIZE];
};

/* Zeroed, it stands at the start of a file. */
struct splitter {
    struct mark consumed; /* lines so far, and characters of the current line */
    struct document_summary summary;
    char helm_template[SUMMARY_TEMPLATE_SIZE]; /* the last "# Source:" comment since a marker */

    struct separator separator; /* of the next document with content */
    bool yaml;                  /* the stream has had a marker, a comment or a block */
    bool marked;                /* the document has had its "---" */
    bool skip_line;             /* the rest of this line is of no interest */

    /* In flow style: */
    bool escaped, spaced; /* a backslash came before; white space did */
    bool property;        /* within an anchor or a tag */
    char quote, previous; /* the open quote or '#'; the last character outside one */
    size_t depth;
    size_t comma_depth; /* set by the caller, to learn of commas within so many brackets */
    const char *comma;  /* the last such comma, in the text that was scanned */
};

/*
 * Returns how many bytes belong to the current document, and sets `ended` if it ends there. It may leave the
 * start of a line unconsumed until more follows or `final` is set.
 */
size_t splitter_scan(struct splitter *splitter, const char *text, size_t length, bool final, bool *ended);

/* Forgets the survey, to begin the next document. */
void splitter_restart(struct splitter *splitter);

/* Whether the document's only top-level "kind:" line names a kind that gwhost passes over. Its syntax is then not
 * checked. */
bool summary_is_foreign(const struct document_summary *summary);

/* Whether parsing could show nothing more, even if that line should stand inside a quoted value. */
bool summary_is_conclusive(const struct document_summary *summary);

#endif
