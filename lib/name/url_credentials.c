#include "name/url_credentials.h"

#include "base/buffer.h"
#include "base/text.h"

#define HIDDEN "HIDDEN"
#define QUOTED_APOSTROPHE "'\\''" /* as shell_quote writes it */

/* Up to a space or a quote. */
static size_t word_length(const char *text)
{
    size_t length = 0;
    while (length += strcspn(text + length, " \t\n\"'"), text_starts(text + length, QUOTED_APOSTROPHE))
        length += strlen(QUOTED_APOSTROPHE);
    return length;
}

static size_t span_without(const char *text, size_t length, const char *stops)
{
    size_t span = 0;
    while (span < length && !ascii_among(text[span], stops))
        span++;
    return span;
}

/*
 * The length of what is before the "@", or 0. People leave slashes in a password unescaped, so a colon that starts no
 * port extends the search to the path. Without a scheme, only USER:PASSWORD counts.
 */
static size_t userinfo_length(const char *text, size_t length, bool has_scheme)
{
    size_t authority = span_without(text, length, "/?#"), colon = span_without(text, authority, ":@[");
    bool has_colon = colon < authority && text[colon] == ':';
    bool has_password = has_colon && colon + 1 + strspn(text + colon + 1, "0123456789") < authority;
    size_t end = has_password && !memchr(text, '@', authority) ? length : authority;
    while (end && (text[end - 1] != '@' || text_starts(text + end, "sha256:")))
        end--;
    return end && (has_scheme || has_colon) && !bytes_start(text, end, "git@") ? end - 1 : 0;
}

static void add_query(struct buffer *shown, const char *text, size_t length)
{
    static const char *const public[] = {"ref=", "version=", "timeout=", "submodules="};
    for (size_t size = 0; length; text += size, length -= size) {
        size = 1 + span_without(text + 1, length - 1, "&");
        size_t name = span_without(text, size, "="), kept = name < size ? name + 1 : 1;
        for (size_t i = 0; i < COUNT_OF(public); i++)
            kept = bytes_start(text + 1, size - 1, public[i]) ? size : kept;
        buffer_append(shown, text, kept);
        buffer_add(shown, kept < size ? HIDDEN : "");
    }
}

static void add_word(struct buffer *shown, const char *word, size_t length, bool queries)
{
    for (size_t size = 0; length; word += size, length -= size) { /* a flow list may have several URLs in one word */
        const char *scheme = bytes_find(word, length, "://");
        size_t start = scheme ? (size_t)(scheme - word) + strlen("://") : 0;
        size_t userinfo = userinfo_length(word + start, length - start, scheme != NULL);
        buffer_append(shown, word, start);
        buffer_add(shown, userinfo ? HIDDEN : "");
        start += userinfo;
        const char *next = bytes_find(word + start, length - start, "://");
        size = next ? (size_t)(next - word) : length;
        size_t query = queries ? start + span_without(word + start, size - start, "?") : size;
        buffer_append(shown, word + start, query - start);
        if (query < size && (scheme || memchr(word + query, '=', length - query)))
            add_query(shown, word + query, (size = length) - query);
        else
            buffer_append(shown, word + query, size - query);
    }
}

const char *urls_hide_credentials(struct arena *arena, const char *text, bool queries)
{
    if (!text || !strpbrk(text, queries ? "@?" : "@"))
        return text;
    struct buffer shown = {0};
    while (*text) {
        size_t length = word_length(text);
        add_word(&shown, text, length, queries);
        text += length;
        if (*text)
            buffer_add_byte(&shown, *text++);
    }
    return buffer_finish(&shown, arena);
}

const char *url_without_credentials(struct arena *arena, const char *url)
{
    const char *scheme_end = strstr(url, "://"), *host = scheme_end ? scheme_end + strlen("://") : url, *rest = host;
    for (const char *at = host; (at = strchr(at, '@')); at++)
        rest = text_starts(at, "@sha256:") ? rest : at + 1;
    if (text_starts(url, "ssh://") && !memchr(host, ':', (size_t)(rest - host)))
        rest = host;
    return arena_format(arena, "%.*s%.*s", (int)(host - url), url, (int)strcspn(rest, "?#"), rest);
}

/* In other messages, a URL with a query is a request. */
struct diagnostic diagnostic_hide_credentials(struct arena *arena, struct diagnostic diagnostic)
{
    bool queries =
        diagnostic.unknown || diagnostic.rule == RULE_NOT_RENDERED || diagnostic.rule == RULE_KUSTOMIZATION_INVALID;
    if (diagnostic.reason_length) {
        const char *reason = diagnostic.message + strlen(diagnostic.message) - diagnostic.reason_length;
        diagnostic.reason_length = (uint32_t)strlen(urls_hide_credentials(arena, reason, queries));
    }
    diagnostic.message = urls_hide_credentials(arena, diagnostic.message, queries);
    diagnostic.fix = urls_hide_credentials(arena, diagnostic.fix, queries);
    diagnostic.related_message = urls_hide_credentials(arena, diagnostic.related_message, queries);
    return diagnostic;
}
