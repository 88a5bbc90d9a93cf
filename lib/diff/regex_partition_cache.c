#include "diff/regex_partition_cache.h"

#include "base/buffer.h"

enum { KEPT_BYTES_MAX = 16 << 20 };

struct kept {
    witness_vector witnesses;
    bool *uncertain; /* by language */
    bool whole;
};

static const struct kept *keep(struct partitions *partitions, struct buffer *question, const struct language *languages,
                               size_t count, witness_vector witnesses, bool whole)
{
    struct arena *arena = &partitions->arena;
    struct kept *kept = ARENA_NEW(arena, struct kept, 1);
    *kept = (struct kept){.uncertain = ARENA_NEW(arena, bool, count), whole};
    for (size_t i = 0; i < count; i++)
        kept->uncertain[i] = languages[i].uncertain;
    for (size_t i = 0; i < witnesses.count; i++) {
        struct witness own = witnesses.items[i];
        size_t size = own.member_count * sizeof *own.members;
        ARENA_PUSH(arena, &kept->witnesses,
                   (struct witness){arena_string(arena, own.text), arena_duplicate(arena, own.members, size),
                                    own.member_count});
        partitions->bytes += sizeof own + strlen(own.text) + size;
    }
    partitions->bytes += question->length;
    *map_place(&partitions->by_question, arena_duplicate(arena, question->data, question->length), question->length) =
        kept;
    return kept;
}

bool partitions_find(struct partitions *partitions, struct regex_cache *regexes, struct arena *arena,
                     enum input_kind input_kind, struct language *languages, size_t count, size_t each,
                     witness_vector *witnesses)
{
    struct buffer question = {0};
    buffer_add_number(&question, (size_t)input_kind << 8 | each);
    for (const struct language *language = languages; language < languages + count; language++) {
        const char traits[] = {'\0', (char)language->type, (char)language->flavour.dialect,
                               (char)language->flavour.anchoring, (char)language->wanted};
        buffer_append(&question, traits, sizeof traits);
        buffer_add(&question, language->text);
    }
    const struct kept *kept = map_find(&partitions->by_question, question.data, question.length);
    if (!kept && partitions->bytes > KEPT_BYTES_MAX)
        partitions_free(partitions);
    if (!kept) {
        witness_vector found = {0};
        bool whole = partition(regexes, arena, input_kind, languages, count, each, &found);
        kept = keep(partitions, &question, languages, count, found, whole);
    }
    buffer_free(&question);
    for (size_t i = 0; i < count; i++)
        languages[i].uncertain = kept->uncertain[i];
    *witnesses = kept->witnesses;
    return kept->whole;
}

void partitions_free(struct partitions *partitions)
{
    arena_free(&partitions->arena);
    map_free(&partitions->by_question);
    *partitions = (struct partitions){0};
}
