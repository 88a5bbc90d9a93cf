/*
 * Sets libyaml's parser up for one document after another. Making a parser, and its check of each character, which
 * `filter` has done already, are a fifth of what libyaml costs. Its interface cannot spare either, so this file, and no
 * other, sets the parser's fields itself. It does so only for the releases of libyaml that it was held against.
 */
#ifndef GWHOST_YAML_PARSER_H
#define GWHOST_YAML_PARSER_H

#include "yaml/encoding.h"

#include <yaml.h>

/* Zeroed, it is ready. */
struct parser {
    yaml_parser_t yaml;
    yaml_char_t *own_buffer; /* libyaml's, while `text` stands in for it */
    struct buffer text;
};

/* `plainly` uses nothing but libyaml's interface. The feed must last until parser_stop. */
void parser_start(struct parser *parser, struct encoding_filter *filter, bool plainly);

/* Call after each document, however far it was parsed. */
void parser_stop(struct parser *parser);

void parser_free(struct parser *parser);

#endif
