/* Reads a file or pipe in UTF-8, UTF-16 or UTF-32 as UTF-8 with LF line ends. All text input goes through it. */
#ifndef GWHOST_BASE_TEXT_STREAM_H
#define GWHOST_BASE_TEXT_STREAM_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stdint.h>

/* All the bytes of a pipe, so that it can be read more than once. */
struct recording {
    struct buffer bytes;
    int error;
};

struct stream {
    int descriptor;
    const struct recording *recording; /* if set, it is read instead of the descriptor */
    int error;                         /* errno of a failed open or read */
    uint64_t bytes_read;               /* before decoding */
    bool ended;

    bool big_endian, after_return;
    uint8_t unit; /* bytes in a code unit: 1, 2 or 4; 0 until the encoding is detected */
    struct buffer undecoded;
};

/* The name under which a path is reported: "-" is "<stdin>". */
const char *stream_name(const char *path);

/* Opens a path, or standard input for "-". On failure, sets `error`. Close the stream either way. */
bool stream_open(struct stream *stream, const char *path);

/* Reads to the end, or until it has more than `max` bytes. The result is in the arena. */
const struct recording *stream_record(const char *path, uint64_t max, struct arena *arena);

void stream_replay(struct stream *stream, const struct recording *recording);

/* The size of a regular file or a recording, else 0. */
uint64_t stream_size(const struct stream *stream);

/* Copies up to `size` of the first bytes of a file or a recording, undecoded. Returns how many. */
size_t stream_peek(const struct stream *stream, char *bytes, size_t size);

/* Appends what one read gives, which may be nothing. Sets `ended` at the end of the input or on an error. */
void stream_read(struct stream *stream, struct buffer *text);

void stream_close(struct stream *stream);

#endif
