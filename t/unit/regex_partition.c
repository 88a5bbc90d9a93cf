/* Partitioning strings by the regexes that match them, compared with regex_match on every short string. */
#include "base/buffer.h"
#include "base/text.h"
#include "name/url.h"
#include "regex/partition_inputs.h"
#include "support/tap.h"

#include <stdio.h>

enum { ROUNDS = 400, LANGUAGES_MAX = 4, LETTERS = 5, LENGTH_MAX = 4, CLASSES = 1 << LANGUAGES_MAX };

static struct arena arena;
static struct regex_cache regexes;

struct trial {
    enum input_kind input_kind;
    struct language languages[LANGUAGES_MAX];
    size_t count, each;
    const char *letters[LETTERS];
    size_t seen[CLASSES]; /* the test strings, by the bits of the languages that have them */
};

static bool is_subject(enum input_kind input_kind, const char *text)
{
    for (size_t i = 0, length = 0, end = strlen(text); i < end; i += length) {
        uint32_t character = 0;
        length = utf8_decode(text + i, end - i, &character);
        if (!length || character < ' ' || character == 0x7f)
            return false;
    }
    if (input_kind == INPUTS_ANY)
        return true;
    if (input_kind == INPUTS_HEADER_VALUES)
        return *text != ' ' && !text_ends(text, " ");
    struct arena earlier = arena;
    bool normal = text_equal(url_path_normalise(&arena, text), text);
    arena_rewind(&arena, &earlier);
    return normal && !strpbrk(text, "?#") && (input_kind == INPUTS_PATHS || !strstr(text, "//"));
}

static bool has(const struct language *language, const char *text)
{
    const char *problem = NULL;
    if (language->type == LANGUAGE_REGEX)
        return regex_match(&regexes, &arena, language->flavour, language->text, text, &problem) == REGEX_MATCH;
    return language->type == LANGUAGE_EXACT ? text_equal(text, language->text) : text_starts(text, language->text);
}

static bool is_true(enum input_kind input_kind, const struct language *languages, size_t count, struct witness witness)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        if (!languages[i].uncertain && has(&languages[i], witness.text) &&
            (found == witness.member_count || witness.members[found++] != i))
            return false;
    return found == witness.member_count && is_subject(input_kind, witness.text);
}

static uint32_t class_of(const struct trial *trial, const char *text)
{
    uint32_t bits = 0;
    for (size_t i = 0; i < trial->count; i++)
        bits |= (uint32_t)(!trial->languages[i].uncertain && has(&trial->languages[i], text)) << i;
    return bits;
}

static void survey(struct trial *trial, struct buffer *text, size_t left)
{
    if (is_subject(trial->input_kind, buffer_text(text)))
        trial->seen[class_of(trial, buffer_text(text))]++;
    for (size_t i = 0, length = text->length; left && i < LETTERS; i++) {
        buffer_add(text, trial->letters[i]);
        survey(trial, text, left - 1);
        text->length = length;
    }
}

static const char *random_pattern(const struct trial *trial, size_t depth)
{
    static const char *const atoms[] = {
        ".",
        ".",
        ".*",
        "^",
        "$",
        "\\b",
        "\\B",
        "\\C",
        "\\w",
        "\\W",
        "\\d",
        "\\S",
        "\\pL",
        "[^/]",
        "[^a]",
        "[a-k]",
        "\\z",
        "(?m:^)",
        "",
        "[^ -~]",
        "\\p{Lu}",
        "\\v",
        "[^\\W]",
        "[[:upper:]]",
        "[[:^lower:]]",
        "[\\D[:digit:]]",
    };
    static const char *const counts[] = {"*", "+", "?", "{2}", "{0,2}", "*?"};
    if (!depth && random_below(2))
        return RANDOM_OF(atoms);
    if (!depth)
        return arena_format(&arena, "\\Q%s\\E", RANDOM_OF(trial->letters));
    const char *part = random_pattern(trial, random_below(depth));
    switch (random_below(12)) {
    case 0:
        return arena_format(&arena, "(?i:%s)", part);
    case 1:
        return arena_format(&arena, random_below(4) ? "/%s" : "(?!a)%s", part);
    case 2:
    case 3:
    case 4:
        return arena_format(&arena, "(%s)%s", part, RANDOM_OF(counts));
    case 5:
    case 6:
        return arena_format(&arena, "(%s|%s)", part, random_pattern(trial, depth - 1));
    default:
        return arena_format(&arena, "%s%s", part, random_pattern(trial, depth - 1));
    }
}

