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

static void schedule(struct machine *machine, size_t offset, uint32_t index)
{
    machine_agenda *agenda = &machine->agendas[offset % MACHINE_AGENDAS];
    VECTOR_PUSH(agenda, index);
}

/* Runs all that waits at the place, and says whether a path reaches the program's end. */
static bool advance(struct machine *machine, const struct program *program, const struct place *place)
{
    machine_agenda *agenda = &machine->agendas[place->offset % MACHINE_AGENDAS];
    bool accepted = false;
    machine->clock++;
    while (agenda->count) {
        uint32_t index = agenda->items[--agenda->count];
        if (machine->visits.items[index] == machine->clock)
            continue;
        machine->visits.items[index] = machine->clock;
        machine->steps++;
        const struct instruction *instruction = &program->instructions.items[index];
        switch (instruction->operation) {
        case OPERATION_ACCEPT:
            accepted = true;
            break;
        case OPERATION_CHARACTER:
            if (place->length && characters_have(instruction->characters, place->character))
                schedule(machine, place->offset + place->length, instruction->next);
            break;
        case OPERATION_BYTE:
            schedule(machine, place->offset + 1, instruction->next);
            break;
        case OPERATION_ASSERT:
            if (holds(instruction->assertion, place))
                schedule(machine, place->offset, instruction->next);
            break;
        case OPERATION_FORK:
            schedule(machine, place->offset, instruction->next);
            schedule(machine, place->offset, instruction->other);
            break;
        }
    }
    return accepted;
}

static bool idle(const struct machine *machine)
{
    for (size_t i = 0; i < MACHINE_AGENDAS; i++)
        if (machine->agendas[i].count)
            return false;
    return true;
}

enum expression_result machine_run(struct machine *machine, const struct program *program, enum anchoring anchoring,
                                   const char *subject, uint64_t steps_most)
{
    while (machine->visits.count < program->instructions.count)
        VECTOR_PUSH(&machine->visits, 0);
    for (size_t i = 0; i < MACHINE_AGENDAS; i++)
        machine->agendas[i].count = 0;
    machine->steps = 0;
    for (struct place place = {0}; machine->steps <= steps_most; place.offset++) {
        place.before = place.after;
        place.after = subject[place.offset];
        place.length = character_decode(subject + place.offset, &place.character);
        if (!place.offset || anchoring == ANCHORED_NEITHER)
            schedule(machine, place.offset, program->start);
        if (advance(machine, program, &place) && (!place.after || anchoring != ANCHORED_BOTH))
            return EXPRESSION_MATCH;
        if (!place.after || (anchoring != ANCHORED_NEITHER && idle(machine)))
            return EXPRESSION_NO_MATCH;
    }
    return EXPRESSION_FAILED;
}

void machine_free(struct machine *machine)
{
    for (size_t i = 0; i < MACHINE_AGENDAS; i++)
        free(machine->agendas[i].items);
    free(machine->visits.items);
}
