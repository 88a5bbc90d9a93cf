#include "regex/re2_parser.h"

#include "base/text.h"
#include "regex/re2_program_size.h"

#include <stdlib.h>

/* With more digits, or a leading zero, braces are literal text. */
enum { COUNT_DIGITS_MAX = 9, CAPTURE_SIZE = 2 };

struct flags {
    bool folded, multiline, dot_takes_newline;
};

/* An open parenthesis, or the whole pattern. */
struct group {
    struct group *outer;
    struct term *choice, *sequence; /* the alternatives that are finished, and the one being read */
    struct flags flags;
    bool captures;
};

struct parser {
    struct scanner scanner;
    struct arena *arena;
    struct group *group;
    bool repeated; /* the last thing read was a repetition */
};

static struct term *new_term(struct parser *parser, enum term_kind kind)
{
    struct term *term = ARENA_NEW(parser->arena, struct term, 1);
    term->kind = kind;
    term->copies = 1;
    return term;
}

static void add_part(struct parser *parser, struct term *whole, struct term *part)
{
    ARENA_PUSH(parser->arena, &whole->parts, part);
}

static struct term *finish(struct term *term)
{
    if (term->kind != TERM_REPETITION && term->parts.count == 1)
        return term->parts.items[0];
    for (size_t i = 0; i < term->parts.count; i++)
        if (term->parts.items[i]->copies > term->copies)
            term->copies = term->parts.items[i]->copies;
    term->size = size_of_term(term);
    return term;
}

static void add_set(struct parser *parser, character_set set)
{
    struct term *term = new_term(parser, TERM_CHARACTER);
    VECTOR_FINISH(&set, parser->arena);
    term->characters = set;
    add_part(parser, parser->group->sequence, finish(term));
}

static void open_group(struct parser *parser, struct flags flags, bool captures)
{
    struct group *group = ARENA_MAKE(parser->arena, struct group, parser->group, new_term(parser, TERM_CHOICE),
                                     new_term(parser, TERM_SEQUENCE), flags, captures);
    parser->group = group;
}

static void end_alternative(struct parser *parser)
{
    add_part(parser, parser->group->choice, finish(parser->group->sequence));
    parser->group->sequence = new_term(parser, TERM_SEQUENCE);
}

static struct term *end_group(struct parser *parser)
{
    end_alternative(parser);
    struct term *term = finish(parser->group->choice);
    if (parser->group->captures)
        term->size += CAPTURE_SIZE;
    return term;
}

static bool close_group(struct parser *parser)
{
    struct group *outer = parser->group->outer;
    if (!outer)
        return scanner_fail(&parser->scanner, "a ) closes nothing", "remove it, or write \\) for a parenthesis");
    add_part(parser, outer->sequence, end_group(parser));
    parser->group = outer;
    return true;
}

static bool is_name_character(struct unicode *unicode, uint32_t character)
{
    static const char *const classes[] = {"L", "Nl", "Mn", "Mc", "Nd", "Pc"};
    if (character <= CHARACTER_ASCII_LAST)
        return ascii_alphanumeric((char)character) || character == '_';
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (characters_have(unicode_class(unicode, classes[i], strlen(classes[i]), false), character))
            return true;
    return false;
}

static bool read_name(struct parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    do {
        if (!is_name_character(scanner->unicode, scanner_character(scanner)))
            return scanner_fail(scanner, "a group has a bad name", "write (?P<NAME>...) with letters, digits and _");
    } while (!scanner_take(scanner, ">"));
    open_group(parser, parser->group->flags, true);
    return true;
}

static bool read_flags(struct parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    struct flags flags = parser->group->flags;
    for (bool on = true;; scanner->next++) {
        if (on && scanner->next[0] == '-' && ascii_among(scanner->next[1], "imsU"))
            on = false;
        else if (*scanner->next == 'i')
            flags.folded = on;
        else if (*scanner->next == 'm')
            flags.multiline = on;
        else if (*scanner->next == 's')
            flags.dot_takes_newline = on;
        else if (*scanner->next != 'U')
            break;
    }
    if (scanner_take(scanner, ":"))
        open_group(parser, flags, false);
    else if (scanner_take(scanner, ")"))
        parser->group->flags = flags;
    else
        return scanner_fail(scanner, "it has an unknown flag or kind of group after (?",
                            "use (?:...), (?P<NAME>...), or the flags i, m, s and U");
    return true;
}

