#include "base/text_stream.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK = 64 << 10, SIGNATURE = 4 };

const char *stream_name(const char *path)
{
    return text_equal(path, "-") ? "<stdin>" : path;
}

bool stream_open(struct stream *stream, const char *path)
{
    *stream = (struct stream){.descriptor = text_equal(path, "-") ? dup(STDIN_FILENO) : open(path, O_RDONLY)};
    if (stream->descriptor < 0) {
        stream->error = errno;
        stream->ended = true;
    }
    return !stream->error;
}

uint64_t stream_size(const struct stream *stream)
{
    struct stat status;
    if (stream->recording)
        return stream->recording->bytes.length;
    return fstat(stream->descriptor, &status) == 0 && S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
}

size_t stream_peek(const struct stream *stream, char *bytes, size_t size)
{
    if (!stream->recording) {
        ssize_t count = pread(stream->descriptor, bytes, size, 0);
        return count < 0 ? 0 : (size_t)count;
    }
    size = size < stream->recording->bytes.length ? size : stream->recording->bytes.length;
    if (size)
        memcpy(bytes, stream->recording->bytes.data, size);
    return size;
}

static void replay_block(struct stream *stream, struct buffer *into)
{
    const struct buffer *bytes = &stream->recording->bytes;
    size_t left = bytes->length - (size_t)stream->bytes_read, count = left < BLOCK ? left : BLOCK;
    if (count)
        buffer_append(into, bytes->data + stream->bytes_read, count);
    stream->bytes_read += count;
    stream->ended = !count;
    stream->error = count ? 0 : stream->recording->error;
}

static void read_block(struct stream *stream, struct buffer *into)
{
    if (stream->recording) {
        replay_block(stream, into);
        return;
    }
    ssize_t count = read(stream->descriptor, buffer_reserve(into, BLOCK), BLOCK);
    if (count > 0) {
        into->length += (size_t)count;
        stream->bytes_read += (uint64_t)count;
    } else if (count < 0 && errno == EAGAIN) { /* a parent process left the pipe non-blocking */
        poll(&(struct pollfd){.fd = stream->descriptor, .events = POLLIN}, 1, -1);
    } else if (count == 0 || errno != EINTR) {
        stream->error = count ? errno : 0;
        stream->ended = true;
    }
}

const struct recording *stream_record(const char *path, uint64_t max, struct arena *arena)
{
    struct recording *recording = ARENA_NEW(arena, struct recording, 1);
    struct stream stream;
    for (stream_open(&stream, path); !stream.ended && stream.bytes_read <= max;)
        read_block(&stream, &recording->bytes);
    recording->error = stream.error;
    arena_adopt(arena, recording->bytes.data);
    stream_close(&stream);
    return recording;
}

void stream_replay(struct stream *stream, const struct recording *recording)
{
    *stream = (struct stream){-1, .recording = recording};
}

/* By the byte order mark, or by the zero bytes around ASCII (YAML 1.2, section 5.2). */
static void detect_encoding(struct stream *stream)
{
    const unsigned char *b = (const unsigned char *)stream->undecoded.data;
    stream->unit = 1;
    if (stream->undecoded.length < 2)
        return;
    bool four = stream->undecoded.length >= SIGNATURE;
    bool little_mark = b[0] == 0xff && b[1] == 0xfe;
    bool big_32 = four && !b[0] && !b[1] && b[3];
    bool big_16 = (b[0] == 0xfe && b[1] == 0xff) || (four && !b[0] && b[1] && !b[2]);
    if (big_32 || (four && (little_mark || (b[0] && !b[1])) && !b[2] && !b[3]))
        stream->unit = 4;
    else if (big_16 || little_mark || (four && b[0] && !b[1] && !b[3]))
        stream->unit = 2;
    stream->big_endian = big_32 || big_16;
}

static uint32_t unit_at(const struct stream *stream, size_t offset)
{
    const unsigned char *bytes = (const unsigned char *)stream->undecoded.data + offset;
    uint32_t value = 0;
    for (size_t i = 0; i < stream->unit; i++)
        value = value << 8 | bytes[stream->big_endian ? i : stream->unit - 1 - i];
    return value;
}

/* Not iconv: a static program has none of its converters. */
static void decode_wide(struct stream *stream, struct buffer *text)
{
    struct buffer *raw = &stream->undecoded;
    size_t offset = 0;
    for (; offset + stream->unit <= raw->length; offset += stream->unit) {
        uint32_t character = unit_at(stream, offset);
        if (stream->unit == 2 && character >> 10 == 0xd800 >> 10) {
            if (offset + 4 > raw->length)
                break;
            uint32_t low = unit_at(stream, offset + 2);
            if (low >> 10 == 0xdc00 >> 10) {
                character = 0x10000 + ((character & 0x3ff) << 10 | (low & 0x3ff));
                offset += 2;
            }
        }
        if (character > 0x10ffff || character >> 11 == 0xd800 >> 11)
            character = 0xfffd;
        text->length += utf8_store(character, buffer_reserve(text, 4));
    }
    raw->length -= offset;
    memmove(raw->data, raw->data + offset, raw->length);
    if (stream->ended && raw->length && !(raw->length == 1 && raw->data[0] == '\n'))
        buffer_add(text, UTF8_REPLACEMENT);
}

static void unify_line_ends(struct stream *stream, struct buffer *text, size_t start)
{
    if (start == text->length || (!stream->after_return && !memchr(text->data + start, '\r', text->length - start)))
        return;
    size_t kept = start;
    for (size_t i = start; i < text->length; i++) {
        char byte = text->data[i];
        if (byte == '\r')
            text->data[kept++] = '\n';
        else if (byte != '\n' || !stream->after_return)
            text->data[kept++] = byte;
        stream->after_return = byte == '\r';
    }
    text->length = kept;
}

void stream_read(struct stream *stream, struct buffer *text)
{
    size_t start = text->length;
    if (stream->ended)
        return;
    if (!stream->unit) {
        while (!stream->ended && stream->undecoded.length < SIGNATURE)
            read_block(stream, &stream->undecoded);
        detect_encoding(stream);
        if (stream->unit == 1)
            buffer_append(text, stream->undecoded.data, stream->undecoded.length);
    } else {
        read_block(stream, stream->unit == 1 ? text : &stream->undecoded);
    }
    if (stream->unit > 1)
        decode_wide(stream, text);
    unify_line_ends(stream, text, start);
}

void stream_close(struct stream *stream)
{
    if (stream->descriptor >= 0)
        close(stream->descriptor);
    stream->descriptor = -1;
    buffer_free(&stream->undecoded);
}
