#include "base/digest.h"

#include <openssl/evp.h>

struct digest digester_finish(struct digester *digester)
{
    unsigned char bytes[EVP_MAX_MD_SIZE];
    struct digest digest;
    if (!digester->context) {
        digester->context = EVP_MD_CTX_new();
        digester->algorithm = EVP_MD_fetch(NULL, "SHA256", NULL);
    }
    if (!digester->context || !digester->algorithm ||
        !EVP_DigestInit_ex(digester->context, digester->algorithm, NULL) ||
        !EVP_DigestUpdate(digester->context, buffer_text(&digester->fields), digester->fields.length) ||
        !EVP_DigestFinal_ex(digester->context, bytes, NULL))
        memory_exhausted();
    memcpy(&digest, bytes, sizeof digest);
    digester->fields.length = 0;
    return digest;
}

void digester_free(struct digester *digester)
{
    EVP_MD_CTX_free(digester->context);
    EVP_MD_free(digester->algorithm);
    buffer_free(&digester->fields);
    *digester = (struct digester){0};
}
