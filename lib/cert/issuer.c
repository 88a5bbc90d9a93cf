#include "cert/issuer.h"

#include "base/text.h"
#include "manifest/gateway/string_patterns.h"

const char *issuer_parse(struct arena *arena, const char *text, struct issuer_choice *choice)
{
    const char *slash = strchr(text, '/');
    *choice = (struct issuer_choice){.name = slash ? slash + 1 : text, .group = kind_group(KIND_ISSUER)};
    const char *fix = pattern_mismatch(PATTERN_SUBDOMAIN, choice->name, strlen(choice->name));
    if (fix)
        return arena_format(arena, "\"%s\" cannot be the name of an issuer; %s", choice->name, fix);
    if (!slash)
        return NULL;
    char *kind = arena_text(arena, text, (size_t)(slash - text)), *dot = strchr(kind, '.');
    if (dot && dot != kind && dot[1]) {
        *dot = '\0';
        choice->kind = kind;
        choice->group = dot + 1;
    }
    EACH_KIND (own)
        if (!dot && kind_has(own, TRAIT_ISSUER) && text_equal_folded(kind, kind_name(own)))
            choice->kind = kind_name(own);
    return choice->kind
               ? NULL
               : arena_format(arena, "\"%s\" is not a kind of issuer; write Issuer, ClusterIssuer or KIND.GROUP", kind);
}

const struct object *issuer_find(const struct topology *topology, const struct issuer_choice *choice,
                                 const char *namespace)
{
    const struct object *found = NULL;
    EACH_KIND (kind)
        if (!found && kind_has(kind, TRAIT_ISSUER) && (!choice->kind || text_equal(choice->kind, kind_name(kind))) &&
            text_equal(choice->group, kind_group(kind)))
            found = inventory_find(&topology->inventory, kind, namespace, choice->name);
    return found;
}
