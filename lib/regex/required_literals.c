#include "regex/required_literals.h"

#include "base/text.h"

struct gathering {
    struct arena *arena;
    literal_set_vector needs;
    char run[LITERAL_LENGTH_MAX]; /* the plain characters just before the term at hand */
    size_t length;
};

/* The one printable ASCII character of a set, in lower case; NUL if it has any other. */
static char plain_character(const character_set *set)
{
    char found = '\0';
    for (size_t i = 0; i < set->count; i++) {
        struct character_range range = set->items[i];
        if (range.first != range.last || range.first < ' ' || range.first > '~' ||
            (found && found != ascii_lower((char)range.first)))
            return '\0';
        found = ascii_lower((char)range.first);
    }
    return found;
}

static void end_run(struct gathering *gathering)
{
    if (!gathering->length)
        return;
    const char *text = arena_text(gathering->arena, gathering->run, gathering->length);
    ARENA_PUSH(gathering->arena, &gathering->needs,
               (string_vector){arena_duplicate(gathering->arena, &text, sizeof text), 1, 1});
    gathering->length = 0;
}

static void extend_run(struct gathering *gathering, char character)
{
    if (gathering->length == sizeof gathering->run)
        end_run(gathering);
    gathering->run[gathering->length++] = character;
}

/* The longest is the likeliest to be rare. NULL if there is none. */
static const string_vector *longest_need(literal_set_vector needs)
{
    const string_vector *best = NULL;
    for (size_t i = 0; i < needs.count; i++)
        if (!best || strlen(needs.items[i].items[0]) > strlen(best->items[0]))
            best = &needs.items[i];
    return best;
}

static void gather_choice(struct gathering *gathering, const struct term *term)
{
    string_vector texts = {0};
    for (size_t i = 0; i < term->parts.count; i++) {
        const string_vector *need = longest_need(literals_of_term(gathering->arena, term->parts.items[i]));
        if (!need || texts.count + need->count > LITERALS_MAX)
            return;
        for (size_t j = 0; j < need->count; j++)
            ARENA_PUSH(gathering->arena, &texts, need->items[j]);
    }
    if (texts.count)
        ARENA_PUSH(gathering->arena, &gathering->needs, texts);
}

static void gather(struct gathering *gathering, const struct term *term)
{
    if (term->kind == TERM_SEQUENCE) {
        for (size_t i = 0; i < term->parts.count; i++)
            gather(gathering, term->parts.items[i]);
    } else if (term->kind == TERM_CHARACTER && plain_character(&term->characters)) {
        extend_run(gathering, plain_character(&term->characters));
    } else {
        end_run(gathering);
        if (term->kind == TERM_CHOICE)
            gather_choice(gathering, term);
        else if (term->kind == TERM_REPETITION && term->min)
            gather(gathering, term->parts.items[0]);
        end_run(gathering);
    }
}

literal_set_vector literals_of_term(struct arena *arena, const struct term *term)
{
    struct gathering gathering = {.arena = arena};
    gather(&gathering, term);
    end_run(&gathering);
    return gathering.needs;
}

literal_set_vector literals_of_text(struct arena *arena, const char *text)
{
    struct gathering gathering = {.arena = arena};
    for (; *text; text++)
        extend_run(&gathering, *text);
    end_run(&gathering);
    return gathering.needs;
}

static const char *after_count(const char *text)
{
    return *text == '0' ? text + 1 : text + strspn(text, "0123456789");
}

/* To PCRE2, \12 may be a back-reference, and {01}, {,2} or { 1 } a count. To RE2 they are characters. */
bool literals_hold_in_pcre(const char *pattern)
{
    for (const char *next = pattern; (next = strpbrk(next, "\\{")); next++) {
        if (*next == '\\' && ascii_digit(next[1]))
            return false;
        if (*next != '{')
            continue;
        const char *end = after_count(next + 1);
        if (end == next + 1 || *(*end == ',' ? after_count(end + 1) : end) != '}')
            return false;
    }
    return true;
}
