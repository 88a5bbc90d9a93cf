#include "plan/dns_provider.h"

#include "base/text.h"

/* The forms are those of canonicalHostedZones in provider/aws/aws.go of kubernetes-sigs/external-dns, in any region. */
bool provider_is_aws_target(const char *hostname)
{
    if (text_ends(hostname, ".cloudfront.net") || text_ends(hostname, ".awsglobalaccelerator.com"))
        return true;
    return (text_ends(hostname, ".amazonaws.com") || text_ends(hostname, ".amazonaws.com.cn")) &&
           (strstr(hostname, ".elb.") || strstr(hostname, ".vpce.") || strstr(hostname, ".execute-api."));
}

const char *provider_aws_target(const struct addresses *set)
{
    const string_vector *hostnames = &set->of[ADDRESSES_HOSTNAME];
    for (size_t i = 0; i < hostnames->count; i++)
        if (provider_is_aws_target(hostnames->items[i]))
            return hostnames->items[i];
    return NULL;
}

bool provider_is_country(const char *code)
{
    /* For each first letter, the second letters that are assigned. */
    static const char *const assigned[] = {
        "DEFGILMOQRSTUWXZ",
        "ABDEFGHIJLMNOQRSTVWYZ",
        "ACDFGHIKLMNORUVWXYZ",
        "EJKMOZ",
        "CEGHRST",
        "IJKMOR",
        "ABDEFGHILMNPQRSTUWY",
        "KMNRTU",
        "DELMNOQRST",
        "EMOP",
        "EGHIMNPRWYZ",
        "ABCIKRSTUVY",
        "ACDEFGHKLMNOPQRSTUVWXYZ",
        "ACEFGILOPRUZ",
        "M",
        "AEFGHKLMNRSTWY",
        "A",
        "EOSUW",
        "ABCDEGHIJKLMNORSTVXYZ",
        "CDFGHJKLMNORTVWZ",
        "AGMSYZ",
        "ACEGINU",
        "FS",
        "",
        "ET",
        "AMW",
    };
    return strlen(code) == 2 && ascii_upper(code[0]) && ascii_among(code[1], assigned[code[0] - 'A']);
}

bool provider_is_continent(const char *code)
{
    return list_has("AF, AN, AS, EU, NA, OC, SA", code);
}