static struct trial random_trial(enum input_kind input_kind)
{
    /* No text can be spelt in two ways. Among the values are the Kelvin sign and characters of each length. */
    static const char *const path_letters[][LETTERS] = {
        {"/", "a", "b", ".", "A"}, {"/", ".", "%2", "e", "E"}, {"/", "%", "2", "e", "."}, {"/", "k", "1", "-", "_"}};
    static const char *const value_letters[][LETTERS] = {
        {"a", "b", " ", "A", "1"}, {"k", "K", "\u212a", " ", "/"}, {"a", "\u00e9", "\u00c9", "\u2028", "\U0001f600"}};
    bool paths = input_kind == INPUTS_PATHS || input_kind == INPUTS_MERGED_PATHS, selective = !random_below(3);
    struct trial trial = {input_kind, .count = 1 + random_below(LANGUAGES_MAX)};
    trial.each = 1 + random_below(PARTITION_EACH_MAX);
    memcpy(trial.letters, paths ? RANDOM_OF(path_letters) : RANDOM_OF(value_letters), sizeof trial.letters);
    for (size_t i = 0; i < trial.count; i++) {
        struct language *language = &trial.languages[i];
        language->wanted = selective && random_below(2);
        language->text = paths && random_below(4) ? "/" : "";
        if (random_below(4)) {
            language->type = LANGUAGE_REGEX;
            language->flavour.dialect = (enum regex_dialect)random_below(DIALECT_PCRE + 1);
            language->flavour.anchoring = (enum anchoring)random_below(ANCHORED_NEITHER + 1);
            language->text = arena_format(&arena, "%s%s", language->text, random_pattern(&trial, random_below(5)));
            continue;
        }
        language->type = random_below(2) ? LANGUAGE_EXACT : LANGUAGE_START;
        for (size_t left = random_below(LENGTH_MAX); left; left--)
            language->text = arena_format(&arena, "%s%s", language->text, RANDOM_OF(trial.letters));
    }
    return trial;
}

static bool is_sought(const struct trial *trial, uint32_t bits)
{
    bool selective = false;
    for (size_t i = 0; i < trial->count; i++) {
        if (trial->languages[i].wanted && (trial->languages[i].uncertain || bits >> i & 1))
            return true;
        selective |= trial->languages[i].wanted;
    }
    return !selective;
}

/* NULL if all is well. */
static const char *fault_of(struct trial *trial)
{
    witness_vector witnesses = {0};
    size_t found[CLASSES] = {0};
    if (!partition(&regexes, &arena, trial->input_kind, trial->languages, trial->count, trial->each, &witnesses))
        return "it stopped";
    for (size_t i = 0; i < witnesses.count; i++) {
        const char *text = witnesses.items[i].text;
        if (!is_true(trial->input_kind, trial->languages, trial->count, witnesses.items[i]))
            return arena_format(&arena, "\"%s\" is false", text);
        for (size_t j = 0; j < i; j++)
            if (text_equal(text, witnesses.items[j].text))
                return arena_format(&arena, "\"%s\" comes twice", text);
        found[class_of(trial, text)]++;
    }
    struct buffer text = {0};
    buffer_add(&text, is_subject(trial->input_kind, "") ? "" : "/");
    survey(trial, &text, LENGTH_MAX);
    buffer_free(&text);
    for (uint32_t bits = 0; bits < CLASSES; bits++) {
        size_t max = is_sought(trial, bits) ? trial->each : 0;
        if (found[bits] > max || (found[bits] < max && found[bits] < trial->seen[bits]))
            return arena_format(&arena, "class %u has %zu witnesses", bits, found[bits]);
    }
    return NULL;
}

