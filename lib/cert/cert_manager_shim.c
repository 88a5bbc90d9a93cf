#include "cert/cert_manager_shim.h"

#include "base/duration.h"
#include "base/text.h"
#include "base/variable_syntax.h"

#include <stdlib.h>

#define ISSUER_KEY "cert-manager.io/issuer"

enum { COMMON_NAME_MAX = 64, RSA_BITS_MIN = 2048, RSA_BITS_MAX = 8192 };

/* The two minimums are those of cert-manager's webhook. */
static bool is_valid_duration(const char *text)
{
    return duration_seconds(text) >= 3600;
}

static bool is_valid_renew_before(const char *text)
{
    return duration_seconds(text) >= 300;
}

static bool is_number(const char *text)
{
    text += *text == '+';
    return *text && !text[strspn(text, "0123456789")];
}

static bool is_positive(const char *text)
{
    return is_number(text) && strpbrk(text, "123456789");
}

static bool is_common_name(const char *text)
{
    return strlen(text) <= COMMON_NAME_MAX;
}

/* From translateAnnotations in helper.go. Without a test, the value must be one of `expected`. */
static const struct {
    const char *key;
    bool (*test)(const char *text);
    const char *expected;
} values[] = {
    {"cert-manager.io/common-name", is_common_name, "a name of at most 64 bytes"},
    {"cert-manager.io/duration", is_valid_duration, "at least 1h, in hours, minutes or seconds, such as 2160h"},
    {"cert-manager.io/renew-before", is_valid_renew_before, "at least 5m, in hours, minutes or seconds, such as 360h"},
    {"cert-manager.io/renew-before-percentage", is_number, "a whole number"},
    {"cert-manager.io/revision-history-limit", is_positive, "a whole number from 1"},
    {"cert-manager.io/private-key-size", is_number, "a whole number"},
    {"cert-manager.io/private-key-algorithm", NULL, "RSA, ECDSA, Ed25519"},
    {"cert-manager.io/private-key-encoding", NULL, "PKCS1, PKCS8"},
    {"cert-manager.io/private-key-rotation-policy", NULL, "Always, Never"},
};

static void set_error(struct shim *shim, enum shim_error error, const struct object *issuer_owner,
                      const struct pair *pair)
{
    shim->error = error;
    shim->bad_annotation = pair;
    shim->bad_annotation_owner = issuer_owner;
}

static void check_values(struct shim *shim, const struct object *object)
{
    for (size_t i = 0; !shim->error && i < COUNT_OF(values); i++) {
        const struct pair *pair = pairs_find(object->annotations, values[i].key);
        if (pair && !variable_find(pair->value) &&
            !(values[i].test ? values[i].test(pair->value) : list_has(values[i].expected, pair->value))) {
            set_error(shim, ANNOTATION_BAD_VALUE, object, pair);
            shim->expected = values[i].expected;
        }
    }
}

static void check_key_size(struct shim *shim, const struct object *object)
{
    const struct pair *size = pairs_find(object->annotations, "cert-manager.io/private-key-size");
    const struct pair *algorithm = pairs_find(object->annotations, "cert-manager.io/private-key-algorithm");
    if (shim->error || !size || !is_number(size->value))
        return;
    long bits = strtol(size->value, NULL, 10);
    if ((!algorithm || text_equal(algorithm->value, "RSA")) && (bits < RSA_BITS_MIN || bits > RSA_BITS_MAX))
        shim->expected = "2048 to 8192 for RSA, which is the default algorithm";
    else if (algorithm && text_equal(algorithm->value, "ECDSA") && bits != 256 && bits != 384 && bits != 521)
        shim->expected = "256, 384 or 521 for ECDSA";
    if (shim->expected)
        set_error(shim, ANNOTATION_BAD_VALUE, object, size);
}