/* Reads what follows (?. */
static bool read_extension(struct parser *parser)
{
    static const char look_around_fix[] = "match what is allowed, or give the exception a rule of its own";
    struct scanner *scanner = &parser->scanner;
    if (scanner_take(scanner, "=") || scanner_take(scanner, "!"))
        return scanner_fail_unsupported(scanner, "it has a look-ahead", look_around_fix);
    if (scanner_take(scanner, "<=") || scanner_take(scanner, "<!"))
        return scanner_fail_unsupported(scanner, "it has a look-behind", look_around_fix);
    if (scanner_take(scanner, ">"))
        return scanner_fail_unsupported(scanner, "it has an atomic group", "write (?: instead of (?>");
    if (scanner_take(scanner, "P="))
        return scanner_fail_unsupported(scanner, "it has a back-reference",
                                        "replace it with the text that it can match");
    return scanner_take(scanner, "P<") || scanner_take(scanner, "<") ? read_name(parser) : read_flags(parser);
}

static bool take_count(struct scanner *scanner, uint32_t *count)
{
    size_t digits = strspn(scanner->next, "0123456789");
    if (!digits || digits > COUNT_DIGITS_MAX || (digits > 1 && *scanner->next == '0'))
        return false;
    scanner->next += digits;
    return bytes_number(scanner->next - digits, digits, REPEAT_ENDLESS, count);
}

/* Takes *, +, ? or counts in braces. Consumes nothing if there is none. */
static bool take_quantifier(struct scanner *scanner, uint32_t *min, uint32_t *max)
{
    const char *start = scanner->next;
    if (ascii_among(*start, "*+?")) {
        *min = *start == '+';
        *max = *start == '?' ? 1 : REPEAT_ENDLESS;
        scanner->next++;
        return true;
    }
    if (scanner_take(scanner, "{") && take_count(scanner, min)) {
        *max = *min;
        if (scanner_take(scanner, ",") && !take_count(scanner, max))
            *max = REPEAT_ENDLESS;
        if (scanner_take(scanner, "}"))
            return true;
    }
    scanner->next = start;
    return false;
}

static bool repeat(struct parser *parser, uint32_t min, uint32_t max)
{
    struct scanner *scanner = &parser->scanner;
    struct term *sequence = parser->group->sequence;
    uint32_t count = max == REPEAT_ENDLESS ? min : max;
    if (parser->repeated)
        return scanner_fail(scanner, "one repetition follows another",
                            "remove one, or put the first in a group, as in (?:a{2}){3}");
    if (!sequence->parts.count)
        return scanner_fail(scanner, "a repetition has nothing to repeat",
                            "write .* for any text, or a backslash before a literal character");
    if (max < min)
        return scanner_fail(scanner, "the counts of a repetition run backwards", "put the smaller first");
    if (count > REPEAT_MAX)
        return scanner_fail(scanner, "a count is above 1000", "lower it, or use * or +");
    struct term **last = &sequence->parts.items[sequence->parts.count - 1], *term = new_term(parser, TERM_REPETITION);
    term->min = min;
    term->max = max;
    term->copies = (*last)->copies * count;
    if (term->copies > REPEAT_MAX)
        return scanner_fail(scanner, "nested counts multiply to more than 1000", "lower one, or use * or +");
    add_part(parser, term, *last);
    *last = finish(term);
    if (scanner_take(scanner, "+"))
        return scanner_fail_unsupported(scanner, "it has a possessive quantifier", "remove the + after the repetition");
    scanner_take(scanner, "?");
    return true;
}

