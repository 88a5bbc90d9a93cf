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
    static const char assigned[] =
        "AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BV BW BY "
        "BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI FJ FK "
        "FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO IQ IR "
        "IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK "
        "ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM "
        "PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TF "
        "TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS YE YT ZA ZM ZW ";
    return strlen(code) == 2 && ascii_upper(code[0]) && ascii_upper(code[1]) && strstr(assigned, code);
}

bool provider_is_continent(const char *code)
{
    return list_has("AF, AN, AS, EU, NA, OC, SA", code);
}
