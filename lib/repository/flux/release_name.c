/* The name of the Helm release that Flux installs. */
#include "repository/flux/flux.h"

#include "base/buffer.h"
#include "base/variable_syntax.h"

#include <dlfcn.h>
#include <openssl/opensslv.h>
#include <openssl/sha.h>

/* Helm's limit. Flux ends a longer name with a dash and the start of its SHA-256 in hexadecimal. */
enum { RELEASE_NAME_MAX = 53, HASH_DIGITS = 12 };

#define QUOTED(text) #text
#define NUMBER_TEXT(number) QUOTED(number)

typedef unsigned char *hash_function(const unsigned char *bytes, size_t length, unsigned char *hash);

/*
 * Few names are that long, and loading libcrypto adds almost half to a short run of a tool that has no other use for
 * it. So it is loaded on demand where the C library has dlopen. NULL if that fails.
 */
static hash_function *find_sha256(void)
{
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 34 && !defined(GWHOST_STATIC)
    void *library = dlopen("libcrypto.so." NUMBER_TEXT(OPENSSL_SHLIB_VERSION), RTLD_LAZY);
    void *symbol = library ? dlsym(library, "SHA256") : NULL;
    hash_function *function = NULL;
    memcpy(&function, &symbol, sizeof function);
    return function;
#else
    return SHA256;
#endif
}

const char *flux_release_name(struct arena *arena, const struct resource *helm_release)
{
    const char *target = node_nonempty_at(&helm_release->root, "spec.targetNamespace"),
               *name = node_nonempty_at(&helm_release->root, "spec.releaseName");
    name = name ? name : target ? arena_format(arena, "%s-%s", target, helm_release->name) : helm_release->name;
    if (strlen(name) <= RELEASE_NAME_MAX || variable_find(name))
        return name;
    hash_function *sha256 = find_sha256();
    unsigned char hash[SHA256_DIGEST_LENGTH];
    bool known = sha256 && sha256((const unsigned char *)name, strlen(name), hash);
    struct buffer shortened = {0};
    buffer_format(&shortened, "%.*s%s", RELEASE_NAME_MAX - HASH_DIGITS - 1, name, known ? "-" : HASH_SUFFIX);
    for (size_t i = 0; known && i < HASH_DIGITS / 2; i++)
        buffer_format(&shortened, "%02x", hash[i]);
    return buffer_finish(&shortened, arena);
}
