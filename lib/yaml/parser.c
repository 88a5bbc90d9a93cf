#include "yaml/parser.h"

/* The scanner looks a few characters past the end. */
enum { END_PADDING = 16 };

static bool release_is_known(void)
{
    int major = 0, minor = 0, patch = 0;
    yaml_get_version(&major, &minor, &patch);
    return major == 0 && minor == 2 && patch == 5;
}

/* False if the feed stops early, which only libyaml's own reader reports in the right order. */
static bool mend_whole(struct buffer *text, struct encoding_filter filter)
{
    size_t room = filter.document->length + 2 * (size_t)END_PADDING;
    text->length = 0;
    for (size_t length = 1; length; text->length += length)
        if (!encoding_filter_read(&filter, (unsigned char *)buffer_reserve(text, room), room, &length))
            return false;
    memset(buffer_reserve(text, END_PADDING), 0, END_PADDING);
    return true;
}

void parser_start(struct parser *parser, struct encoding_filter *filter, bool plainly)
{
    yaml_parser_t *yaml = &parser->yaml;
    if (!yaml->states.start && !yaml_parser_initialize(yaml))
        memory_exhausted();
    yaml_parser_set_input(yaml, encoding_filter_read, filter);
    yaml_parser_set_encoding(yaml, YAML_UTF8_ENCODING);
    if (plainly || filter->document->rest || filter->document->length > DOCUMENT_LARGE || !release_is_known() ||
        !mend_whole(&parser->text, *filter))
        return;
    /* As yaml_parser_update_buffer leaves it once it has read to the end. `unread` may be too high. */
    parser->own_buffer = yaml->buffer.start;
    yaml->buffer.start = yaml->buffer.pointer = (yaml_char_t *)parser->text.data;
    yaml->buffer.last = yaml->buffer.start + parser->text.length + 1;
    yaml->unread = parser->text.length + 1;
    yaml->eof = 1;
}

void parser_stop(struct parser *parser)
{
    yaml_parser_t *yaml = &parser->yaml, used = *yaml;
    bool reusable = parser->own_buffer && used.stream_end_produced && !used.error;
    if (parser->own_buffer)
        yaml->buffer.start = parser->own_buffer;
    parser->own_buffer = NULL;
    if (!reusable) {
        yaml_parser_delete(yaml);
        return;
    }
    /* As yaml_parser_initialize leaves it. At the end of a stream, its stacks own nothing. */
    *yaml = (yaml_parser_t){
        .buffer = {yaml->buffer.start, used.buffer.end, yaml->buffer.start, yaml->buffer.start},
        .raw_buffer = used.raw_buffer,
        .tokens = {used.tokens.start, used.tokens.end, used.tokens.start, used.tokens.start},
        .indents = {used.indents.start, used.indents.end, used.indents.start},
        .simple_keys = {used.simple_keys.start, used.simple_keys.end, used.simple_keys.start},
        .states = {used.states.start, used.states.end, used.states.start},
        .marks = {used.marks.start, used.marks.end, used.marks.start},
        .tag_directives = used.tag_directives,
    };
}

void parser_free(struct parser *parser)
{
    yaml_parser_delete(&parser->yaml);
    buffer_free(&parser->text);
}
