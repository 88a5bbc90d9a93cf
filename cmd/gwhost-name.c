/* gwhost-name: whether a name is valid, by whose rules, and why not. */
#include "base/line_reader.h"
#include "base/text.h"
#include "cli/session.h"
#include "name/unicode_convert.h"
#include "name/validation_messages.h"
#include "output/name/formats.h"

#include <string.h>

struct settings {
    int format, profile;
    bool strict, to_ascii, to_unicode;
    bool writing; /* `names` is started */
    struct name_writer names;
};

#define FIELD(name) offsetof(struct settings, name)

static const struct option options[] = {
    {"output", 'o', OPTION_CHOICE, FIELD(format), "FORMAT", .help = "the output format", CHOICES(row_formats)},
    {"profile", 0, OPTION_CHOICE, FIELD(profile), "NAME", .help = "the rules to check against", CHOICES(profile_names)},
    {"strict", 0, OPTION_FLAG, FIELD(strict), .help = "exit 1 for a risky name too"},
    {"to-ascii", 0, OPTION_FLAG, FIELD(to_ascii), .help = "convert to the ASCII (xn--) form instead of checking"},
    {"to-unicode", 0, OPTION_FLAG, FIELD(to_unicode), .help = "convert to the Unicode form instead of checking"},
    {0},
};

static const struct tool tool = {
    .name = "gwhost-name",
    .usage = "[OPTION]... [NAME]...",
    .summary = "Check whether names are ok, risky or invalid, and show why. Without operands, it reads one name per "
               "line from standard input.",
    .exit_status = "0 if no name is invalid; 1 if one is",
    .examples = "gwhost-name --profile all _dmarc.example.com '*.example.com' 0xcafe\n"
                "gwhost-intersect -o name deploy/ | gwhost-name --strict\n"
                "gwhost-name --to-ascii bücher.example",
};

static bool convert(struct session *session, const struct settings *settings, const char *text, size_t length)
{
    struct buffer converted = {0};
    uint32_t faults = name_convert(text, length, settings->to_unicode, &converted);
    if (faults) {
        struct arena scratch = {0};
        session_print(session, LEVEL_ERROR, "cannot convert \"%.300s\": %s", text,
                      name_reasons_describe(&scratch, faults));
        arena_free(&scratch);
    } else if (!session->quiet) {
        writer_format(&session->out, "%s\n", buffer_text(&converted));
    }
    buffer_free(&converted);
    return !faults;
}

/* Called only when there is something to write, so that an error leaves the output empty. */
static void start_writing(struct session *session, struct settings *settings)
{
    if (settings->writing || settings->to_ascii || settings->to_unicode || session->quiet)
        return;
    size_t format = session_format(session, settings->format);
    settings->writing = true;
    name_writer_start(&settings->names, &session->out, format == FORMAT_JSON, settings->profile == PROFILE_COUNT);
}

static bool take(struct session *session, struct settings *settings, const char *text, size_t length)
{
    if (settings->to_ascii || settings->to_unicode)
        return convert(session, settings, text, length);
    struct name_report reports[PROFILE_COUNT];
    bool all = settings->profile == PROFILE_COUNT, passed = true;
    for (int i = 0; i < (all ? PROFILE_COUNT : 1); i++) {
        name_validate_with_risks(text, length, (enum name_profile)(all ? i : settings->profile), &reports[i]);
        passed &= !reports[i].faults && !(settings->strict && reports[i].risks);
    }
    start_writing(session, settings);
    if (settings->writing)
        name_writer_add(&settings->names, text, length, reports);
    return passed;
}

static int take_lines(struct session *session, struct settings *settings)
{
    struct line_reader reader = {0};
    struct line line;
    struct buffer word = {0};
    int status = EXIT_YES;
    bool any = false;
    stream_open(&reader.stream, "-");
    while (!ferror(stdout) && line_next(&reader, &line)) {
        if (!line.cut)
            bytes_trim(&line.text, &line.length);
        word.length = 0;
        buffer_append(&word, line.text, line.length);
        bool named = line.length && line.text[0] != '#';
        any |= named;
        if (named && !take(session, settings, buffer_text(&word), word.length))
            status = EXIT_NO;
        else if (!named && (settings->to_ascii || settings->to_unicode) && !session->quiet)
            writer_format(&session->out, "%s\n", buffer_text(&word));
        if (line_reader_drained(&reader)) { /* a program that waits for the answer must get it before we block */
            if (settings->writing)
                name_writer_flush(&settings->names);
            fflush(stdout);
        }
    }
    if (reader.stream.error)
        status = session_fail(session, "cannot read standard input: %s", strerror(reader.stream.error));
    else if (!any && settings->strict)
        status = session_fail(session, "standard input has no names, which --strict does not allow; check the "
                                       "command that makes it");
    buffer_free(&word);
    line_reader_close(&reader);
    return status;
}

static int run(struct session *session, struct settings *settings)
{
    bool converting = settings->to_ascii || settings->to_unicode;
    if (converting && (settings->to_ascii == settings->to_unicode || settings->format != FORMAT_DEFAULT))
        return session_fail(session, "--to-ascii and --to-unicode only convert names; give one of them, without -o");
    if (!session->operands.count && session_stdin_is_terminal(session))
        return EXIT_TROUBLE;
    int status = session->operands.count ? EXIT_YES : take_lines(session, settings);
    for (size_t i = 0; i < session->operands.count; i++)
        if (!take(session, settings, session->operands.items[i], strlen(session->operands.items[i])))
            status = EXIT_NO;
    if (status != EXIT_TROUBLE)
        start_writing(session, settings);
    if (settings->writing)
        name_writer_finish(&settings->names);
    return status;
}

int main(int count, char **arguments)
{
    (void)count;
    struct settings settings = {.format = FORMAT_DEFAULT};
    struct session session = {.tool = &tool};
    session_options(&session, options, &settings);
    return session_finish(&session, session_start(&session, arguments) ? run(&session, &settings) : session.status);
}
