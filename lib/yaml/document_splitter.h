/*
 * Finds where documents end, without parsing them: at "---" and "...", and after the closing bracket of JSON. It also
 * summarises the top-level keys, so that documents of irrelevant kinds need not be parsed.
 */
#ifndef GWHOST_YAML_DOCUMENT_SPLITTER_H
#define GWHOST_YAML_DOCUMENT_SPLITTER_H

#include "base/position.h"

enum { SUMMARY_WORD_SIZE = 64, SUMMARY_TEMPLATE_SIZE = 512 };

/* What separates a document from the one before it. */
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
    bool uncertain;   /* it may have a top-level kind in syntax that the splitter cannot read */
    bool items;       /* has a top-level "items:" */
    bool gateway_api; /* has a top-level "apiVersion:" that is, or may be, one of Gateway API */
    unsigned version_lines, kind_lines;
    char kind[SUMMARY_WORD_SIZE], api_version[SUMMARY_WORD_SIZE];
};

/* Zero it at the start of a file. */
struct splitter {
    struct mark consumed; /* lines so far, and characters of the current line */
    struct document_summary summary;
    char helm_template[SUMMARY_TEMPLATE_SIZE]; /* the last "# Source:" comment since a marker */

    struct separator separator; /* of the next document with content */
    bool yaml;                  /* the stream has had a marker, a comment or a block */
    bool marked;                /* the document has had its "---" */
    bool skip_line;             /* ignore the rest of this line */

    /* In flow style: */
    bool escaped, spaced; /* a backslash came before; white space did */
    bool property;        /* within an anchor or a tag */
    char quote, previous; /* the open quote or '#'; the last character outside one */
    size_t depth;
    size_t comma_depth; /* set by the caller, to find the commas at this depth of brackets */
    const char *comma;  /* the last such comma, in the text that was scanned */
};

/*
 * Returns how many bytes belong to the current document, and sets `ended` if it ends there. It may leave the
 * start of a line unconsumed until more follows or `final` is set.
 */
size_t splitter_scan(struct splitter *splitter, const char *text, size_t length, bool final, bool *ended);

/* Clears the summary for the next document. */
void splitter_restart(struct splitter *splitter);

/* Whether the document's only top-level "kind:" is one that gwhost skips. Its syntax is then not checked. */
bool summary_is_foreign(const struct document_summary *summary);

/* Whether it is safe to skip the document unparsed, even if its "kind:" line is really inside a quoted value. */
bool summary_is_conclusive(const struct document_summary *summary);

#endif