static void test_random(enum input_kind input_kind, const char *name)
{
    const char *fault = NULL;
    for (size_t round = 0; round < ROUNDS && !fault; round++) {
        struct trial trial = random_trial(input_kind);
        fault = fault_of(&trial);
        for (size_t i = 0; fault && i < trial.count; i++) {
            const struct language *language = &trial.languages[i];
            fprintf(stderr, "# type %u, dialect %u, anchoring %u, wanted %d: %s\n", language->type,
                    language->flavour.dialect, language->flavour.anchoring, language->wanted, language->text);
        }
    }
    tap_same(fault, NULL, name);
}

/* One wanted regex, and the three simplest strings that it matches. */
static const struct {
    enum input_kind input_kind;
    struct flavour flavour;
    const char *pattern, *answer;
} cases[] = {
    {INPUTS_PATHS, {0}, "/api/v[0-9]+/.*", "</api/v0/a></api/v0/b></api/v0/c>"},
    {INPUTS_PATHS, {0}, ".*", "</></a></b>"},
    {INPUTS_PATHS, {0}, "/(!|%41|long-name|a/)", "</long-name></a/></!>"},
    {INPUTS_PATHS, {0}, "/(\\.|%2[eE]){1,2}(/.*)?", ""},
    {INPUTS_PATHS, {0}, "/\\.{1,3}|/%2[ef]?", "</...></%2></%2f>"},
    {INPUTS_PATHS, {0}, "a.*|.*[ ?#\\x{e9}].*|", ""},
    {INPUTS_PATHS, {0}, "/+", "</><//><///>"},
    {INPUTS_MERGED_PATHS, {0}, "/+", "</>"},
    {INPUTS_PATHS, {DIALECT_RE2, ANCHORED_START}, "/a\\b", "</a></a/a></a/b>"},
    {INPUTS_PATHS, {DIALECT_RE2, ANCHORED_NEITHER}, "\\.php$", "</.php></a.php></b.php>"},
    {INPUTS_HEADER_VALUES, {0}, " ?a? ?", "<a><>"},
    {INPUTS_ANY, {0}, " ?", "<>< >"},
    {INPUTS_ANY, {0}, "\\t|\\n|\\x7f|\\x{d800}", ""},
    {INPUTS_HEADER_VALUES, {0}, "(?i)k", "<k><K><\u212a>"},
    {INPUTS_HEADER_VALUES, {0}, "[^ -~]", "<\u00e0><\u00e1><\u00e2>"},
    {INPUTS_PATHS, {DIALECT_ANY}, "/(", ""},
    {INPUTS_PATHS, {DIALECT_RE2}, "/(?!a)", ""},
    {INPUTS_PATHS, {DIALECT_PCRE}, "^*/", ""},
    {INPUTS_PATHS, {DIALECT_ANY}, "/(?!a)", "opaque</></a></b>"},
    {INPUTS_PATHS, {DIALECT_PCRE}, "/(a)\\1", "opaque</></a></b>"},
    {INPUTS_PATHS, {DIALECT_PCRE}, "/a{01}", "opaque</></a></b>"},
    {INPUTS_PATHS, {DIALECT_PCRE}, "/a*\\Q\\E+a", "opaque</></a></b>"},
    {INPUTS_PATHS, {DIALECT_PCRE}, "(?i)/\\p{Lu}", "opaque</></a></b>"},
    {INPUTS_ANY, {DIALECT_PCRE}, "(?i)\\w", "opaque<a><b><c>"},
    {INPUTS_ANY, {DIALECT_PCRE}, "\\v", "opaque<a><b><c>"},
    {INPUTS_PATHS, {DIALECT_PCRE}, "(?i)/\\w", "</a></b></c>"},
    {INPUTS_PATHS, {DIALECT_PCRE}, "^/api/v[0-9]+/.*$", "</api/v0/a></api/v0/b></api/v0/c>"},
    {INPUTS_PATHS, {DIALECT_PCRE}, "(?i)/shop(/|$)(.*)", "</shop></shop/a></shop/b>"},
};

