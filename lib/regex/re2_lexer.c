#include "regex/re2_lexer.h"

#include "base/text.h"

#include <stdlib.h>

/* Each pair of bytes in `ranges` is a first and a last. */
struct ascii_class {
    const char *name, *ranges;
    bool with_nul;
};

static const struct ascii_class perl_classes[] = {{"d", "09"}, {"s", "\t\n\f\r  "}, {"w", "09AZ__az"}};
static const struct ascii_class posix_classes[] = {
    {"alnum", "09AZaz"},
    {"alpha", "AZaz"},
    {"ascii", "\x01\x7f", true},
    {"blank", "\t\t  "},
    {"cntrl", "\x01\x1f\x7f\x7f", true},
    {"digit", "09"},
    {"graph", "!~"},
    {"lower", "az"},
    {"print", " ~"},
    {"punct", "!/:@[`{~"},
    {"space", "\t\r  "},
    {"upper", "AZ"},
    {"word", "09AZ__az"},
    {"xdigit", "09AFaf"},
};

bool scanner_take(struct scanner *scanner, const char *text)
{
    if (!text_starts(scanner->next, text))
        return false;
    scanner->next += strlen(text);
    return true;
}

uint32_t scanner_character(struct scanner *scanner)
{
    uint32_t character = 0;
    scanner->next += character_decode(scanner->next, &character);
    return character;
}

bool scanner_fail(struct scanner *scanner, const char *cause, const char *fix)
{
    scanner->error = (struct re2_error){cause, fix, false};
    return false;
}

bool scanner_fail_unsupported(struct scanner *scanner, const char *cause, const char *fix)
{
    scanner->error = (struct re2_error){cause, fix, true};
    return false;
}

static bool is_octal(char byte)
{
    return byte >= '0' && byte <= '7';
}

static bool read_hexadecimal(struct scanner *scanner, uint32_t *character)
{
    bool braces = scanner_take(scanner, "{");
    size_t digits = 0;
    for (; (braces || digits < 2) && ascii_hex(*scanner->next) >= 0 && *character <= CHARACTER_LAST; digits++)
        *character = *character * 16 + (uint32_t)ascii_hex(*scanner->next++);
    if (braces ? digits && *character <= CHARACTER_LAST && scanner_take(scanner, "}") : digits == 2)
        return true;
    return scanner_fail(scanner, "a \\x is not followed by the code of a character",
                        "write two digits, as in \\x2f, or up to \\x{10ffff} in braces");
}

static bool fail_on_escape(struct scanner *scanner, char letter, bool in_class)
{
    if (!letter)
        return scanner_fail(scanner, "it ends in a backslash", "write \\\\ for a backslash");
    if (!in_class &&
        (ascii_digit(letter) || (ascii_among(letter, "gk") && ascii_among(scanner->next[1], "{<'-123456789"))))
        return scanner_fail_unsupported(scanner, "it has a back-reference",
                                        "replace it with the text that it can match");
    if (letter == 'Z' && !in_class)
        return scanner_fail(scanner, "it has \\Z", "write \\z or $");
    if (letter == 'u')
        return scanner_fail(scanner, "it has \\u", "write the code in braces after \\x, as in \\x{e9}");
    if (ascii_among(letter, "dDsSwWpP"))
        return scanner_fail(scanner, "a range ends in a class", "write \\- for a hyphen");
    return scanner_fail(scanner, "it has an unknown escape", "remove the backslash, or write \\\\ for one");
}

static bool read_character(struct scanner *scanner, bool in_class, uint32_t *character)
{
    static const char letters[] = "afnrtv", controls[] = "\a\f\n\r\t\v";
    *character = 0;
    if (!scanner_take(scanner, "\\")) {
        *character = scanner_character(scanner);
        return true;
    }
    if (scanner_take(scanner, "x"))
        return read_hexadecimal(scanner, character);
    char letter = *scanner->next;
    /* A lone digit other than 0 would be a back-reference. */
    if (letter == '0' || (is_octal(letter) && is_octal(scanner->next[1]))) {
        for (size_t digits = 0; digits < 3 && is_octal(*scanner->next); digits++)
            *character = *character * 8 + (uint32_t)(*scanner->next++ - '0');
        return true;
    }
    if (ascii_among(letter, letters))
        letter = controls[strchr(letters, letter) - letters];
    else if (!letter || ascii_alphanumeric(letter) || (unsigned char)letter > CHARACTER_ASCII_LAST)
        return fail_on_escape(scanner, letter, in_class);
    *character = (unsigned char)letter;
    scanner->next++;
    return true;
}

