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

/* In this order, "and" is the lesser of two answers and "or" the greater. */
enum tristate { TRISTATE_NO, TRISTATE_UNKNOWN, TRISTATE_YES };

#endif
