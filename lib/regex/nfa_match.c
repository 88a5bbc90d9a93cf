#include "regex/nfa_match.h"

#include "base/text.h"

#include <stdlib.h>

/* An offset in the subject. It may lie within a character, as in RE2, which matches bytes. */
struct place {
    size_t offset;
    char before, after; /* NUL at the ends */
    uint32_t character;
    size_t length; /* 0 if no character starts here */
};

static bool in_word(char byte)
{
    return ascii_alphanumeric(byte) || byte == '_';
}

static bool holds(enum assertion assertion, const struct place *place)
{
    switch (assertion) {
    case ASSERT_TEXT_START:
        return !place->before;
    case ASSERT_TEXT_END:
        return !place->after;
    case ASSERT_LINE_START:
        return !place->before || place->before == '\n';
    case ASSERT_LINE_END:
        return !place->after || place->after == '\n';
    case ASSERT_WORD_EDGE:
        return in_word(place->before) != in_word(place->after);
    case ASSERT_NO_WORD_EDGE:
        break;
    }
    return in_word(place->before) == in_word(place->after);
}

static void schedule(struct nfa_matcher *matcher, size_t offset, uint32_t index)
{
    nfa_agenda *agenda = &matcher->agendas[offset % NFA_AGENDAS];
    VECTOR_PUSH(agenda, index);
}

/* Runs all that waits at the place, and says whether a path reaches the program's end. */
static bool advance(struct nfa_matcher *matcher, const struct program *program, const struct place *place)
{
    nfa_agenda *agenda = &matcher->agendas[place->offset % NFA_AGENDAS];
    bool accepted = false;
    matcher->clock++;
    while (agenda->count) {
        uint32_t index = agenda->items[--agenda->count];
        if (matcher->visits.items[index] == matcher->clock)
            continue;
        matcher->visits.items[index] = matcher->clock;
        matcher->steps++;
        const struct instruction *instruction = &program->instructions.items[index];
        switch (instruction->operation) {
        case OPERATION_ACCEPT:
            accepted = true;
            break;
        case OPERATION_CHARACTER:
            if (place->length && characters_have(instruction->characters, place->character))
                schedule(matcher, place->offset + place->length, instruction->next);
            break;
        case OPERATION_BYTE:
            schedule(matcher, place->offset + 1, instruction->next);
            break;
        case OPERATION_ASSERT:
            if (holds(instruction->assertion, place))
                schedule(matcher, place->offset, instruction->next);
            break;
        case OPERATION_FORK:
            schedule(matcher, place->offset, instruction->next);
            schedule(matcher, place->offset, instruction->other);
            break;
        }
    }
    return accepted;
}

static bool idle(const struct nfa_matcher *matcher)
{
    for (size_t i = 0; i < NFA_AGENDAS; i++)
        if (matcher->agendas[i].count)
            return false;
    return true;
}

enum regex_result nfa_match(struct nfa_matcher *matcher, const struct program *program, enum anchoring anchoring,
                            const char *subject, uint64_t steps_max)
{
    while (matcher->visits.count < program->instructions.count)
        VECTOR_PUSH(&matcher->visits, 0);
    for (size_t i = 0; i < NFA_AGENDAS; i++)
        matcher->agendas[i].count = 0;
    matcher->steps = 0;
    for (struct place place = {0}; matcher->steps <= steps_max; place.offset++) {
        place.before = place.after;
        place.after = subject[place.offset];
        place.length = character_decode(subject + place.offset, &place.character);
        if (!place.offset || anchoring == ANCHORED_NEITHER)
            schedule(matcher, place.offset, program->start);
        if (advance(matcher, program, &place) && (!place.after || anchoring != ANCHORED_BOTH))
            return REGEX_MATCH;
        if (!place.after || (anchoring != ANCHORED_NEITHER && idle(matcher)))
            return REGEX_NO_MATCH;
    }
    return REGEX_FAILED;
}

void nfa_matcher_free(struct nfa_matcher *matcher)
{
    for (size_t i = 0; i < NFA_AGENDAS; i++)
        free(matcher->agendas[i].items);
    free(matcher->visits.items);
}