/* Adds the members or their complement, and frees them. Case is folded first, so (?i)\W has no case of a letter. */
static void add_members(character_set *set, character_set *members, bool negated)
{
    if (negated)
        characters_negate(members);
    characters_add_all(set, members);
    characters_normalise(set);
    free(members->items);
}

static void add_ascii_class(struct scanner *scanner, const struct ascii_class *named, bool folded, bool negated,
                            character_set *set)
{
    character_set members = {0};
    if (named->with_nul)
        characters_add(&members, 0, 0);
    for (const char *pair = named->ranges; *pair; pair += 2)
        characters_add(&members, (unsigned char)pair[0], (unsigned char)pair[1]);
    if (folded)
        unicode_fold(scanner->unicode, &members);
    add_members(set, &members, negated);
}

static bool read_unicode_class(struct scanner *scanner, bool folded, bool negated, character_set *set)
{
    bool braces = scanner_take(scanner, "{");
    if (braces && scanner_take(scanner, "^"))
        negated = !negated;
    size_t length = braces ? strcspn(scanner->next, "}") : *scanner->next != '\0';
    const character_set *known = unicode_class(scanner->unicode, scanner->next, length, folded);
    scanner->next += length;
    if (!known || (braces && !scanner_take(scanner, "}")))
        return scanner_fail(scanner, "it has an unknown Unicode class",
                            "name a category or a script exactly, as in \\p{Lu} or \\p{Greek}");
    character_set members = {0};
    characters_add_all(&members, known);
    add_members(set, &members, negated);
    return true;
}

static bool at_escaped_class(const struct scanner *scanner)
{
    return scanner->next[0] == '\\' && ascii_among(scanner->next[1], "dDsSwWpP");
}

static bool read_escaped_class(struct scanner *scanner, bool folded, character_set *set)
{
    char letter = scanner->next[1];
    scanner->next += 2;
    for (size_t i = 0; i < COUNT_OF(perl_classes); i++) {
        if (perl_classes[i].name[0] == ascii_lower(letter)) {
            add_ascii_class(scanner, &perl_classes[i], folded, ascii_upper(letter), set);
            return true;
        }
    }
    return read_unicode_class(scanner, folded, ascii_upper(letter), set);
}

/* Reads what follows [: in a class. */
static bool read_posix_class(struct scanner *scanner, bool folded, character_set *set)
{
    bool negated = scanner_take(scanner, "^");
    for (size_t i = 0; i < COUNT_OF(posix_classes); i++) {
        if (scanner_take(scanner, posix_classes[i].name)) {
            if (!scanner_take(scanner, ":]"))
                break;
            add_ascii_class(scanner, &posix_classes[i], folded, negated, set);
            return true;
        }
    }
    return scanner_fail(scanner, "it has an unknown POSIX class", "use a name such as [:alpha:] or [:digit:]");
}

static bool read_range(struct scanner *scanner, character_set *set)
{
    uint32_t first = 0;
    if (!read_character(scanner, true, &first))
        return false;
    uint32_t last = first;
    if (scanner->next[0] == '-' && scanner->next[1] && scanner->next[1] != ']') {
        scanner->next++;
        if (!read_character(scanner, true, &last))
            return false;
    }
    if (last < first)
        return scanner_fail(scanner, "a range runs backwards", "swap its ends, or write \\- for a hyphen");
    characters_add(set, first, last);
    return true;
}

/* Reads what follows [. */
static bool read_class(struct scanner *scanner, bool folded, character_set *set)
{
    character_set ranges = {0};
    bool negated = scanner_take(scanner, "^"), ok = true;
    /* A ] that comes first is a member. */
    do {
        if (!*scanner->next) {
            ok = scanner_fail(scanner, "a [ is not closed", "close it, or write \\[ for a bracket");
        } else if (text_starts(scanner->next, "[:") && strstr(scanner->next + 2, ":]")) {
            scanner->next += 2;
            ok = read_posix_class(scanner, folded, set);
        } else {
            ok = at_escaped_class(scanner) ? read_escaped_class(scanner, folded, set) : read_range(scanner, &ranges);
        }
    } while (ok && !scanner_take(scanner, "]"));
    if (folded)
        unicode_fold(scanner->unicode, &ranges);
    add_members(set, &ranges, false);
    if (negated)
        characters_negate(set);
    return ok;
}

bool scanner_set(struct scanner *scanner, bool folded, character_set *set)
{
    if (scanner_take(scanner, "["))
        return read_class(scanner, folded, set);
    if (at_escaped_class(scanner))
        return read_escaped_class(scanner, folded, set);
    uint32_t character = 0;
    if (!read_character(scanner, false, &character))
        return false;
    characters_add(set, character, character);
    if (folded)
        unicode_fold(scanner->unicode, set);
    return true;
}
