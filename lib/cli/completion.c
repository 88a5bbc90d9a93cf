#include "cli/completion.h"

const struct shell shells[] = {
    {"bash", completion_write_bash}, {"zsh", completion_write_zsh}, {"fish", completion_write_fish}, {0}};

const struct option *completion_next(const struct session *session, size_t *index)
{
    size_t skip = (*index)++;
    for (size_t i = 0; i < session->group_count; i++)
        for (const struct option *option = session->groups[i].options; option->name; option++)
            if (!skip--)
                return option;
    return NULL;
}

void completion_write_choices(FILE *stream, const struct option *option, const char *separator)
{
    for (size_t i = 0; option_choice(option, i); i++)
        fprintf(stream, "%s%s", i ? separator : "", option_choice(option, i));
}

void completion_write_words(FILE *stream, const char *const *words, const char *separator)
{
    completion_write_choices(stream, &(struct option){CHOICES(words)}, separator);
}

bool option_takes_list(const struct option *option)
{
    return option->argument && strchr(option->argument, ',');
}

bool option_takes_pair(const struct option *option)
{
    return option->argument && strchr(option->argument, '=');
}
