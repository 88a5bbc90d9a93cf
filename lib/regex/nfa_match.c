#include "regex/nfa_match.h"

#include "base/text.h"

#include <stdlib.h>

/* An offset in the subject. It may lie within a character, as in RE2, which matches bytes. */
struct cursor {
    size_t offset;
    char before, after; /* NUL at the ends */
    uint32_t character;
    size_t length; /* 0 if no character starts here */
};

static bool in_word(char byte)
{
    return ascii_alphanumeric(byte) || byte == '_';
}

static bool holds(enum assertion assertion, const struct cursor *cursor)
{
    switch (assertion) {
    case ASSERT_TEXT_START:
        return !cursor->before;
    case ASSERT_TEXT_END:
        return !cursor->after;
    case ASSERT_LINE_START:
        return !cursor->before || cursor->before == '\n';
    case ASSERT_LINE_END:
        return !cursor->after || cursor->after == '\n';
    case ASSERT_WORD_EDGE:
        return in_word(cursor->before) != in_word(cursor->after);
    case ASSERT_NO_WORD_EDGE:
        break;
    }
    return in_word(cursor->before) == in_word(cursor->after);
}

static void schedule(struct nfa_matcher *matcher, size_t offset, uint32_t index)
{
    nfa_worklist *worklist = &matcher->worklists[offset % NFA_WORKLISTS];
    VECTOR_PUSH(worklist, index);
}

/* Runs the instructions that are pending at the cursor. Returns whether one of them accepts. */
static bool advance(struct nfa_matcher *matcher, const struct program *program, const struct cursor *cursor)
{
    nfa_worklist *worklist = &matcher->worklists[cursor->offset % NFA_WORKLISTS];
    bool accepted = false;
    matcher->clock++;
    while (worklist->count) {
        uint32_t index = worklist->items[--worklist->count];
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
            if (cursor->length && characters_have(instruction->characters, cursor->character))
                schedule(matcher, cursor->offset + cursor->length, instruction->next);
            break;
        case OPERATION_BYTE:
            schedule(matcher, cursor->offset + 1, instruction->next);
            break;
        case OPERATION_ASSERT:
            if (holds(instruction->assertion, cursor))
                schedule(matcher, cursor->offset, instruction->next);
            break;
        case OPERATION_FORK:
            schedule(matcher, cursor->offset, instruction->next);
            schedule(matcher, cursor->offset, instruction->other);
            break;
        }
    }
    return accepted;
}

static bool has_no_threads(const struct nfa_matcher *matcher)
{
    for (size_t i = 0; i < NFA_WORKLISTS; i++)
        if (matcher->worklists[i].count)
            return false;
    return true;
}

enum regex_result nfa_match(struct nfa_matcher *matcher, const struct program *program, enum anchoring anchoring,
                            const char *subject, uint64_t steps_max)
{
    while (matcher->visits.count < program->instructions.count)
        VECTOR_PUSH(&matcher->visits, 0);
    for (size_t i = 0; i < NFA_WORKLISTS; i++)
        matcher->worklists[i].count = 0;
    matcher->steps = 0;
    for (struct cursor cursor = {0}; matcher->steps <= steps_max; cursor.offset++) {
        cursor.before = cursor.after;
        cursor.after = subject[cursor.offset];
        cursor.length = character_decode(subject + cursor.offset, &cursor.character);
        if (!cursor.offset || anchoring == ANCHORED_NEITHER)
            schedule(matcher, cursor.offset, program->start);
        if (advance(matcher, program, &cursor) && (!cursor.after || anchoring != ANCHORED_BOTH))
            return REGEX_MATCH;
        if (!cursor.after || (anchoring != ANCHORED_NEITHER && has_no_threads(matcher)))
            return REGEX_NO_MATCH;
    }
    return REGEX_FAILED;
}

void nfa_matcher_free(struct nfa_matcher *matcher)
{
    for (size_t i = 0; i < NFA_WORKLISTS; i++)
        free(matcher->worklists[i].items);
    free(matcher->visits.items);
}
