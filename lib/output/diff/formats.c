#include "output/diff/formats.h"

void cluster_describe(const char *cluster, struct buffer *text, text_quoter *quote)
{
    if (!cluster)
        return;
    buffer_add(text, " (in ");
    quote(text, cluster);
    buffer_add(text, ")");
}

bool advice_is_new(struct map *given, const struct change *change, struct arena *arena)
{
    void **slot = change->advice ? map_slot(given, arena_format(arena, "%s\n%s\n%s", change->cause->text,
                                                                change->advice, change->lines ? change->lines : ""))
                                 : NULL;
    if (!slot || *slot)
        return false;
    *slot = given;
    return true;
}

void plan_change_describe(const struct plan_change *change, struct buffer *text, text_quoter *quote)
{
    const char *old = change->values[SIDE_OLD], *new = change->values[SIDE_NEW];
    bool record = change->kind == CHANGE_RECORD;
    buffer_format(text, record ? "the %s record of " : "the certificate in %.0s", change->what);
    quote(text, change->name);
    if (!old || !new) {
        buffer_add(text, new ? record ? " is added: " : " is needed for " : " is no longer needed: it had ");
        quote(text, new ? new : old);
    } else if (record) {
        buffer_add(text, " changes from ");
        quote(text, old);
        buffer_add(text, " to ");
        quote(text, new);
    } else {
        buffer_add(text, *new ? " now needs " : "");
        if (*new)
            quote(text, new);
        buffer_add(text, !*old ? "" : *new ? ", and no longer " : " no longer needs ");
        if (*old)
            quote(text, old);
    }
    cluster_describe(change->cluster, text, quote);
}

const char *plan_change_message(const struct plan_change *change, struct arena *arena)
{
    struct buffer text = {0};
    plan_change_describe(change, &text, buffer_add);
    return buffer_finish(&text, arena);
}

const struct diff_format diff_formats[] = {
    {"table", diff_write_table},   {"tsv", diff_write_tsv},
    {"json", diff_write_json},     {"markdown", diff_write_markdown},
    {"github", diff_write_github}, {"queries", diff_write_queries},
    {"accept", diff_write_accept}, {0},
};
