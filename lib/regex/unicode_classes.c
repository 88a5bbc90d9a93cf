#include "regex/unicode_classes.h"

#include "base/text.h"

#include <stdlib.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* From 10.40, a bare name means a script with its extensions. */
#define SCRIPT_PREFIX (PCRE2_MAJOR > 10 || PCRE2_MINOR >= 40 ? "sc:" : "")

enum { SURROGATE_FIRST = 0xd800, SURROGATE_LAST = 0xdfff, LONG_S = 0x17f, KELVIN_SIGN = 0x212a };

/* The names of Unicode 15.1, except Cn. PCRE2 cannot validate them: it accepts abbreviations and other spellings. */
static const char categories[] =
    "Any, C, Cc, Cf, Co, Cs, L, Ll, Lm, Lo, Lt, Lu, M, Mc, Me, Mn, N, Nd, Nl, No, P, Pc, Pd, Pe, Pf, Pi, Po, Ps, S, "
    "Sc, Sk, Sm, So, Z, Zl, Zp, Zs";
static const char scripts[] =
    "Adlam, Ahom, Anatolian_Hieroglyphs, Arabic, Armenian, Avestan, Balinese, Bamum, Bassa_Vah, Batak, Bengali, "
    "Bhaiksuki, Bopomofo, Brahmi, Braille, Buginese, Buhid, Canadian_Aboriginal, Carian, Caucasian_Albanian, Chakma, "
    "Cham, Cherokee, Chorasmian, Common, Coptic, Cuneiform, Cypriot, Cypro_Minoan, Cyrillic, Deseret, Devanagari, "
    "Dives_Akuru, Dogra, Duployan, Egyptian_Hieroglyphs, Elbasan, Elymaic, Ethiopic, Georgian, Glagolitic, Gothic, "
    "Grantha, Greek, Gujarati, Gunjala_Gondi, Gurmukhi, Han, Hangul, Hanifi_Rohingya, Hanunoo, Hatran, Hebrew, "
    "Hiragana, Imperial_Aramaic, Inherited, Inscriptional_Pahlavi, Inscriptional_Parthian, Javanese, Kaithi, "
    "Kannada, Katakana, Kawi, Kayah_Li, Kharoshthi, Khitan_Small_Script, Khmer, Khojki, Khudawadi, Lao, Latin, "
    "Lepcha, Limbu, Linear_A, Linear_B, Lisu, Lycian, Lydian, Mahajani, Makasar, Malayalam, Mandaic, Manichaean, "
    "Marchen, Masaram_Gondi, Medefaidrin, Meetei_Mayek, Mende_Kikakui, Meroitic_Cursive, Meroitic_Hieroglyphs, Miao, "
    "Modi, Mongolian, Mro, Multani, Myanmar, Nabataean, Nag_Mundari, Nandinagari, New_Tai_Lue, Newa, Nko, Nushu, "
    "Nyiakeng_Puachue_Hmong, Ogham, Ol_Chiki, Old_Hungarian, Old_Italic, Old_North_Arabian, Old_Permic, Old_Persian, "
    "Old_Sogdian, Old_South_Arabian, Old_Turkic, Old_Uyghur, Oriya, Osage, Osmanya, Pahawh_Hmong, Palmyrene, "
    "Pau_Cin_Hau, Phags_Pa, Phoenician, Psalter_Pahlavi, Rejang, Runic, Samaritan, Saurashtra, Sharada, Shavian, "
    "Siddham, SignWriting, Sinhala, Sogdian, Sora_Sompeng, Soyombo, Sundanese, Syloti_Nagri, Syriac, Tagalog, "
    "Tagbanwa, Tai_Le, Tai_Tham, Tai_Viet, Takri, Tamil, Tangsa, Tangut, Telugu, Thaana, Thai, Tibetan, Tifinagh, "
    "Tirhuta, Toto, Ugaritic, Vai, Vithkuqi, Wancho, Warang_Citi, Yezidi, Yi, Zanabazar_Square";

static void append_range(struct buffer *text, uint32_t first, uint32_t last)
{
    char *end = buffer_reserve(text, (size_t)4 * (last - first + 1));
    for (uint32_t character = first; character <= last; character++)
        end += utf8_store(character, end);
    text->length = (size_t)(end - text->data);
}

/* Adds the characters of the text that match the class [inside]. A script too new for PCRE2 has none. */
static void collect(struct unicode *unicode, struct buffer *text, const char *inside, uint32_t options,
                    character_set *set)
{
    const char *pattern = arena_format(&unicode->arena, "[^%s]*+([%s]++)", inside, inside);
    const char *subject = buffer_text(text);
    int error = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, PCRE2_UTF | PCRE2_ANCHORED | options,
                                     &error, &offset, NULL);
    if (!code && error == PCRE2_ERROR_UNKNOWN_UNICODE_PROPERTY)
        return;
    pcre2_match_data *data = pcre2_match_data_create(2, NULL);
    if (!code || !data)
        memory_exhausted();
    const PCRE2_SIZE *found = pcre2_get_ovector_pointer(data);
    offset = 0;
    while (pcre2_match(code, (PCRE2_SPTR)subject, text->length, offset, PCRE2_NO_UTF_CHECK, data, NULL) > 0) {
        for (offset = found[2]; offset < found[3];) {
            uint32_t character = 0;
            offset += utf8_decode(subject + offset, text->length - offset, &character);
            characters_add(set, character, character);
        }
    }
    pcre2_match_data_free(data);
    pcre2_code_free(code);
}

