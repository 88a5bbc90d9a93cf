/* Variables in a text that is not final yet: ${NAME}, $NAME in capitals, $(NAME) and {{ template text }}. */
#ifndef GWHOST_BASE_VARIABLE_SYNTAX_H
#define GWHOST_BASE_VARIABLE_SYNTAX_H

#include "base/arena.h"

#include <stdbool.h>

/* No name is near this long, and the bound keeps a text of unclosed variables from taking quadratic time. */
enum { VARIABLE_MAX = 256 };

/* The length of the {{ }} that starts here, or 0. `action` gets its text without the braces, dashes and spaces. */
size_t template_action(const char *text, char action[VARIABLE_MAX]);

/* The length of the variable that starts here, or 0. */
size_t variable_length(const char *text);

/* The first variable of a text, or NULL. The text may be NULL. */
const char *variable_find(const char *text);

/* The name of the variable that starts here; template text is its own name. */
const char *variable_name(struct arena *arena, const char *text);

/* The length of the name that starts here: a letter or an underscore, then digits too. */
size_t variable_name_length(const char *text);

/* Whether some values would make the texts equal. A variable equals itself, and may be empty. */
bool variables_may_equal(const char *a, const char *b);

/* The same for hostnames of Gateway API that would then intersect. */
bool variables_may_intersect(const char *a, const char *b);

#endif
