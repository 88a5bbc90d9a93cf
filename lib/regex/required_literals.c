/* Scans the text, since RE2's parser rejects much that PCRE2 accepts. Syntax: pcre2pattern(3) and RE2's syntax.txt. */
#include "regex/required_literals.h"

#include "base/text.h"

enum { ALTERNATIVES_MAX = 16, NESTING_MAX = 100 };

struct scan {
    struct arena *arena;
    const char *next;
    bool only_leading;
    bool caseless; /* the flag i has been seen */
    bool quoted;   /* between \Q and \E */
    bool failed;
    unsigned depth;
};

static literal_set_vector read_alternatives(struct scan *scan);

static void fail(struct scan *scan)
{
    scan->failed = true;
    scan->next = "";
}

static bool take(struct scan *scan, const char *text)
{
    bool found = *scan->next == *text && text_starts(scan->next, text);
    scan->next += found ? strlen(text) : 0;
    return found;
}

static void skip_past(struct scan *scan, char end)
{
    scan->next += strcspn(scan->next, (char[]){end, '\0'});
    scan->next += *scan->next != '\0';
}

/* Includes {,2} and { 1 }, which are counts only in newer versions of PCRE2. */
static size_t quantifiers_length(const char *text)
{
    for (size_t length = 0;; length++) {
        size_t end = length + (text[length] == '{' ? 1 + strspn(text + length + 1, "0123456789, \t") : 0);
        if (end > length ? text[end] != '}' : text[end] != '?' && text[end] != '*' && text[end] != '+')
            return length;
        length = end;
    }
}

/* After a backslash. Returns the escaped character if it is punctuation, else NUL. */
static char read_escape(struct scan *scan)
{
    char letter = *scan->next;
    if (!letter || ascii_among(letter, "QEcgkNo")) {
        fail(scan);
        return '\0';
    }
    scan->next++;
    if (!ascii_alphanumeric(letter))
        return letter;
    if (ascii_among(letter, "pPx") && take(scan, "{"))
        skip_past(scan, '}');
    else if (ascii_among(letter, "pPx0123456789"))
        while (ascii_alphanumeric(*scan->next)) /* covers the argument, however long that is */
            scan->next++;
    return '\0';
}

/* After a [. A ] that comes first is a member. To RE2, "-[" ends a range and starts no POSIX class. */
static void skip_class(struct scan *scan)
{
    take(scan, "^");
    do {
        if (take(scan, "\\")) {
            read_escape(scan);
        } else if (take(scan, "[:")) {
            scan->next += strspn(scan->next, "^abcdefghijklmnopqrstuvwxyz");
            if (!take(scan, ":]"))
                fail(scan);
        } else if (!*scan->next || take(scan, "-[")) {
            fail(scan);
        } else {
            scan->next++;
        }
    } while (!scan->failed && !take(scan, "]"));
}

/* After a (. Fails on verbs, comments, conditions, recursion and the flag x, which change how the rest is read. */
static literal_set_vector read_group(struct scan *scan)
{
    bool look_around = take(scan, "?=") || take(scan, "?!") || take(scan, "?<=") || take(scan, "?<!");
    if (!look_around && (take(scan, "?P<") || take(scan, "?<"))) {
        if (*scan->next == '*') /* a non-atomic look-behind */
            fail(scan);
        skip_past(scan, '>');
    } else if (!look_around && take(scan, "?")) {
        for (; ascii_among(*scan->next, "imsU-"); scan->next++)
            scan->caseless |= *scan->next == 'i';
        /* RE2 applies a quantifier after (?i) to whatever came before the flags. */
        if (*scan->next == ')' ? quantifiers_length(scan->next + 1) > 0 : !take(scan, ":") && !take(scan, ">"))
            fail(scan);
    }
    if (*scan->next == '*' || ++scan->depth > NESTING_MAX)
        fail(scan);
    literal_set_vector sets = read_alternatives(scan);
    scan->depth--;
    take(scan, ")");
    return look_around ? (literal_set_vector){0} : sets;
}

/* Returns a literal character in lower case, or NUL for any other atom. A group sets `inner`. */
static char read_atom(struct scan *scan, literal_set_vector *inner)
{
    scan->quoted = scan->quoted || (take(scan, "\\Q") && !text_starts(scan->next, "\\E"));
    char character = *scan->next;
    scan->next += character != '\0';
    if (scan->quoted) {
        scan->quoted = !take(scan, "\\E");
    } else if (character == '\\') {
        character = read_escape(scan);
    } else if (!ascii_alphanumeric(character) && ascii_among(character, "([.^$?*+{")) {
        if (character == '(')
            *inner = read_group(scan);
        else if (character == '[')
            skip_class(scan);
        return '\0';
    }
    character = ascii_lower(character);
    /* Without case, k also matches the Kelvin sign, and s the long s. */
    return (char)(character < ' ' || character > '~' || (scan->caseless && ascii_among(character, "ks")) ? 0
                                                                                                         : character);
}

static void end_run(struct arena *arena, literal_set_vector *sets, const char *run, size_t *length)
{
    if (!*length)
        return;
    const char *text = arena_text(arena, run, *length);
    ARENA_PUSH(arena, sets, (string_vector){arena_duplicate(arena, &text, sizeof text), 1, 1});
    *length = 0;
}

static literal_set_vector read_sequence(struct scan *scan)
{
    literal_set_vector sets = {0};
    char run[LITERAL_LENGTH_MAX];
    size_t length = 0;
    for (bool wanted = !scan->only_leading || !scan->depth;
         *scan->next && (scan->quoted || (*scan->next != '|' && *scan->next != ')'));) {
        literal_set_vector inner = {0};
        char character = read_atom(scan, &inner);
        size_t quantifiers = scan->quoted ? 0 : quantifiers_length(scan->next);
        bool required = wanted && (!quantifiers || (quantifiers == 1 && *scan->next == '+'));
        scan->next += quantifiers;
        if (character && required)
            run[length++] = character;
        if (!character || quantifiers || length == sizeof run)
            end_run(scan->arena, &sets, run, &length);
        for (size_t i = 0; required && i < inner.count; i++)
            ARENA_PUSH(scan->arena, &sets, inner.items[i]);
        wanted &= !scan->only_leading || (character && !quantifiers);
    }
    end_run(scan->arena, &sets, run, &length);
    return sets;
}

/* Alternatives give one set, with the longest literal of each, as that is the most likely to be rare. */
static literal_set_vector read_alternatives(struct scan *scan)
{
    literal_set_vector sets = read_sequence(scan);
    if (*scan->next != '|')
        return sets;
    string_vector texts = {0};
    bool usable = !scan->only_leading;
    for (;; sets = read_sequence(scan)) {
        string_vector longest = {0};
        for (size_t i = 0; i < sets.count; i++)
            if (!longest.count || strlen(sets.items[i].items[0]) > strlen(longest.items[0]))
                longest = sets.items[i];
        usable &= longest.count && texts.count + longest.count <= ALTERNATIVES_MAX;
        for (size_t i = 0; usable && i < longest.count; i++)
            ARENA_PUSH(scan->arena, &texts, longest.items[i]);
        if (!take(scan, "|"))
            return (literal_set_vector){arena_duplicate(scan->arena, &texts, sizeof texts), usable, 1};
    }
}

literal_set_vector regex_required_literals(struct arena *arena, const char *pattern, bool only_leading)
{
    struct scan scan = {arena, pattern + (*pattern == '^'), .only_leading = only_leading};
    literal_set_vector sets = read_alternatives(&scan);
    return scan.failed || *scan.next ? (literal_set_vector){0} : sets;
}