static void collect_from_all(struct unicode *unicode, const char *inside, character_set *set)
{
    if (!unicode->all_text.length) {
        append_range(&unicode->all_text, 0, SURROGATE_FIRST - 1);
        append_range(&unicode->all_text, SURROGATE_LAST + 1, CHARACTER_LAST);
    }
    collect(unicode, &unicode->all_text, inside, 0, set);
}

static const character_set *keep(struct unicode *unicode, character_set set)
{
    characters_normalise(&set);
    VECTOR_FINISH(&set, &unicode->arena);
    return arena_duplicate(&unicode->arena, &set, sizeof set);
}

struct known_class {
    const character_set *exact, *folded;
};

static const character_set *read_class(struct unicode *unicode, const char *name)
{
    character_set set = {0};
    /* RE2's C leaves out what is unassigned. */
    const char *inside = text_equal(name, "C") ? "\\p{Cc}\\p{Cf}\\p{Co}"
                                               : arena_format(&unicode->arena, "\\p{%s%s}",
                                                              list_has(scripts, name) ? SCRIPT_PREFIX : "", name);
    collect_from_all(unicode, inside, &set);
    if (list_has("Any, C, Cs", name))
        characters_add(&set, SURROGATE_FIRST, SURROGATE_LAST);
    return keep(unicode, set);
}

const character_set *unicode_class(struct unicode *unicode, const char *name, size_t length, bool folded)
{
    struct known_class *known = map_get_bytes(&unicode->classes, name, length);
    if (!known) {
        const char *key = arena_text(&unicode->arena, name, length);
        if (!list_has(categories, key) && !list_has(scripts, key))
            return NULL;
        *map_slot(&unicode->classes, key) = known = ARENA_NEW(&unicode->arena, struct known_class, 1);
        known->exact = read_class(unicode, key);
    }
    if (folded && !known->folded) {
        character_set set = {0};
        characters_add_all(&set, known->exact);
        unicode_fold(unicode, &set);
        known->folded = keep(unicode, set);
    }
    return folded ? known->folded : known->exact;
}

struct known_cases {
    uint32_t character;
    const character_set *all;
};

static const character_set *cases_of(struct unicode *unicode, uint32_t character)
{
    struct known_cases *known = map_get_bytes(&unicode->cases, &character, sizeof character);
    if (!known) {
        character_set set = {0};
        collect(unicode, &unicode->cased_text, arena_format(&unicode->arena, "\\x{%x}", (unsigned)character),
                PCRE2_CASELESS, &set);
        known = ARENA_NEW(&unicode->arena, struct known_cases, 1);
        *known = (struct known_cases){character, keep(unicode, set)};
        *map_slot_bytes(&unicode->cases, &known->character, sizeof character) = known;
    }
    return known->all;
}

/* Nearly every pattern is ASCII, and needs no search through all of Unicode. */
static void fold_ascii(character_set *set, struct character_range range)
{
    for (uint32_t character = range.first; character <= range.last; character++) {
        char lower = ascii_lower((char)character);
        uint32_t other = character ^ ('a' - 'A'), third = lower == 'k' ? KELVIN_SIGN : lower == 's' ? LONG_S : 0;
        if (ascii_letter(lower))
            characters_add(set, other, other);
        if (third)
            characters_add(set, third, third);
    }
}

static void fold_beyond_ascii(struct unicode *unicode, character_set *set, struct character_range range)
{
    character_set *cased = &unicode->cased;
    if (!cased->count) {
        /* Beside letters, the iota subscript, Roman numerals and circled letters have cases. */
        collect_from_all(unicode, "\\p{L&}\\x{345}\\x{2160}-\\x{217f}\\x{24b6}-\\x{24e9}", cased);
        for (size_t i = 0; i < cased->count; i++)
            append_range(&unicode->cased_text, cased->items[i].first, cased->items[i].last);
    }
    for (size_t i = characters_seek(cased, range.first); i < cased->count && cased->items[i].first <= range.last; i++) {
        uint32_t character = cased->items[i].first > range.first ? cased->items[i].first : range.first;
        for (; character <= cased->items[i].last && character <= range.last; character++) {
            const character_set *cases = cases_of(unicode, character);
            for (size_t j = 0; j < cases->count; j++)
                if (cases->items[j].first < range.first || cases->items[j].last > range.last)
                    characters_add(set, cases->items[j].first, cases->items[j].last);
        }
    }
}

void unicode_fold(struct unicode *unicode, character_set *set)
{
    character_set others = {0};
    characters_normalise(set);
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i].last <= CHARACTER_ASCII_LAST)
            fold_ascii(&others, set->items[i]);
        else
            fold_beyond_ascii(unicode, &others, set->items[i]);
    }
    characters_add_all(set, &others);
    characters_normalise(set);
    free(others.items);
}

void unicode_free(struct unicode *unicode)
{
    map_free(&unicode->classes);
    map_free(&unicode->cases);
    free(unicode->cased.items);
    buffer_free(&unicode->all_text);
    buffer_free(&unicode->cased_text);
    arena_free(&unicode->arena);
}
