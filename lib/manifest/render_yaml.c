#include "manifest/render_yaml.h"

#include "base/base64.h"
#include "base/text.h"
#include "yaml/emit.h"
#include "yaml/node_edit.h"

#define PEM_START "-----BEGIN "
#define PEM_CERTIFICATE PEM_START "CERTIFICATE-----"

/* People put the key and its certificate in one file, and that file under both names. */
static bool only_certificates(struct arena *arena, const struct node *value, bool encoded)
{
    size_t length = value->count;
    const char *text = encoded ? base64_decode(arena, value->text, &length) : value->text;
    if (!text || strlen(text) != length || !text_starts(text + strspn(text, " \n"), PEM_CERTIFICATE))
        return false;
    for (const char *next = text; (next = strstr(next, PEM_START)); next++)
        if (!text_starts(next, PEM_CERTIFICATE))
            return false;
    return !strstr(text, "PRIVATE KEY");
}

static struct node take_text(struct arena *arena, const struct node *mapping, const struct node *from, const char *key)
{
    return node_get_text(from, key) ? node_copy_field(arena, mapping, from, key) : *mapping;
}

static struct node public_part(struct arena *arena, const struct node *secret)
{
    struct node empty = node_empty(NODE_MAPPING, secret->mark), shown = take_text(arena, &empty, secret, "apiVersion");
    struct node metadata = take_text(arena, &empty, node_get(secret, "metadata"), "name");
    shown = take_text(arena, &shown, secret, "kind");
    shown = node_set(arena, &shown, "metadata", take_text(arena, &metadata, node_get(secret, "metadata"), "namespace"));
    shown = take_text(arena, &shown, secret, "type");
    for (int encoded = 0; encoded < 2; encoded++) {
        const char *field = encoded ? "data" : "stringData";
        const struct node *data = node_get(secret, field);
        if (node_get_text(data, "tls.crt") && only_certificates(arena, node_get(data, "tls.crt"), encoded))
            shown = node_set(arena, &shown, field, node_copy_field(arena, &empty, data, "tls.crt"));
    }
    return shown;
}

const char *render_object(struct arena *arena, enum kind kind, const struct node *root)
{
    struct node shown = kind == KIND_SECRET ? public_part(arena, root) : *root;
    return emit_text(arena, &shown);
}
