#include "lint/accept_file.h"

#include "base/line_reader.h"
#include "base/path.h"
#include "base/short_hash.h"
#include "base/text.h"
#include "lint/finding_key.h"

#define FORMAT "1-"

static const char level_letters[] = "-nwe"; /* by enum level */

enum { DIGEST_LENGTH = 13, PREFIX_LENGTH = 3 };

/* Returns NULL, or what is wrong with the line. */
static const char *read_line(struct acceptances *acceptances, const char *text, struct position position,
                             struct arena *arena)
{
    size_t length = strcspn(text, " \t");
    bool lettered = acceptances->of_diff ? text[0] == DIFF_LETTER : ascii_among(text[0], "nwe");
    if (lettered && ascii_digit(text[1]) && text[2] == '-' && !text_starts(text + 1, FORMAT))
        return "it is from a later release: upgrade gwhost";
    if (!lettered || !text_starts(text + 1, FORMAT) || length != PREFIX_LENGTH + DIGEST_LENGTH ||
        strspn(text + PREFIX_LENGTH, "0123456789abcdefghijklmnopqrstuvwxyz") != DIGEST_LENGTH)
        return arena_format(arena, "copy the line from gwhost-%s -o accept, or put # before a comment",
                            acceptances->of_diff ? "diff" : "lint");
    struct acceptance *line =
        ARENA_MAKE(arena, struct acceptance, arena_text(arena, text + PREFIX_LENGTH, DIGEST_LENGTH),
                   acceptances->of_diff ? LEVEL_NOTE : (enum level)(strchr(level_letters, text[0]) - level_letters),
                   .position = position);
    struct acceptance **slot = (struct acceptance **)map_slot(&acceptances->by_code, line->code);
    if (!*slot || (*slot)->level < line->level)
        *slot = line;
    ARENA_PUSH(arena, &acceptances->lines, line);
    return NULL;
}

void acceptances_read(struct acceptances *acceptances, const char *path, struct arena *arena,
                      diagnostic_vector *diagnostics)
{
    struct line_reader reader = {0};
    struct position position = path_position(arena, stream_name(path));
    const char *problem = NULL;
    stream_open(&reader.stream, path);
    for (struct line line; !problem && line_next(&reader, &line);) {
        position.mark = (struct mark){line.number, 1};
        bytes_trim(&line.text, &line.length);
        if (line.length && line.text[0] != '#')
            problem = read_line(acceptances, line.text, position, arena);
    }
    if (problem)
        diagnostic_add(diagnostics, arena,
                       (struct diagnostic){.level = LEVEL_ERROR, .position = position, .fix = problem},
                       "this line does not start with a fingerprint");
    else if (reader.stream.error)
        path_report_error(position.origin->file, reader.stream.error, arena, diagnostics);
    line_reader_close(&reader);
}

const char *fingerprint_make(struct arena *arena, char letter, const char *identity)
{
    return arena_format(arena, "%c" FORMAT "%s", letter, short_hash(arena, identity, DIGEST_LENGTH));
}

/* Findings with the same identity are numbered, so that accepting the first does not accept a new one. */
void findings_identify(diagnostic_vector *findings, struct arena *arena)
{
    struct map seen = {0};
    for (size_t i = 0; i < findings->count; i++) {
        struct diagnostic *finding = &findings->items[i];
        const char *identity = finding_identity(arena, finding);
        struct {
            const struct diagnostic *last;
            size_t number;
        } *known = map_get_or_add(&seen, identity, arena, sizeof *known);
        known->number += known->last && (position_compare(known->last->position, finding->position) != 0 ||
                                         (!finding->once && !text_equal(known->last->message, finding->message)));
        known->last = finding;
        finding->fingerprint = fingerprint_make(arena, level_letters[finding->severity],
                                                arena_format(arena, "%s\n%zu", identity, known->number));
    }
    map_free(&seen);
}

bool acceptances_match(struct acceptances *acceptances, const char *fingerprint, enum level level)
{
    struct acceptance *line = map_get(&acceptances->by_code, fingerprint + PREFIX_LENGTH);
    if (!line || line->level < level)
        return false;
    acceptances->skipped += !line->used;
    line->used = true;
    return true;
}

void acceptances_apply(struct acceptances *acceptances, diagnostic_vector *findings)
{
    VECTOR_KEEP(findings, i,
                !acceptances_match(acceptances, findings->items[i].fingerprint, findings->items[i].severity));
}

void acceptances_report(const struct acceptances *acceptances, struct arena *arena, diagnostic_vector *diagnostics)
{
    const char *noun = acceptances->of_diff ? "change" : "finding";
    for (size_t i = 0; i < acceptances->lines.count; i++) {
        const struct acceptance *line = acceptances->lines.items[i];
        if (!((const struct acceptance *)map_get(&acceptances->by_code, line->code))->used)
            diagnostic_add(diagnostics, arena,
                           (struct diagnostic){.level = LEVEL_NOTE,
                                               .position = line->position,
                                               .fix = "remove it, unless only a part of the input was checked"},
                           "this line no longer applies to a %s", noun);
    }
    if (acceptances->skipped)
        diagnostic_add(diagnostics, arena, (struct diagnostic){.level = LEVEL_NOTE}, "%zu accepted %s%s skipped",
                       acceptances->skipped, noun, acceptances->skipped == 1 ? " is" : "s are");
}