/* The Gateway's issuer-kind and issuer-group replace a ListenerSet's own (inheritAnnotations). */
static void read_kind_and_group(struct shim *shim, const struct object *object, bool cluster)
{
    const struct pair *kind = pairs_find(object->annotations, "cert-manager.io/issuer-kind");
    const struct pair *group = pairs_find(object->annotations, "cert-manager.io/issuer-group");
    if (cluster && (kind || group))
        set_error(shim, ANNOTATION_CONFLICT, object, kind ? kind : group);
    if (!cluster && kind)
        shim->issuer.kind = *kind->value ? kind->value : kind_name(KIND_ISSUER);
    if (!cluster && group)
        shim->issuer.group = *group->value ? group->value : kind_group(KIND_ISSUER);
}

struct shim shim_read(const struct parent *parent)
{
    const struct object *own = parent_object(parent), *gateway = parent->gateway ? parent_object(parent->gateway) : own;
    bool named = pairs_find(own->annotations, CLUSTER_ISSUER_KEY) || pairs_find(own->annotations, ISSUER_KEY);
    struct shim shim = {.issuer_owner = named ? own : gateway};
    const struct pair *cluster = pairs_find(shim.issuer_owner->annotations, CLUSTER_ISSUER_KEY);
    const struct pair *local = pairs_find(shim.issuer_owner->annotations, ISSUER_KEY);
    const struct pair *chosen = cluster && *cluster->value ? cluster : local;
    if (!chosen || !*chosen->value)
        return shim;
    shim.issuer =
        (struct issuer_choice){chosen->value, kind_name(chosen == cluster ? KIND_CLUSTER_ISSUER : KIND_ISSUER),
                               kind_group(KIND_ISSUER), chosen->mark};
    read_kind_and_group(&shim, own, chosen == cluster);
    read_kind_and_group(&shim, gateway, chosen == cluster);
    if (cluster && local)
        set_error(&shim, ANNOTATION_CONFLICT, shim.issuer_owner, local);
    check_values(&shim, own);
    check_key_size(&shim, own);
    return shim;
}

bool shim_is_secret(const struct reference *reference)
{
    return reference_is_core(reference) && text_equal(reference->kind, "Secret");
}

struct shim_result shim_check(const struct shim *shim, const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    const struct object *owner = listener_object(listener);
    const struct pair *ignored = pairs_find(owner->annotations, IGNORE_LISTENERS_KEY);
    if (ignored && (list_has(ignored->value, spec->name) || variable_find(ignored->value)))
        return (struct shim_result){.verdict = SHIM_IGNORED};
    if (!shim->issuer.name || !spec->terminates || !spec->certificate_count)
        return (struct shim_result){.verdict = SHIM_NOT_APPLICABLE};
    if (spec->fault || spec->bad_hostname || (ignored && variable_find(spec->name)))
        return (struct shim_result){.verdict = SHIM_UNKNOWN};
    if (shim->error)
        return (struct shim_result){.verdict = SHIM_BAD_ANNOTATION};
    bool unknown = false;
    for (const struct reference *own = spec->certificates; own < spec->certificates + spec->certificate_count; own++) {
        if (!shim_is_secret(own))
            return (struct shim_result){SHIM_OTHER_KIND, own};
        if (text_equal(own->namespace, owner->namespace))
            continue;
        if (!object_namespace_unknown(owner) && !variables_may_equal(own->namespace, owner->namespace))
            return (struct shim_result){SHIM_OTHER_NAMESPACE, own};
        unknown = true;
    }
    return (struct shim_result){.verdict = hostname_is_any(spec->hostname) ? SHIM_NO_HOSTNAME
                                           : unknown                       ? SHIM_UNKNOWN
                                                                           : SHIM_SERVED};
}

enum tristate shim_falls_back(const struct object *object)
{
    const struct pair *pair = pairs_find(object->annotations, FALLBACK_KEY);
    if (!pair || object->kind == KIND_GATEWAY)
        return TRISTATE_NO;
    if (variable_find(pair->value))
        return TRISTATE_UNKNOWN;
    return list_has("1, t, T, true, True, TRUE", pair->value) ? TRISTATE_YES : TRISTATE_NO; /* Go's strconv.ParseBool */
}
