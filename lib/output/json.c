#include "output/json.h"

#include "base/text.h"

static void close_list(struct json_writer *json)
{
    fputs(json->records ? "\n  ]" : "]", json->writer->stream);
}

void json_list(struct json_writer *json, const char *key)
{
    if (json->lists)
        close_list(json);
    fprintf(json->writer->stream, "%s\n  \"%s\": [", json->lists++ ? "," : "{", key);
    json->records = 0;
}

static int collect(const char *text, size_t length, void *buffer)
{
    buffer_append(buffer, text, length);
    return 0;
}

void json_write(struct json_writer *json, json_t *value)
{
    json->text.length = 0;
    /* Escaping all but ASCII keeps the controls of Unicode away from terminals too. */
    if (!value || json_dump_callback(value, collect, &json->text, JSON_ENSURE_ASCII | JSON_ENCODE_ANY) != 0)
        memory_exhausted();
    fwrite(json->text.data, 1, json->text.length, json->writer->stream);
    json_decref(value);
}

void json_record(struct json_writer *json, json_t *record)
{
    fputs(json->records++ ? ",\n    " : "\n    ", json->writer->stream);
    json_write(json, record);
}

void json_cluster_record(struct json_writer *json, json_t *record, const char *cluster)
{
    if (json->clusters)
        json_set(record, "cluster", json_text(cluster));
    json_record(json, record);
}

void json_finish_with(struct json_writer *json, const char *key, json_t *value)
{
    close_list(json);
    if (key) {
        fprintf(json->writer->stream, ",\n  \"%s\": ", key);
        json_write(json, value);
    }
    fputs("\n}\n", json->writer->stream);
    buffer_free(&json->text);
}

void json_finish(struct json_writer *json)
{
    json_finish_with(json, NULL, NULL);
}

json_t *json_bytes(const char *bytes, size_t length)
{
    json_t *value = json_stringn(bytes, length);
    if (value)
        return value;
    struct buffer valid = {0};
    for (size_t i = 0; i < length;) {
        uint32_t character = 0;
        size_t size = utf8_decode(bytes + i, length - i, &character);
        buffer_append(&valid, size ? bytes + i : UTF8_REPLACEMENT, size ? size : strlen(UTF8_REPLACEMENT));
        i += size ? size : 1;
    }
    value = json_stringn(buffer_text(&valid), valid.length);
    buffer_free(&valid);
    return value;
}

json_t *json_text(const char *text)
{
    return text ? json_bytes(text, strlen(text)) : json_null();
}

void json_set(json_t *record, const char *key, json_t *value)
{
    if (json_object_set_new_nocheck(record, key, value) != 0)
        memory_exhausted();
}

json_t *json_nonzero(uint32_t number)
{
    return number ? json_integer(number) : json_null();
}

json_t *json_texts(const char *const *texts, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_text(texts[i]));
    return list;
}

json_t *json_source(struct position position)
{
    position = position_resolve(position);
    json_t *source = json_pack("{so sI sI}", "file", json_text(position.origin->file), "line",
                               (json_int_t)position.mark.line, "column", (json_int_t)position.mark.column);
    if (position.origin->helm_template)
        json_set(source, "template", json_text(position.origin->helm_template));
    return source;
}