static void test_cases(void)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct language language = {LANGUAGE_REGEX, cases[i].pattern, cases[i].flavour, .wanted = true};
        witness_vector witnesses = {0};
        struct buffer answer = {0};
        if (!partition(&regexes, &arena, cases[i].input_kind, &language, 1, PARTITION_EACH_MAX, &witnesses))
            buffer_add(&answer, "stopped");
        buffer_add(&answer, language.uncertain ? "opaque" : "");
        for (size_t j = 0; j < witnesses.count; j++)
            buffer_format(&answer, "<%s>", witnesses.items[j].text);
        tap_same(buffer_finish(&answer, &arena), cases[i].answer, arena_format(&arena, "case %zu", i + 1));
    }
}

static struct language *numbered(const char *before, const char *after, enum anchoring anchoring, size_t count)
{
    struct language *languages = ARENA_NEW(&arena, struct language, count);
    for (size_t i = 0; i < count; i++)
        languages[i] = (struct language){
            LANGUAGE_REGEX, arena_format(&arena, "%s%zu%s", before, i, after), {DIALECT_ANY, anchoring}};
    return languages;
}

static void test_many(enum input_kind input_kind, const char *before, const char *after, enum anchoring anchoring)
{
    enum { MANY = 10000, EACH = 2 };
    struct language *languages = numbered(before, after, anchoring, MANY);
    witness_vector witnesses = {0};
    bool good = partition(&regexes, &arena, input_kind, languages, MANY, EACH, &witnesses);
    for (size_t i = 0; good && i < witnesses.count; i++) {
        struct witness witness = witnesses.items[i];
        good = !witness.member_count || (witness.member_count == 1 && has(&languages[*witness.members], witness.text));
    }
    tap_ok(good && witnesses.count == (size_t)(MANY + 1) * EACH, "%d of %sN%s fit the limit", MANY, before, after);
}

static void test_limit(const char *before, const char *after, size_t count)
{
    struct language *languages = numbered(before, after, ANCHORED_BOTH, count);
    witness_vector witnesses = {0};
    bool good = !partition(&regexes, &arena, INPUTS_PATHS, languages, count, 1, &witnesses) && witnesses.count;
    for (size_t i = 0; good && i < witnesses.count; i++)
        good = is_true(INPUTS_PATHS, languages, count, witnesses.items[i]);
    tap_ok(good, "%zu of %sN%s stop with true witnesses", count, before, after);

    languages[0] = (struct language){LANGUAGE_EXACT, "/ab", .wanted = true};
    witnesses.count = 0;
    tap_ok(partition(&regexes, &arena, INPUTS_PATHS, languages, count, 1, &witnesses) && witnesses.count == 1,
           "and do not hold up one that is wanted");
}

int main(void)
{
    test_random(INPUTS_PATHS, "random languages of paths");
    test_random(INPUTS_MERGED_PATHS, "random languages of merged paths");
    test_random(INPUTS_HEADER_VALUES, "random languages of header values");
    test_random(INPUTS_ANY, "random languages of parameters");
    test_cases();
    test_many(INPUTS_PATHS, "^/pr-", "(/.*)?$", ANCHORED_BOTH);
    test_many(INPUTS_HEADER_VALUES, "^pr-", "(-.*)?$", ANCHORED_NEITHER);
    test_limit(".*word", "x.*", 30);
    test_limit("/(a|b)*a(a|b){20}", "", 2);
    regex_cache_free(&regexes);
    arena_free(&arena);
    return tap_done();
}
