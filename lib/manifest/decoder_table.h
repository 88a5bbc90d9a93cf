/* The decoders of each kind. */
#ifndef GWHOST_MANIFEST_DECODER_TABLE_H
#define GWHOST_MANIFEST_DECODER_TABLE_H

#include "manifest/decode_fields.h"

/* Returns a typed object in the decoder's arena, whose header the caller fills in from decoder->object; or NULL. */
typedef struct object *decode_function(struct decoder *decoder);

/* An object of another kind that may be found in an auxiliary one, such as Traefik's settings in a Deployment. */
struct derived_object {
    enum kind kind;
    unsigned interests; /* a tool needs one of these */
    decode_function *decode;
};

struct kind_decoder {
    decode_function *decode;              /* NULL if only derived objects are kept */
    const struct derived_object *derived; /* NULL, or a list whose last has no `decode` */
};

/* Indexed by enum kind. */
extern const struct kind_decoder kind_decoders[KIND_COUNT];

#endif