static bool take_assertion(struct parser *parser)
{
    static const struct {
        const char *text;
        enum assertion plain, multiline;
    } assertions[] = {
        {"^", ASSERT_TEXT_START, ASSERT_LINE_START},   {"$", ASSERT_TEXT_END, ASSERT_LINE_END},
        {"\\A", ASSERT_TEXT_START, ASSERT_TEXT_START}, {"\\z", ASSERT_TEXT_END, ASSERT_TEXT_END},
        {"\\b", ASSERT_WORD_EDGE, ASSERT_WORD_EDGE},   {"\\B", ASSERT_NO_WORD_EDGE, ASSERT_NO_WORD_EDGE},
    };
    for (size_t i = 0; i < COUNT_OF(assertions); i++) {
        if (scanner_take(&parser->scanner, assertions[i].text)) {
            struct term *term = new_term(parser, TERM_ASSERTION);
            term->assertion = parser->group->flags.multiline ? assertions[i].multiline : assertions[i].plain;
            add_part(parser, parser->group->sequence, finish(term));
            return true;
        }
    }
    return false;
}

static void read_quotation(struct parser *parser)
{
    while (*parser->scanner.next && !scanner_take(&parser->scanner, "\\E")) {
        character_set set = {0};
        uint32_t character = scanner_character(&parser->scanner);
        characters_add(&set, character, character);
        if (parser->group->flags.folded)
            unicode_fold(parser->scanner.unicode, &set);
        add_set(parser, set);
    }
}

static bool read_set(struct parser *parser)
{
    character_set set = {0};
    bool ok = true;
    if (scanner_take(&parser->scanner, ".")) {
        if (!parser->group->flags.dot_takes_newline)
            characters_add(&set, '\n', '\n');
        characters_negate(&set);
    } else {
        ok = scanner_set(&parser->scanner, parser->group->flags.folded, &set);
    }
    if (ok)
        add_set(parser, set);
    else
        free(set.items);
    return ok;
}

/* Reads anything but a repetition. */
static bool read_token(struct parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    if (scanner_take(scanner, "(?"))
        return read_extension(parser);
    if (scanner_take(scanner, ")"))
        return close_group(parser);
    if (scanner_take(scanner, "("))
        open_group(parser, parser->group->flags, true);
    else if (scanner_take(scanner, "|"))
        end_alternative(parser);
    else if (scanner_take(scanner, "\\Q"))
        read_quotation(parser);
    else if (scanner_take(scanner, "\\C"))
        add_part(parser, parser->group->sequence, finish(new_term(parser, TERM_BYTE)));
    else
        return take_assertion(parser) || read_set(parser);
    return true;
}

static bool read_pattern(struct parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    if (strlen(scanner->next) > PATTERN_BYTES_MAX)
        return scanner_fail(scanner, "it is longer than 16 KiB", "split it among several matches");
    if (!characters_valid(scanner->next))
        return scanner_fail(scanner, "it is not UTF-8", NULL);
    while (*scanner->next) {
        uint32_t min = 0, max = 0;
        bool quantifier = take_quantifier(scanner, &min, &max);
        if (!(quantifier ? repeat(parser, min, max) : read_token(parser)))
            return false;
        parser->repeated = quantifier;
    }
    return !parser->group->outer ||
           scanner_fail(scanner, "a ( is not closed", "close it, or write \\( for a parenthesis");
}

const struct term *re2_parse(struct unicode *unicode, struct arena *arena, const char *pattern, struct re2_error *error)
{
    struct parser parser = {.scanner = {.next = pattern, .unicode = unicode}, .arena = arena};
    open_group(&parser, (struct flags){0}, false);
    const struct term *term = read_pattern(&parser) ? end_group(&parser) : NULL;
    if (term && term->size > RE2_SIZE_MAX)
        scanner_fail(&parser.scanner, "it is too large for RE2's memory", "lower its counts, or use * or +");
    *error = parser.scanner.error;
    error->too_large = term ? term->size > RE2_SIZE_MAX : strlen(pattern) > PATTERN_BYTES_MAX;
    return error->cause ? NULL : term;
}
