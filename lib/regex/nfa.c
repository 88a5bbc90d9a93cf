#include "regex/nfa.h"

static uint32_t add(struct program *program, struct instruction instruction)
{
    VECTOR_PUSH(&program->instructions, instruction);
    return (uint32_t)program->instructions.count - 1;
}

static uint32_t add_fork(struct program *program, uint32_t next, uint32_t other)
{
    return add(program, (struct instruction){OPERATION_FORK, next, .other = other});
}

/* Adds a term that continues at `next`, and returns its start. Building backwards leaves no jumps to patch. */
static uint32_t build(struct program *program, const struct term *term, uint32_t next);

static uint32_t build_repetition(struct program *program, const struct term *term, uint32_t next)
{
    const struct term *part = term->parts.items[0];
    uint32_t start = next, required = term->min;
    if (term->max == REPEAT_ENDLESS) {
        uint32_t loop = add_fork(program, next, next), body = build(program, part, loop);
        program->instructions.items[loop].other = body;
        start = required ? body : loop;
        required -= required > 0;
    } else {
        for (uint32_t i = term->min; i < term->max; i++)
            start = add_fork(program, next, build(program, part, start));
    }
    for (uint32_t i = 0; i < required; i++)
        start = build(program, part, start);
    return start;
}

static uint32_t build(struct program *program, const struct term *term, uint32_t next)
{
    uint32_t start = next;
    switch (term->kind) {
    case TERM_CHARACTER:
        return add(program, (struct instruction){OPERATION_CHARACTER, next, .characters = &term->characters});
    case TERM_BYTE:
        return add(program, (struct instruction){OPERATION_BYTE, next});
    case TERM_ASSERTION:
        return add(program, (struct instruction){OPERATION_ASSERT, next, .assertion = term->assertion});
    case TERM_REPETITION:
        return build_repetition(program, term, next);
    case TERM_SEQUENCE:
        for (size_t i = term->parts.count; i > 0; i--)
            start = build(program, term->parts.items[i - 1], start);
        break;
    case TERM_CHOICE:
        start = build(program, term->parts.items[0], next);
        for (size_t i = 1; i < term->parts.count; i++)
            start = add_fork(program, start, build(program, term->parts.items[i], next));
        break;
    }
    return start;
}

const struct program *program_build(struct arena *arena, const struct term *term)
{
    struct program *program = ARENA_NEW(arena, struct program, 1);
    program->start = build(program, term, add(program, (struct instruction){OPERATION_ACCEPT}));
    VECTOR_FINISH(&program->instructions, arena);
    return program;
}
